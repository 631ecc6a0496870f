using FddMimo.Estimation;

namespace FddMimo.Feedback;

/// <summary>
/// What the base station remembers of one user: soundings and reports go in, and beliefs come out. For every report it is told
/// the new soundings, asked for a request, given the answer if that arrives, and perhaps asked for beliefs.
/// Not for use by two threads at once.
/// </summary>
/// <remarks>The user's oscillator puts an unknown common phase on every sounding and on every downlink measurement.</remarks>
public interface IChannelTracker
{
    /// <summary>Takes in an uplink sounding. They come in the order of their times, and the first comes before any request.</summary>
    /// <param name="sounding">Other schemes may hear it too, so it must not be changed.</param>
    /// <param name="timeS">When it was received.</param>
    void Hear(UplinkEstimate sounding, double timeS);

    /// <summary>Decides what to send and what to ask for.</summary>
    /// <param name="timeS">When the user will measure the pilots; not before the last sounding.</param>
    ReportRequest Request(double timeS);

    /// <summary>Takes in the answer to the latest request. It is not called for a report that is lost.</summary>
    void Receive(BitReport report);

    /// <summary>One belief per frequency sample. Asking must not change what the tracker knows.</summary>
    /// <param name="timeS">When the precoder will be used; not before the latest request.</param>
    IReadOnlyList<Belief> Beliefs(double timeS);
}
