using FddMimo.Channels;
using static System.FormattableString;

namespace FddMimo.Simulation;

/// <summary>What must hold between the settings of time, and between them and a stored channel.</summary>
internal static class TimeRules
{
    /// <exception cref="InputException">The settings contradict each other, the limits or the source.</exception>
    public static void Check(Settings settings, IChannelSource? source)
    {
        TimeSettings time = settings.Time;
        if (time.FirstScored >= time.Reports)
        {
            throw new InputException(
                $"warmup_reports: {time.FirstScored} would leave none of the {time.Reports} reports to score; raise reports");
        }

        if (time.ReportPeriodMs > Limits.InstantsPerReport * time.SoundingPeriodMs)
        {
            throw new InputException($"uplink_period_ms: that is over {Limits.InstantsPerReport} soundings a report; raise it");
        }

        if (time.Reports > 1 && settings.FeedbackDelayMs > Limits.InstantsPerReport * time.ReportPeriodMs)
        {
            throw new InputException($"feedback_delay_ms: that is over {Limits.InstantsPerReport} report periods; lower it");
        }

        if (source is IStoredChannels stored)
        {
            Check(settings, stored.Recording);
        }
    }

    private static void Check(Settings settings, Recording? recording)
    {
        if (settings.SpeedKmh > 0 || settings.TurnDegPerS != 0)
        {
            string key = settings.SpeedKmh > 0 ? "speed_kmh" : "turn_deg_per_s";
            throw new InputException(recording is null
                ? $"{key}: the channel file has responses of one instant, which cannot move; give it an axis of time, or use rays"
                : $"{key}: the channel file holds its users' motion already; leave {key} out");
        }

        if (recording is null)
        {
            return;
        }

        TimeSettings time = settings.Time;
        RequireMultiple("feedback_delay_ms", settings.FeedbackDelayMs, recording);
        if (time.Reports > 1)
        {
            RequireMultiple("report_period_ms", time.ReportPeriodMs, recording);
            RequireMultiple("uplink_period_ms", time.SoundingPeriodMs, recording);
        }

        double lastMs = ((time.Reports - 1) * time.ReportPeriodMs) + settings.FeedbackDelayMs;
        if (Math.Round(lastMs / recording.PeriodMs) >= recording.Samples)
        {
            throw new InputException(Invariant($"reports: the last is used at {lastMs:0.###} ms, and the channel file ends at ")
                + Invariant($"{(recording.Samples - 1) * recording.PeriodMs:0.###} ms; ")
                + "lower reports, report_period_ms or feedback_delay_ms");
        }
    }

    private static void RequireMultiple(string key, double valueMs, Recording recording)
    {
        // The period may have been saved in single precision.
        double samples = valueMs / recording.PeriodMs;
        if (Math.Abs(samples - Math.Round(samples)) > 1e-6 * samples)
        {
            throw new InputException(Invariant($"{key}: {valueMs} is not a multiple of the channel file's sample period; ")
                + Invariant($"use one of {recording.PeriodMs:G6} ms"));
        }
    }
}
