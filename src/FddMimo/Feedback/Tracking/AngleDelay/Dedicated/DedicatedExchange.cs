using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// Reports on pilots that are beamformed for one user, who has one antenna and no memory. They are ratios, so the filter's state is the
/// downlink up to a complex factor. It is kept at the energy that the uplink shows, which also bounds it.
/// </summary>
internal sealed class DedicatedExchange(RadioLink link, Settings settings, PilotPolicy policy) : IReportExchange
{
    // One bit goes to the downlink's strength in every report of at least so many bits, if the policy allows. Shorter ones take turns.
    private const int StrengthBudget = 40;
    private const int LongestStrengthPeriod = 4;

    private readonly PilotEconomy _economy = new(settings, policy);
    private readonly Calibration _calibration = new();
    private readonly Strength _strength = new();

    // The present basis's Gram matrix on each comb that has been used.
    private readonly Dictionary<Comb, ComplexMatrix> _grams = [];

    private DownlinkFilter? _filter;
    private long _reports;

    // The error variances that the last report's beams would have had across the band.
    private double[]? _spectrum;

    // The least confidence in a reference since the last report that arrived.
    private double _confidence = 1;

    // Null if nothing was asked.
    private Question? _question;

    private DownlinkFilter Filter => _filter!;

    public ReportRequest Request(double timeS, Scatterers? news, int budget, double pilotNoise)
    {
        if (news is not null)
        {
            _filter = DownlinkFilter.Renewed(_filter, link, news, timeS, settings.ReportPeriodMs / 1000);
            _grams.Clear();
        }

        if (timeS > Filter.TimeS)
        {
            Filter.Advance(timeS, _calibration.DriftFactor);
            Filter.Normalise();
        }

        _question = Filter.Model.Basis.Rank > 0 ? Ask(budget, pilotNoise / _strength.Gain) : null;
        _reports++;
        return _question?.Request ?? new ReportRequest(DownlinkPilots.None, _ => WideFields.Zeros(budget))
        {
            ControlBits = budget == 0 ? 0 : ReportFormat.Nearest(new Comb(link.Subcarriers, 1, 0), [], null).Pack(budget).Length,
            IgnoresCommonPhase = true,
        };
    }

    public void Receive(BitReport report)
    {
        if (_question is not null)
        {
            _question.Apply(report, Filter, _strength, _calibration, _confidence);
            _confidence = 1;
        }
    }

    public IReadOnlyList<Belief> Beliefs(double timeS)
    {
        using var scope = new MatrixScope();
        StateForecast forecast = Filter.Forecast(scope, 0, timeS, _calibration.DriftFactor);
        double factor = Filter.Model.Normaliser(forecast.Energy);
        forecast.DoubtSize(_strength.Variance / 4);
        return forecast.Beliefs(factor, _strength.Gain);
    }

    /// <summary>The first report, and those of one or two bits, have none to spare.</summary>
    private bool AsksStrength(int budget)
    {
        if (_reports == 0 || budget <= 2)
        {
            return false;
        }

        int period = Math.Clamp((StrengthBudget + budget - 1) / budget, policy.LeastStrengthPeriod, LongestStrengthPeriod);
        return _reports % period == 0;
    }

    /// <summary>The question for this report; null if there are no bits, or nothing is worth a pilot.</summary>
    private Question? Ask(int budget, double noise)
    {
        bool asksStrength = AsksStrength(budget);
        int bits = budget - InnovationCode.LevelBits(budget) - (asksStrength ? 1 : 0);
        double elasticity = _economy.Elasticity(Filter, noise);

        // The first report spans the band. Later combs take turns, so that aliases add up differently.
        int stride = _spectrum is null ? 1 : _economy.Stride(_spectrum, noise, bits, elasticity);
        var comb = new Comb(link.Subcarriers, stride, (int)(_reports % stride));
        if (stride > 1 && !_grams.ContainsKey(comb))
        {
            _grams[comb] = Filter.Model.Basis.GramOn(comb);
        }

        var probe = new Probe(Filter, comb, _grams.GetValueOrDefault(comb));
        _confidence = Math.Min(_confidence, probe.Confidence);
        _strength.Wander(probe.Confidence);
        Beam[] beams = probe.AlongErrors(PilotEconomy.MostBeams(bits));
        double[] variances = Array.ConvertAll(beams, beam => beam.Variance);
        _spectrum = Array.ConvertAll(variances, variance => variance / comb.Share);
        int count = _economy.Beams(variances, noise, bits, comb.Share, elasticity);
        double? thresholdEnergy = asksStrength ? _strength.Gain * (probe.Reference.Variance + noise) : null;
        return count == 0 ? null : new Question(probe, beams[..count], noise, budget, thresholdEnergy);
    }
}
