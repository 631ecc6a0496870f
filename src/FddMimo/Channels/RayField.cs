using System.Numerics;
using FddMimo.Antennas;
using FddMimo.Numerics;

namespace FddMimo.Channels;

/// <summary>
/// Sums many rays into the true response of one band, for any gains: h(f) = Σ gain · exp(-j 2π τ (f - carrier)) · a(direction).
/// Neighbouring rays of one delay, such as those of a cluster, are summed over the array into a tap before it is spread over the band.
/// </summary>
internal sealed class RayField
{
    /// <summary>Steering vectors of more entries, half a megabyte, are made anew for each response.</summary>
    public const int MostKeptEntries = 1 << 15;

    [ThreadStatic]
    private static Scratch? _scratch;

    private readonly PathSet _rays;
    private readonly RadioLink _link;
    private readonly double _carrierHz;
    private readonly int[] _firstRays;

    // Taps × frequencies.
    private readonly ComplexMatrix _delays;

    private ComplexMatrix? _keptSteering;
    private bool _wasUsed;

    public RayField(IReadOnlyList<PathGeometry> rays, RadioLink link, double carrierHz)
    {
        _rays = new PathSet(rays, new ComplexMatrix(rays.Count, 0));
        _link = link;
        _carrierHz = carrierHz;

        // With beam squint each frequency steers with its own wavelength, and all rays make one tap for each.
        int[] starts = [.. Enumerable.Range(0, rays.Count).Where(ray => ray == 0 || rays[ray].DelayS != rays[ray - 1].DelayS)];
        _firstRays = link.HasBeamSquint ? [0, rays.Count] : [.. starts, rays.Count];
        _delays = new PathSet([.. starts.Select(ray => rays[ray])], new ComplexMatrix(starts.Length, 0)).DelayPhasors(link);
    }

    private static Scratch ForThisThread => _scratch ??= new Scratch(new(), new(), new());

    /// <summary>Frequencies × ports, from gains of rays × polarisations at element 0 and at the carrier.</summary>
    public ComplexMatrix Response(ComplexMatrix gains) => Responses(gains)[0];

    /// <summary>The same for each of a user's antennas.</summary>
    /// <param name="gains">Rays × (antenna × polarisations + polarisation).</param>
    public ComplexMatrix[] Responses(ComplexMatrix gains)
    {
        var responses = new ComplexMatrix[gains.Columns / _link.Array.Polarizations];
        var views = new ResponseView[responses.Length];
        for (int antenna = 0; antenna < responses.Length; antenna++)
        {
            responses[antenna] = new ComplexMatrix(_link.Subcarriers, _link.Array.Ports);
            views[antenna] = new ResponseView(responses[antenna]);
        }

        Write(gains, views);
        return responses;
    }

    /// <summary>As <see cref="Responses"/>, into a view for each antenna.</summary>
    public void Write(ComplexMatrix gains, ResponseView[] responses)
    {
        if (_link.HasBeamSquint)
        {
            SumEachFrequency(gains, responses);
            return;
        }

        ComplexMatrix taps = Taps(gains, Steering(), responses.Length);
        for (int antenna = 0; antenna < responses.Length; antenna++)
        {
            RaySums.Spread(_delays, taps, antenna * _delays.Rows, responses[antenna]);
        }
    }

    /// <summary>values[i] ← values[i] · factors[i].</summary>
    private static void Multiply(ComplexSpan values, ComplexSpan factors)
    {
        Span<Vector<double>> re = values.Re.Vectors();
        Span<Vector<double>> im = values.Im.Vectors();
        Span<Vector<double>> factorRe = factors.Re.Vectors();
        Span<Vector<double>> factorIm = factors.Im.Vectors();
        for (int i = 0; i < re.Length; i++)
        {
            Vector<double> oldRe = re[i];
            re[i] = (oldRe * factorRe[i]) - (im[i] * factorIm[i]);
            im[i] = (oldRe * factorIm[i]) + (im[i] * factorRe[i]);
        }

        for (int i = RealSpans.Body(values.Length); i < values.Length; i++)
        {
            values[i] *= factors[i];
        }
    }

    /// <summary>This thread's matrix of (antenna × taps + tap) × ports, with spare columns.</summary>
    private ComplexMatrix Taps(ComplexMatrix gains, ComplexMatrix steering, int antennas)
    {
        ComplexMatrix taps = ForThisThread.Taps.ResetAligned(antennas * (_firstRays.Length - 1), _link.Array.Ports + ComplexMatrix.Lanes);
        RaySums.AddTaps(gains, steering, _firstRays, _link.Array.Polarizations, taps);
        return taps;
    }

    /// <summary>Rays × elements. Only a field that is used again, as that of a moving user is, keeps them.</summary>
    private ComplexMatrix Steering()
    {
        if (_wasUsed && (long)_rays.Count * _link.Array.Elements <= MostKeptEntries)
        {
            return _keptSteering ??= _rays.Steering(_link, _carrierHz);
        }

        _wasUsed = true;
        return _rays.Steering(_link, _carrierHz, ForThisThread.Steering);
    }

    /// <summary>
    /// Rays × elements: the steering at a frequency times the delay's phase at an offset. The delay is that at the array's centre.
    /// </summary>
    private ComplexMatrix Squinted(double frequencyHz, double offsetHz, ComplexMatrix reuse)
    {
        AntennaArray array = _link.Array;
        ComplexMatrix steering = _rays.Steering(_link, frequencyHz, reuse);
        for (int ray = 0; ray < _rays.Count; ray++)
        {
            (double horizontal, double vertical, double delayS) = _rays.Geometry[ray];
            double toCentreM =
                (((array.Columns - 1) * array.SpacingM * horizontal) + ((array.Rows - 1) * array.RowSpacingM * vertical)) / 2;
            double firstElementDelayS = delayS - (toCentreM / AntennaArray.SpeedOfLight);
            steering.Row(ray).Assign(Scalars.Phasor(-2 * Math.PI * firstElementDelayS * offsetHz), steering.Row(ray));
        }

        return steering;
    }

    /// <summary>
    /// The phases are linear in the frequency, so each frequency's steering is the last one's times that of their distance.
    /// </summary>
    private void SumEachFrequency(ComplexMatrix gains, ResponseView[] responses)
    {
        ComplexMatrix steering = Squinted(_carrierHz + _link.OffsetHz(0), _link.OffsetHz(0), ForThisThread.Steering);
        ComplexMatrix steps = Squinted(_link.SubcarrierHz, _link.SubcarrierHz, ForThisThread.Steps);
        for (int frequency = 0; frequency < _link.Subcarriers; frequency++)
        {
            ComplexMatrix sums = Taps(gains, steering, responses.Length);
            for (int antenna = 0; antenna < responses.Length; antenna++)
            {
                ResponseView response = responses[antenna];
                ComplexSpan target = response.Matrix.Row(response.RowOf(frequency)).Slice(response.FirstColumn, _link.Array.Ports);
                target.CopyFrom(sums.Row(antenna).Slice(0, _link.Array.Ports));
            }

            for (int ray = 0; ray < steering.Rows; ray++)
            {
                Multiply(steering.Row(ray), steps.Row(ray));
            }
        }
    }

    private sealed record Scratch(ComplexMatrix Taps, ComplexMatrix Steering, ComplexMatrix Steps);
}
