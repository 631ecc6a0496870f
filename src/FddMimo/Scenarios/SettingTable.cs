using static FddMimo.Simulation.SettingDefinition;
using static FddMimo.Simulation.SettingKinds;

namespace FddMimo.Simulation;

/// <summary>Every scenario key. Files, flags, help and results all follow from this table; sweeps nest in its order.</summary>
internal static class SettingTable
{
    /// <summary>The version of the scenario format.</summary>
    public const int Format = 1;

    public const int DefaultSeed = 1;

    public const int DefaultDrops = 200;

    public const string DefaultChannel = "sparse";

    public const string DefaultSchemes = "perfect+wmmse,relative-phase+robust,phase+robust-gpip,phase+zf,dft+zf,geometry+zf";

    /// <summary>The default on a panel or a band, less any scheme that the array does not allow.</summary>
    public const string DefaultWidebandSchemes = "perfect+wmmse,angle-delay+robust,etype2+robust,relative-phase+robust,phase+robust";

    /// <summary>The default on a linear array and one frequency when a drop has several reports.</summary>
    public const string DefaultTrackedSchemes = "perfect+wmmse,tracked-phase+robust,relative-phase+robust,phase+robust";

    /// <summary>The default on a panel or a band when a drop has several reports, less any scheme that the array does not allow.</summary>
    public const string DefaultTrackedWidebandSchemes =
        "perfect+wmmse,tracked-angle-delay+robust,angle-delay+robust,predicted-etype2+robust,etype2+robust";

    public const string DefaultRayleighSchemes = "perfect+wmmse,perfect+zf,rvq+robust,rvq+zf";

    public static IReadOnlyList<SettingDefinition> All { get; } =
    [
        new("format", "version", "1", "The scenario format", text => Numbers(1, 1e9, true)(text) == Spell(Format)
            ? Spell(Format) : throw new FormatException($"this release reads format {Format}, not {text}; upgrade FddMimo")),
        new("preset", Presets.DenseUrban, "none", "A named set of settings, which any other setting overrides",
            Choices(Presets.DenseUrban)),
        new("seed", "number", Spell(DefaultSeed), "With the drop index, decides every random draw", Numbers(0, 1e15 - 1, true)),
        new("drops", "count", Spell(DefaultDrops), "Random drops per grid point; the cap when precision is set", Numbers(1, Limits.Drops, true)),
        new("precision", "fraction", "off", "Stop once every 95 % interval is within this fraction of its mean", Numbers(1e-6, 1, false, orAuto: true)),
        new("threads", "count", "all", "Worker threads; results do not depend on it", Numbers(1, Limits.Threads, true, orAuto: true)),
        new("schemes", "CSI+PRECODER,...", $"{DefaultSchemes}; on a panel or a band {DefaultWidebandSchemes}", "The schemes to compare", text => text) { IsList = true },
        new("weights", "number,...", "all 1", "Each user's weight in the sum rate that iterative precoders maximise", Numbers(0, 1e6, false)) { IsList = true },
        new("channel", "name or path", DefaultChannel, "sparse, rayleigh, cdl-a to cdl-e, uma, umi, rma, or a file or folder", text => text)
        {
            IsText = true,
        },
        new("base_station", "name", "the first", "Which transmitter of a ray-traced scene", text => text) { IsText = true },
        new("variable", "name", "found by its name", "The array of a channel file; two names are its real and imaginary parts",
            text => text)
        {
            IsText = true,
        },
        new("axes", "name,...", "by the kind of file", "That array's axes, in the file's order", text => text) { IsText = true },
        new("delays", "name", "none", "The variable with the delays of a paths axis, in seconds", text => text) { IsText = true },

        Whole("antennas", "count", "Antenna ports at the base station", 1, Limits.Antennas,
            s => s.Antennas, (s, v) => s with { Antennas = v }),
        Whole("users", "count", "Users in a drop; by default no more than a file holds", 1, Limits.Users,
            s => s.Users, (s, v) => s with { Users = v }),
        Whole("paths", "count", "Paths drawn per user in sparse; elsewhere the most that the base station tracks", 1, Limits.Paths,
            s => s.Paths, (s, v) => s with { Paths = v }, "3 in sparse, else all or automatic"),
        OneOf("estimator", "How paths are learned; response pairs default to nomp",
            s => s.Estimation.Estimator, (s, v) => s with { Estimation = s.Estimation with { Estimator = v } }),
        Real("false_alarm", "probability", "The chance that noise alone yields a path", 1e-12, 0.5,
            s => s.Estimation.FalseAlarm, (s, v) => s with { Estimation = s.Estimation with { FalseAlarm = v } }),
        Real("uplink_ghz", "GHz", "The uplink carrier; 10/12 of the downlink's for rays; 1.95 in uma, umi and rma", 0.01, 1000,
            s => s.UplinkGhz, (s, v) => s with { UplinkGhz = v }),
        Real("downlink_ghz", "GHz", "The downlink carrier; a channel file's own, where it has one; 2.14 in uma, umi and rma", 0.01, 1000,
            s => s.DownlinkGhz, (s, v) => s with { DownlinkGhz = v }),
        Real("downlink_dbm", "dBm", "The base station's total power", -200, 200,
            s => s.DownlinkDbm, (s, v) => s with { DownlinkDbm = v }),
        Real("uplink_dbm", "dBm", "Each user's power", -200, 200,
            s => s.UplinkDbm, (s, v) => s with { UplinkDbm = v }),
        Real("noise_dbm", "dBm", "Noise power over the band", -300, 200,
            s => s.NoiseDbm, (s, v) => s with { NoiseDbm = v }),
        Whole("pilots", "symbols", "Orthogonal uplink pilot symbols", 1, 1_000_000,
            s => s.Pilots, (s, v) => s with { Pilots = v }),
        OneOf("downlink_pilots", "Pilots beamformed for each user, or one per antenna for all",
            s => s.Feedback.DownlinkPilots, (s, v) => s with { Feedback = s.Feedback with { DownlinkPilots = v } }),
        OneOf("path_loss", "The TR 38.901 model of sparse and CDL channels",
            s => s.Propagation.PathLoss, (s, v) => s with { Propagation = s.Propagation with { PathLoss = v } }),
        OneOf<LineOfSight>("line_of_sight", "Which path loss applies; random follows the model's probability",
            s => s.Propagation.LineOfSight, (s, v) => s with { Propagation = s.Propagation with { LineOfSight = v } },
            "never; always for cdl-d and cdl-e; random in uma, umi and rma"),
        Real("site_distance_m", "m", "The distance between sites, which sizes the cell; 200 in umi and 1732 in rma", 100, 8000,
            s => s.Propagation.SiteDistanceM, (s, v) => s with { Propagation = s.Propagation with { SiteDistanceM = v } }),
        Real("delay_spread_ns", "ns", "The delay spread of sparse and CDL channels", 0, 100_000,
            s => s.Propagation.DelaySpreadNs, (s, v) => s with { Propagation = s.Propagation with { DelaySpreadNs = v } }),
        Real("angle_spread_deg", "degrees", "The azimuth spread of a CDL channel at the base station", 0, 100,
            s => s.Propagation.AngleSpreadDeg, (s, v) => s with { Propagation = s.Propagation with { AngleSpreadDeg = v } }, "the table's"),
        Real("boresight_deg", "degrees", "The azimuth that the array faces, from +x towards +y", -360, 360,
            s => s.BoresightDeg, (s, v) => s with { BoresightDeg = v }),
        OneOf("phases", "Downlink phases of rays: drawn anew, or the file's",
            s => s.Propagation.Phases, (s, v) => s with { Propagation = s.Propagation with { Phases = v } }),
        Whole("columns", "count", "Elements along the horizontal", 1, Limits.Antennas,
            s => s.Columns, (s, v) => s with { Columns = v }, "from antennas"),
        Whole("rows", "count", "Elements along the vertical", 1, Limits.Antennas,
            s => s.Rows, (s, v) => s with { Rows = v }),
        Whole("polarizations", "count", "1, or 2 for slants of ±45°", 1, 2,
            s => s.Polarizations, (s, v) => s with { Polarizations = v }),
        Real("spacing_m", "m", "Element spacing, the same in both bands", 1e-5, 100,
            s => s.SpacingM, (s, v) => s with { SpacingM = v }, "half the downlink wavelength"),
        OneOf<Element>("element", "The antenna element's pattern",
            s => s.Propagation.Element, (s, v) => s with { Propagation = s.Propagation with { Element = v } },
            "tr38901 for panels, CDL, uma, umi and rma, else isotropic"),
        Whole("subcarriers", "count", "Frequency samples across the band", 1, Limits.Subcarriers,
            s => s.Subcarriers, (s, v) => s with { Subcarriers = v }),
        Real("subcarrier_khz", "kHz", "The distance between frequency samples", 0.001, 1e6,
            s => s.SubcarrierKhz, (s, v) => s with { SubcarrierKhz = v }),
        Whole("precoding_subcarriers", "count", "Neighbouring frequency samples that share a precoder", 1, Limits.Subcarriers,
            s => s.Precoding.Subcarriers, (s, v) => s with { Precoding = s.Precoding with { Subcarriers = v } }),
        Whole("subbands", "count", "NR subbands across the band", 1, Limits.Subcarriers,
            s => s.Codebook.Subbands, (s, v) => s with { Codebook = s.Codebook with { Subbands = v } }, "one per 4 samples"),
        Whole("combination", "index", "The NR parameter combination", 1, 8,
            s => s.Codebook.Combination, (s, v) => s with { Codebook = s.Codebook with { Combination = v } }, "each codebook's own"),
        Whole("selection_ports", "count", "The beamformed ports of fetype2; 48 and 64 are Release 19's", 4, Limits.Antennas,
            s => s.Codebook.SelectionPorts, (s, v) => s with { Codebook = s.Codebook with { SelectionPorts = v } }, "the most up to 32"),
        Real("antenna_power_limit", "1/N of the total", "The most power on one antenna", 0.001, Limits.Antennas,
            s => s.Precoding.AntennaPowerLimit, (s, v) => s with { Precoding = s.Precoding with { AntennaPowerLimit = v } }, "no limit"),
        Real("tolerance", "fraction", "Iterative precoders stop when 2^objective changes by less", 0, 1,
            s => s.Precoding.Tolerance, (s, v) => s with { Precoding = s.Precoding with { Tolerance = v } }),
        Whole("max_iterations", "count", "The most iterations of a precoder", 0, 1_000_000,
            s => s.Precoding.MaxIterations, (s, v) => s with { Precoding = s.Precoding with { MaxIterations = v } }),
        OneOf("beam_squint", "Whether channels made of rays steer each frequency with its own wavelength",
            s => s.Radio.BeamSquint, (s, v) => s with { Radio = s.Radio with { BeamSquint = v } }),
        Among("channel_release", "The tables of TR 38.901 in uma, umi and rma: V16.1 or Release 19", [16, 19],
            s => s.Network.Release, (s, v) => s with { Network = s.Network with { Release = v } }),
        OneOf("reciprocity", "What the two bands share in uma, umi and rma",
            s => s.Network.Reciprocity, (s, v) => s with { Network = s.Network with { Reciprocity = v } }),
        Among("sites", "An isolated sector, or sites that wrap around and interfere", [1, 7, 19],
            s => s.Network.Sites, (s, v) => s with { Network = s.Network with { Sites = v } }),
        Real("indoor_share", "probability", "The share of users in buildings", 0, 1,
            s => s.Network.IndoorShare, (s, v) => s with { Network = s.Network with { IndoorShare = v } }),
        Whole("stacked_elements", "count", "Elements, one above the other, that feed a port", 1, 64,
            s => s.Radio.StackedElements, (s, v) => s with { Radio = s.Radio with { StackedElements = v } }),
        Real("downtilt_deg", "degrees", "How far below the horizon stacked elements are steered", -90, 90,
            s => s.Radio.DowntiltDeg, (s, v) => s with { Radio = s.Radio with { DowntiltDeg = v } }),
        Real("vertical_spacing_m", "m", "The spacing of elements above each other", 1e-5, 100,
            s => s.Radio.VerticalSpacingM, (s, v) => s with { Radio = s.Radio with { VerticalSpacingM = v } }, "as spacing_m"),
        Real("calibration_db", "dB", "The spread of the gain between a port's transmit and receive chains", 0, 20,
            s => s.Cell.CalibrationDb, (s, v) => s with { Cell = s.Cell with { CalibrationDb = v } }),
        Real("calibration_deg", "degrees", "The spread of the phase between them", 0, 360,
            s => s.Cell.CalibrationDeg, (s, v) => s with { Cell = s.Cell with { CalibrationDeg = v } }),
        Among("user_antennas", "Antennas of each user", [1, 2, 4],
            s => s.Cell.UserAntennas, (s, v) => s with { Cell = s.Cell with { UserAntennas = v } }),
        Among("layers", "The most layers that a user gets", [1, 2],
            s => s.Feedback.Layers, (s, v) => s with { Feedback = s.Feedback with { Layers = v } }),
        OneOf("scheduler", "What the weights of each report serve: the sum rate, or proportional fairness",
            s => s.Precoding.Scheduler, (s, v) => s with { Precoding = s.Precoding with { Scheduler = v } }),
        Real("rate_cap", "bit/s/Hz", "The most that a layer carries", 0.001, 1000,
            s => s.Precoding.RateCap, (s, v) => s with { Precoding = s.Precoding with { RateCap = v } }, "none"),
        Real("snr_gap_db", "dB", "The gap of a layer's rate to capacity", 0, 100,
            s => s.Precoding.SnrGapDb, (s, v) => s with { Precoding = s.Precoding with { SnrGapDb = v } }),
        Whole("reports", "count", "Reports in a drop, one after the other", 1, Limits.Reports,
            s => s.Time.Reports, (s, v) => s with { Time = s.Time with { Reports = v } }),
        Whole("warmup_reports", "count", "The first reports, which are not scored", 0, Limits.Reports,
            s => s.Time.WarmupReports, (s, v) => s with { Time = s.Time with { WarmupReports = v } }, "half of the reports").NeverOff(),
        Real("report_period_ms", "ms", "The time between reports, over which their pilots are charged", 0.001, 10_000,
            s => s.ReportPeriodMs, (s, v) => s with { ReportPeriodMs = v }),
        Real("uplink_period_ms", "ms", "The time between uplink soundings", 0.001, 10_000,
            s => s.Time.UplinkPeriodMs, (s, v) => s with { Time = s.Time with { UplinkPeriodMs = v } }, "the report period").NeverOff(),
        Real("report_loss", "probability", "The chance that a report does not arrive", 0, 1,
            s => s.Feedback.ReportLoss, (s, v) => s with { Feedback = s.Feedback with { ReportLoss = v } }),
        Real("turn_deg_per_s", "degrees/s", "How fast the users' headings turn", -3600, 3600,
            s => s.TurnDegPerS, (s, v) => s with { TurnDegPerS = v }),
        Real("feedback_delay_ms", "ms", "From a report's measurement to the use of its precoder", 0, 10_000,
            s => s.FeedbackDelayMs, (s, v) => s with { FeedbackDelayMs = v }),
        Real("outdoor_speed_kmh", "km/h", "The speed of outdoor users in uma, umi and rma", 0, 1000,
            s => s.Network.OutdoorSpeedKmh, (s, v) => s with { Network = s.Network with { OutdoorSpeedKmh = v } }, "as speed_kmh").NeverOff(),
        Real("speed_kmh", "km/h", "The users' speed", 0, 1000,
            s => s.SpeedKmh, (s, v) => s with { SpeedKmh = v }),
        Real("snr_db", "dB", "P/σ² in both directions, on channels scaled to a mean gain of 1 per port", -200, 200,
            s => s.Radio.SnrDb, (s, v) => s with { Radio = s.Radio with { SnrDb = v } }, "off"),
        Whole("bits_per_path", "bits", "Feedback per tracked path, instead of bits", 0, 100,
            s => s.BitsPerPath, (s, v) => s with { BitsPerPath = v }, "off"),
        Whole("bits", "bits", "Feedback per user and report", 0, Limits.Bits,
            s => s.Bits, (s, v) => s with { Bits = v }),
    ];

    /// <summary>Not a scenario key: what <c>estimate</c> is told in place of carriers and metres.</summary>
    public static SettingDefinition SpacingWavelengths { get; } =
        new("spacing_wavelengths", "wavelengths", "from the carriers, 0.417", "Element spacing at the pilots' carrier", Numbers(0.001, 1000, false));

    /// <summary>False for the keys that choose and count drops or let time pass, which mean nothing for one drop that is given.</summary>
    public static bool AppliesToGivenDrop(string key) => key is not ("format" or "drops" or "precision" or "schemes" or "channel" or "base_station"
        or "phases" or "path_loss" or "line_of_sight" or "site_distance_m" or "delay_spread_ns" or "angle_spread_deg"
        or "preset" or "variable" or "axes" or "delays"
        or "reports" or "warmup_reports" or "report_period_ms" or "uplink_period_ms" or "report_loss" or "turn_deg_per_s"
        or "feedback_delay_ms" or "speed_kmh" or "outdoor_speed_kmh"
        or "channel_release" or "reciprocity" or "sites" or "indoor_share" or "calibration_db" or "calibration_deg"
        or "user_antennas" or "layers" or "scheduler" or "rate_cap" or "snr_gap_db");

    /// <summary>Those of the keys that are not at their general defaults at a grid point.</summary>
    public static IEnumerable<string> Changed(Settings settings, params string[] keys) =>
        keys.Where(key => Find(key).Read!(settings) != Find(key).Read!(new Settings()));

    /// <exception cref="InputException">There is no such key. The message names the nearest.</exception>
    public static SettingDefinition Find(string key) => All.FirstOrDefault(setting => setting.Key == key)
        ?? throw new InputException(
            $"'{key}' is not a setting{Spelling.Hint(key, All.Select(setting => setting.Key), "docs/settings.md lists them")}");
}
