using FddMimo.Channels;

namespace FddMimo.Feedback.Tracking;

/// <summary>All that a user on shared pilots is told for one report: two flags, and now and then a <see cref="ScattererCode"/>.</summary>
/// <param name="Arrived">Whether its last report arrived. Only then does it apply that report to its own filter.</param>
/// <param name="News">New statistics; null to keep the last ones.</param>
internal sealed record ControlMessage(bool Arrived, Scatterers? News)
{
    /// <summary>The user's reading. It knows the link, and how many antennas it has.</summary>
    public static ControlMessage Unpack(BitReport control, RadioLink link, int antennas)
    {
        int position = 0;
        bool arrived = control.Read(ref position, 1) == 1;
        bool hasNews = control.Read(ref position, 1) == 1;
        return new ControlMessage(arrived, hasNews ? ScattererCode.Read(link, antennas, control, ref position) : null);
    }

    public BitReport Pack(RadioLink link)
    {
        var control = new BitReport();
        control.Append(Arrived ? 1UL : 0, 1);
        control.Append(News is null ? 0 : 1UL, 1);
        if (News is not null)
        {
            ScattererCode.Write(link, News, control);
        }

        return control;
    }
}
