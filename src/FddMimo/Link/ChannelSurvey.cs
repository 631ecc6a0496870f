using FddMimo.Antennas;
using FddMimo.Channels;
using FddMimo.Numerics;
using static System.FormattableString;

namespace FddMimo.Simulation;

/// <summary>
/// What a run made of its input: the users, the array and the SNRs that it works with, and the signs that those are not what was
/// meant. A user's SNR is ‖h‖² P / σ², averaged over frequency: all of the power on that user, with the array's gain.
/// </summary>
/// <param name="settings">One grid point.</param>
internal sealed class ChannelSurvey(Settings settings)
{
    // No real link gives one user this much, or the median user this much on each port. Channels without path loss do.
    private const double HighestDb = 120;
    private const double HighestMedianPerPortDb = 90;

    // Here a user that is served alone gets 0.014 bit/s/Hz.
    private const double LowestMedianDb = -20;

    private readonly Settings _settings = settings;
    private readonly RadioLink _link = new(settings);
    private readonly List<double> _snrsDb = [];
    private readonly List<double> _sinrsDb = [];
    private readonly List<double> _uplinkSnrsDb = [];
    private bool _isReal = true;

    /// <summary>Such as "8 users, 32 antennas (8 columns x 2 rows x 2 polarizations), 52 frequency samples; SNR per user 31 to 74 dB".</summary>
    public static string Statement(params IReadOnlyList<ChannelSurvey> surveys)
    {
        string text = $"{Count(survey => survey._settings.Users, "user")}, {Count(survey => survey._link.Array.Ports, "antenna")}";
        AntennaArray array = surveys[0]._link.Array;
        if (array.Columns != array.Ports && surveys.All(survey => survey._link.Array with { SpacingM = array.SpacingM } == array))
        {
            text += $" ({array.Columns} columns x {array.Rows} rows x {array.Polarizations} polarizations)";
        }

        if (surveys.Any(survey => survey._link.Subcarriers > 1))
        {
            text += $", {Count(survey => survey._link.Subcarriers, "frequency sample")}";
        }

        if (surveys.Any(survey => survey._settings.Cell.UserAntennas > 1))
        {
            text += $", {Count(survey => survey._settings.Cell.UserAntennas, "antenna")} a user";
        }

        double[] snrs = [.. surveys.SelectMany(survey => survey._snrsDb)];
        double[] sinrs = [.. surveys.SelectMany(survey => survey._sinrsDb)];
        text += snrs.Length == 0 ? "; no user has a channel" : $"; SNR per user {Span(snrs.Min(), snrs.Max())} dB";
        return sinrs.Length == 0 ? text : $"{text} (with other sectors' interference {Span(sinrs.Min(), sinrs.Max())} dB)";

        string Count(Func<ChannelSurvey, int> number, string noun) =>
            $"{Span(surveys.Min(number), surveys.Max(number))} {noun}{(surveys.Max(number) == 1 ? "" : "s")}";
    }

    /// <summary>Each kind of warning once, for the first survey that gives cause.</summary>
    public static IEnumerable<string> Warnings(params IReadOnlyList<ChannelSurvey> surveys)
    {
        Func<ChannelSurvey, string?>[] checks = [TooHigh, TooLow, UplinkTooLow, Crowded, Real];
        return checks.Select(check => surveys.Select(check).FirstOrDefault(warning => warning is not null)).OfType<string>();
    }

    /// <summary>Takes in the users of one drop. A user without any channel has no SNR.</summary>
    /// <returns>This survey.</returns>
    public ChannelSurvey Add(IEnumerable<UserChannel> users)
    {
        foreach (UserChannel user in users.Where(user => user.Downlink.Energy() > 0))
        {
            _snrsDb.Add(Scalars.PowerToDb(user.Downlink.Energy() / user.Downlink.Rows / _link.DownlinkNoise));
            if (user.Interference is Interference interference)
            {
                _sinrsDb.Add(_snrsDb[^1] - Scalars.PowerToDb(1 + (interference.MeanPower / _link.DownlinkNoise)));
            }

            _isReal = _isReal && user.DownlinkPaths is null && IsReal(user.Downlink);
            if (user.HasUplink && !_settings.Estimation.IsIdeal)
            {
                _uplinkSnrsDb.Add(Scalars.PowerToDb(user.Uplink.Energy() / _link.UplinkNoise));
            }
        }

        return this;
    }

    private static string? TooHigh(ChannelSurvey survey)
    {
        double perPortDb = Median(survey._snrsDb) - Scalars.PowerToDb(survey._link.Array.Ports);
        return perPortDb > HighestMedianPerPortDb || survey._snrsDb.Any(snr => snr > HighestDb)
            ? $"the power and noise give an SNR of {Whole(survey._snrsDb.Max())} dB, which no real link has; "
                + "if the channel holds no path loss, set downlink_dbm and noise_dbm, or snr_db"
            : null;
    }

    private static string? TooLow(ChannelSurvey survey) => Median(survey._snrsDb) < LowestMedianDb
        ? $"the median user has an SNR of {Whole(Median(survey._snrsDb))} dB, so its rate is nearly 0; "
            + "if the channel holds path loss, set downlink_dbm and noise_dbm to real levels, such as 40 and -94"
        : null;

    private static string? UplinkTooLow(ChannelSurvey survey) => Median(survey._uplinkSnrsDb) < 0 && TooLow(survey) is null
        ? $"the median user's uplink pilots have an SNR of {Whole(Median(survey._uplinkSnrsDb))} dB over all ports and frequencies together, "
            + "so nothing can be learned from them; raise uplink_dbm or pilots"
        : null;

    private static string? Crowded(ChannelSurvey survey) => survey._settings.Users > 2 * survey._link.Array.Ports
        ? $"{survey._settings.Users} users far outnumber the {survey._link.Array.Ports} antennas, so most cannot be served; "
            + "check users and antennas, and if a matrix is antennas x users, give its axes as antennas,users"
        : null;

    private static string? Real(ChannelSurvey survey) => survey._isReal && survey._snrsDb.Count > 0
        ? "the channel is purely real, as no radio channel is; "
            + "if its real and imaginary parts lie on an axis, name that axis parts, or else store it as complex"
        : null;

    private static bool IsReal(ComplexMatrix response) =>
        Enumerable.Range(0, response.Rows).All(f => !response.Row(f).Im.ContainsAnyExcept(0.0));

    /// <summary>NaN, which no threshold is passed by, if there are no values.</summary>
    private static double Median(List<double> values) => values.Count == 0 ? double.NaN : values.Order().ElementAt(values.Count / 2);

    /// <summary>A range in whole numbers, such as "20 to 30", or one number where both ends round to it.</summary>
    public static string Span(double low, double high) => Whole(low) == Whole(high) ? Whole(low) : $"{Whole(low)} to {Whole(high)}";

    private static string Whole(double value) => Invariant($"{Math.Round(value) + 0.0:0}");
}
