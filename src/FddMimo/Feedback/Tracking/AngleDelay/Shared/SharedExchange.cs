using FddMimo.Channels;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// Reports on the per-port pilots that all users share. The base station signals the statistics, and both ends then run the same
/// <see cref="TwinFilter"/>, so the user can work out for itself what the base station knows least.
/// </summary>
/// <remarks>
/// The twin is a function of the control bits and of the reports that arrived, which both ends have. So one copy serves for both here.
/// </remarks>
internal sealed class SharedExchange(RadioLink link, Settings settings) : IReportExchange
{
    private readonly TwinFilter _twin = new(link, settings.ReportPeriodMs / 1000);

    private bool _arrived;

    /// <summary>The latest request's <see cref="ControlMessage"/>.</summary>
    public BitReport Control { get; private set; } = new();

    public ReportRequest Request(double timeS, Scatterers? news, int budget, double pilotNoise)
    {
        Control = new ControlMessage(_arrived, news).Pack(link);
        _arrived = false;
        TwinQuestion question = _twin.Ask(timeS, news is null ? null : AsTold(news), budget, pilotNoise);
        return new ReportRequest(DownlinkPilots.PerPort, question.Answer) { ControlBits = Control.Length, IgnoresCommonPhase = true };
    }

    public void Receive(BitReport report)
    {
        _arrived = true;
        _twin.Apply(report);
    }

    public IReadOnlyList<Belief> Beliefs(double timeS)
    {
        Belief[][] antennas = _twin.Beliefs(timeS);
        return antennas.Length == 1
            ? antennas[0]
            : [.. LayerRotation.Of(antennas, settings.Precoding.Subcarriers, settings.Feedback.Layers).SelectMany(layer => layer)];
    }

    /// <summary>The statistics as the user reads them. What was not sent widens the beliefs, and plays no part in the reports.</summary>
    private Scatterers AsTold(Scatterers news)
    {
        Scatterers told = ControlMessage.Unpack(Control, link, news.Antennas.Count).News!;
        return told with { Rest = ScattererCode.Unsent(link, news, told) };
    }
}
