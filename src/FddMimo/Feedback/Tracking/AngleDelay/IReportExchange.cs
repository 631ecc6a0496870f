namespace FddMimo.Feedback.Tracking;

/// <summary>A way to learn one user's downlink from its reports, given the statistics. Calls come in the order of <see cref="IChannelTracker"/>.</summary>
internal interface IReportExchange
{
    /// <summary>Moves the filter on to a report, and decides what to send and to ask for.</summary>
    /// <param name="timeS">When the user will measure.</param>
    /// <param name="news">New statistics, which the first call must bring; null to keep the last ones.</param>
    /// <param name="budget">The length of the report.</param>
    /// <param name="pilotNoise">The noise variance of a pilot.</param>
    ReportRequest Request(double timeS, Scatterers? news, int budget, double pilotNoise);

    /// <summary>Takes in the answer to the latest request, which has the budget's length.</summary>
    void Receive(BitReport report);

    /// <summary>The first layer's beliefs for all frequencies, then the second's, if there is one.</summary>
    IReadOnlyList<Belief> Beliefs(double timeS);
}
