using FddMimo.Antennas;
using FddMimo.Channels;
using FddMimo.Channels.Cdl;
using FddMimo.Estimation;
using FddMimo.Feedback;
using FddMimo.Feedback.Nr;
using FddMimo.Feedback.Tracking.Prediction;
using static System.FormattableString;

namespace FddMimo.Simulation;

/// <summary>Settings that are allowed, but make results easy to misread. Each warning names its remedy.</summary>
internal static class SettingWarnings
{
    // The paired bands of NR differ by less than this factor.
    private const double WidestCarrierRatio = 1.5;

    // In cycles across the aperture, from one edge of the band to the other. Here a beam loses 0.2 dB at the edges.
    private const double MostSquint = 0.25;

    // Of the scored reports. The first ones lose a fifth of their rate on average, so this keeps the loss near 1 %.
    private const double MostUnsettledShare = 0.05;

    /// <summary>The warnings of one grid point.</summary>
    /// <param name="settings">The grid point.</param>
    /// <param name="source">Where its channels come from; null for a downlink that is given as a matrix.</param>
    public static IEnumerable<string> Of(Settings settings, IChannelSource? source)
    {
        var link = new RadioLink(settings);
        bool hasUplink = source is not (null or RayleighSource or IStoredChannels { HasUplink: false });
        bool hasFewPaths = source is SparseSource or RaySource;
        bool handsOverPaths = hasFewPaths && settings.Estimation.IsIdeal && !settings.Cell.HasCalibrationErrors;
        IEnumerable<string?> warnings =
        [
            .. hasUplink && !handsOverPaths ? OfEstimation(settings, link) : [],
            .. source is SparseSource or CdlSource or INetworkSource ? OfModel(settings, link, source is not SparseSource) : [],
            source is SparseSource or CdlSource or RaySource or INetworkSource ? Squint(link) : null,
            hasFewPaths ? OfCalibration(settings, link) : null,
            .. PassedOver(settings, source).Select(key => $"{key} has no effect on this kind of channel; leave it out"),
        ];
        return warnings.OfType<string>();
    }

    /// <summary>The warnings of one scheme at one grid point.</summary>
    public static IEnumerable<string> Of(Scheme scheme, Settings settings, IChannelSource source)
    {
        if (scheme.NeedsUplink && source is RayleighSource)
        {
            yield return "the uplink of the rayleigh channel says nothing of its downlink, "
                + $"so {scheme.Csi} has nothing to build on; use rvq";
        }

        CodebookScheme? codebook =
            scheme.Feedback is PredictedCodebookScheme ? PredictedCodebookScheme.Codebook : scheme.Feedback as CodebookScheme;
        if (codebook?.Warning(settings) is string warning)
        {
            yield return warning;
        }

        if (scheme.Feedback == FeedbackSchemes.TrackedPhase && AliasesBetweenReports(settings))
        {
            yield return "the Doppler shift aliases between soundings, and reports cannot settle that for this delay, "
                + "so tracked-phase can fall below no feedback; "
                + "lower uplink_period_ms, or make feedback_delay_ms a multiple of report_period_ms";
        }
    }

    /// <summary>Settings of time that have no effect anywhere on the grid.</summary>
    public static IEnumerable<string> OfTime(IReadOnlyList<Settings> grid, IChannelSource source)
    {
        bool builtIn =
            source is SparseSource or CdlSource or RaySource or RayleighSource or INetworkSource or IStoredChannels { Recording: null };
        bool moves = grid.Any(point => FastestKmh(point) > 0);
        if (builtIn && !moves && grid.Any(point => point.FeedbackDelayMs > 0 || point.TurnDegPerS != 0))
        {
            yield return "the users stand still, so no channel ages, whatever feedback_delay_ms and turn_deg_per_s say; set speed_kmh";
        }

        if (moves && grid.All(point => point.Time.Reports == 1 && point.FeedbackDelayMs == 0))
        {
            yield return "speed_kmh has no effect on one report that is used at once; set feedback_delay_ms or reports";
        }

        if (grid.All(point => point.Network is { IndoorShare: 0, OutdoorSpeedKmh: not null }) && grid.Any(point => point.SpeedKmh > 0))
        {
            yield return "all users are outdoors and move at outdoor_speed_kmh, so speed_kmh has no effect; set indoor_share";
        }

        if (grid.All(point => point.Network.IndoorShare == 1) && grid.Any(point => point.Network.OutdoorSpeedKmh is not null))
        {
            yield return "all users are indoors and move at speed_kmh, so outdoor_speed_kmh has no effect; lower indoor_share";
        }

        if (grid.All(point => point.Time.Reports == 1) && grid.Any(point => point.Time.UplinkPeriodMs is not null))
        {
            yield return "one report has one sounding, so uplink_period_ms has no effect; raise reports";
        }

        if (grid.Any(ScoresUnsettledWeights))
        {
            yield return $"the fair scheduler's weights swing for the first {FairScheduler.SettlingReports} reports, which lowers every rate, "
                + "and some of those are scored; raise reports or warmup_reports";
        }
    }

    /// <summary>A warning that solves were ended by <c>max_iterations</c>.</summary>
    /// <param name="scheme">Whose solves.</param>
    /// <param name="share">Of all its solves, above 0.</param>
    public static string CutShort(string scheme, double share) =>
        Invariant($"{scheme} ended at max_iterations in {Math.Ceiling(100 * share)} % of its solves, ")
        + "so its rate may be too low; raise max_iterations";

    /// <summary>The keys that are not at their defaults, shape other channels, and that a source neither reads nor refuses.</summary>
    private static IEnumerable<string> PassedOver(Settings settings, IChannelSource? source)
    {
        string[] ofCellModel = ["path_loss", "line_of_sight", "site_distance_m", "delay_spread_ns", "angle_spread_deg"];
        string[] ofArray = ["spacing_m", "vertical_spacing_m", "stacked_elements", "downtilt_deg"];
        string[] ofElement = settings.Propagation.Element == SettingRules.DefaultElement(settings) ? [] : ["element"];
        string[] keys = source switch
        {
            SparseSource => ["angle_spread_deg"],
            CdlSource => ["boresight_deg"],
            RaySource => ofCellModel,
            RayleighSource => [.. ofCellModel, "boresight_deg", "beam_squint", .. ofArray, .. ofElement],
            IStoredChannels => [.. ofCellModel, "boresight_deg", "beam_squint"],
            INetworkSource when settings.Propagation.PathLoss == Terrain.Rma => ["channel_release"],
            _ => [],
        };
        return SettingTable.Changed(settings, keys);
    }

    /// <summary>Under calibration errors of any size, a channel of few paths is estimated as a rich one is.</summary>
    private static string? OfCalibration(Settings settings, RadioLink link)
    {
        bool changesEstimator = settings.Estimation.IsIdeal || (settings.Estimation.Estimator == Estimator.Nomp && link.IsLinearNarrowband);
        return settings.Cell.HasCalibrationErrors && changesEstimator
            ? "calibration errors of any size also change how this channel's paths are found, which costs rate by itself; "
                + "to see the errors' own cost, compare with calibration_deg 0.0001 and not with 0"
            : null;
    }

    private static bool ScoresUnsettledWeights(Settings settings)
    {
        int unsettled = FairScheduler.SettlingReports - settings.Time.FirstScored;
        int scored = settings.Time.Reports - settings.Time.FirstScored;
        return settings.Precoding.Scheduler == Scheduler.Fair && unsettled > MostUnsettledShare * scored;
    }

    private static double FastestKmh(Settings settings)
    {
        NetworkSettings network = settings.Network;
        double indoorKmh = network.IndoorShare > 0 ? settings.SpeedKmh : 0;
        double outdoorKmh = network.IndoorShare < 1 ? network.OutdoorSpeedKmh ?? settings.SpeedKmh : 0;
        return Math.Max(indoorKmh, outdoorKmh);
    }

    private static IEnumerable<string?> OfEstimation(Settings settings, RadioLink link)
    {
        if (PathEstimators.AmbiguityWarning(link.Array.SpacingWavelengths(link.UplinkHz)) is string ambiguity)
        {
            yield return $"on the uplink {ambiguity}";
        }

        if (Math.Max(link.UplinkHz / link.DownlinkHz, link.DownlinkHz / link.UplinkHz) > WidestCarrierRatio)
        {
            yield return Invariant($"the uplink at {settings.UplinkGhz:0.###} GHz is far from ")
                + Invariant($"the downlink at {settings.DownlinkGhz:0.###} GHz, ")
                + "so its paths are hard to carry over; set both --uplink-ghz and --downlink-ghz";
        }

        if (!settings.Estimation.IsIdeal && settings.Pilots < settings.Users)
        {
            yield return $"{settings.Pilots} pilot symbols cannot be orthogonal for {settings.Users} users, "
                + "and pilot contamination is not modelled; raise pilots";
        }
    }

    /// <summary>The ranges that TR 38.901 states: table 7.4.1-1 for path loss, and clause 1 for the bandwidth.</summary>
    private static IEnumerable<string?> OfModel(Settings settings, RadioLink link, bool clustered)
    {
        Terrain terrain = settings.Propagation.PathLoss;
        double highestGhz = terrain == Terrain.Rma ? 30 : 100;
        if (settings.DownlinkGhz < 0.5 || settings.DownlinkGhz > highestGhz)
        {
            yield return Invariant($"the {terrain.Name()} model of TR 38.901 is stated for 0.5 to {highestGhz} GHz, ")
                + Invariant($"and is used at {settings.DownlinkGhz:0.###} GHz; change downlink_ghz or path_loss");
        }

        if (clustered && BandHz(link) > Math.Min(2e9, link.DownlinkHz / 10))
        {
            yield return "the clusters of TR 38.901 are stated for bands of up to 2 GHz and a tenth of the carrier, "
                + Invariant($"and the band is {BandHz(link) / 1e6:0} MHz; lower subcarriers or subcarrier_khz");
        }
    }

    /// <summary>Two paths' shifts differ by up to 2 v / λ. Those that reports confuse agree only at the times of reports.</summary>
    private static bool AliasesBetweenReports(Settings settings)
    {
        double widestHz = 2 * (FastestKmh(settings) / 3.6) * settings.UplinkGhz * 1e9 / AntennaArray.SpeedOfLight;
        double periods = settings.FeedbackDelayMs / settings.ReportPeriodMs;
        return widestHz * settings.Time.SoundingPeriodMs / 1000 > 0.5 && Math.Abs(periods - Math.Round(periods)) > 1e-6;
    }

    private static string? Squint(RadioLink link)
    {
        AntennaArray array = link.Array;
        double apertureM = Math.Max((array.Columns - 1) * array.SpacingM, (array.Rows - 1) * array.RowSpacingM);
        return !link.HasBeamSquint && apertureM * BandHz(link) / AntennaArray.SpeedOfLight > MostSquint
            ? Invariant($"beam squint matters on an aperture of {apertureM:0.##} m and a band of {BandHz(link) / 1e6:0} MHz, ")
                + "but every frequency is steered with the carrier's wavelength; set beam_squint to on"
            : null;
    }

    private static double BandHz(RadioLink link) => (link.Subcarriers - 1) * link.SubcarrierHz;
}
