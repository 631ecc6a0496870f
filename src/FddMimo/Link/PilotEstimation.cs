using FddMimo.Antennas;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Numerics;
using static System.FormattableString;

namespace FddMimo.Simulation;

/// <summary>
/// The base station's first step on pilots that are given: which array they come from, their paths, and what to say of both.
/// </summary>
internal sealed class PilotEstimation
{
    private readonly Settings _settings;
    private readonly RadioLink _link;

    /// <param name="scenario">The settings for which <see cref="Takes"/> holds.</param>
    /// <param name="spacingWavelengths">The element spacing at the pilots' carrier; null to follow from the settings.</param>
    /// <param name="ports">Of the pilots.</param>
    /// <param name="frequencies">Of the pilots.</param>
    /// <param name="facts">What came with the pilots. The user's settings win over it.</param>
    public PilotEstimation(Scenario scenario, double? spacingWavelengths, int ports, int frequencies, ResponsePairFacts facts)
    {
        // Only these go through a scenario's rules, which would judge the panel without knowing the pilots.
        var search = new Scenario().Set("paths", scenario.Text("paths") ?? SettingDefinition.Auto);
        Settings asked =
            SingleDrop.OnlyPoint(scenario.Text("false_alarm") is string rate ? search.Set("false_alarm", rate) : search, null);
        double? Given(string key) => scenario.Text(key) is string text ? SettingDefinition.Number(text) : null;

        if (scenario.Swept is [SettingDefinition swept, ..])
        {
            throw new InputException($"{swept.Key}: only simulate can sweep a setting; give one value");
        }

        if ((Given("antennas") ?? ports) != ports || (Given("subcarriers") ?? frequencies) != frequencies)
        {
            throw new InputException(
                $"antennas, subcarriers: the pilots have {ports} and {frequencies}; leave these out, or check the order of the axes");
        }

        ResponsePairFacts panel = NamesPanel(scenario) ? new() : facts;
        var known = new ResponsePairFacts(
            Given("uplink_ghz") ?? facts.UplinkGhz,
            Given("downlink_ghz") ?? facts.DownlinkGhz,
            Given("subcarrier_khz") ?? facts.SubcarrierKhz,
            (int?)Given("columns") ?? panel.Columns,
            (int?)Given("rows") ?? panel.Rows,
            (int?)Given("polarizations") ?? panel.Polarizations,
            Given("spacing_m") ?? facts.SpacingM)
        {
            VerticalSpacingM = Given("vertical_spacing_m") ?? facts.VerticalSpacingM,
            StackedElements = facts.StackedElements,
            DowntiltDeg = facts.DowntiltDeg,
        };
        Settings settings = known.With(asked, new HashSet<string>(), ports).Apply(asked, ports) with { Subcarriers = frequencies };
        var link = new RadioLink(settings);
        SpacingWavelengths = spacingWavelengths ?? link.Array.SpacingWavelengths(link.UplinkHz);
        _settings = settings with { SpacingM = SpacingWavelengths * AntennaArray.SpeedOfLight / link.UplinkHz };
        _link = new RadioLink(_settings);
        Estimator = scenario.Text("estimator") ?? "nomp";
        if (!IsLine && Estimator != "nomp")
        {
            throw new InputException($"estimator: {Estimator} needs a linear array on one frequency; use nomp");
        }

        if (!IsLine && _link.Array.Columns < 2)
        {
            throw new InputException("columns: one column sees no azimuth; check columns, rows and polarizations");
        }
    }

    public double SpacingWavelengths { get; }

    public AntennaArray Array => _link.Array;

    /// <summary>True for one row of one polarisation on one frequency, where a path has only an azimuth.</summary>
    public bool IsLine => _link.IsLinearNarrowband;

    public bool HasBand => _link.Subcarriers > 1;

    private string Estimator { get; }

    /// <summary>Whether a scenario key means something here.</summary>
    public static bool Takes(string key) => key
        is "estimator" or "paths" or "false_alarm" or "uplink_ghz" or "downlink_ghz" or "spacing_m"
        or "antennas" or "columns" or "rows" or "polarizations" or "subcarriers" or "subcarrier_khz" or "vertical_spacing_m";

    public static bool NamesPanel(Scenario scenario) => scenario.Has("columns") || scenario.Has("rows") || scenario.Has("polarizations");

    /// <summary>One user's paths.</summary>
    /// <param name="snapshots">Snapshots × (frequencies × ports), the port running fastest.</param>
    public SnapshotAnalysis Analyse(ComplexMatrix snapshots) => IsLine
        ? SnapshotAnalysis.Of(snapshots, SpacingWavelengths, Estimator, _settings.Paths, _settings.Estimation.FalseAlarm)
        : PanelSnapshots.Analyse(snapshots, _link, _settings.Paths, _settings.Estimation.FalseAlarm);

    /// <summary>The paths that have any power, as rays without phases, each with the bound on its azimuth.</summary>
    public (Ray Ray, double AzimuthSdRad)[] Rays(SnapshotAnalysis analysis)
    {
        (Ray, double) Of(PathGeometry path, int index)
        {
            double zenithRad = Array.Rows > 1 ? Math.Acos(Math.Clamp(path.Vertical, -1, 1)) : Math.PI / 2;
            double azimuthRad = path.Horizontal == 0 ? 0 : Math.Asin(Math.Clamp(path.Horizontal / Math.Sin(zenithRad), -1, 1));
            double gainDb = Scalars.PowerToDb(analysis.Paths.Powers[index]);
            return (new Ray(gainDb, double.NaN, HasBand ? path.DelayS : 0, azimuthRad, zenithRad), analysis.AngleBoundsRad[index]);
        }

        return [.. analysis.Paths.Geometry.Select(Of).Where(found => double.IsFinite(found.Item1.GainDb))];
    }

    /// <summary>
    /// The users, the array and their SNRs: the paths' power over all ports in one snapshot, against the noise that they leave.
    /// </summary>
    public string Statement(IReadOnlyList<SnapshotAnalysis> users)
    {
        string shape = Array.Columns == Array.Ports
            ? "in a line"
            : $"as {Array.Columns} columns x {Array.Rows} rows x {Array.Polarizations} polarizations";
        string band = HasBand ? Invariant($", {_link.Subcarriers} frequency samples {_settings.SubcarrierKhz:G6} kHz apart") : "";
        double SnrDb(SnapshotAnalysis user) => Scalars.PowerToDb(user.Paths.Powers.Sum() * Array.Elements / user.NoiseVariance);

        double[] snrsDb = [.. users.Select(SnrDb).Where(double.IsFinite)];
        string range = snrsDb.Length == 0 ? "" : ChannelSurvey.Span(snrsDb.Min(), snrsDb.Max());
        return Invariant($"{users.Count} user{(users.Count == 1 ? "" : "s")}, {Array.Ports} antennas {shape}, ")
            + Invariant($"{SpacingWavelengths:0.###} wavelengths apart{band}")
            + (range.Length == 0 ? "" : $"; SNR per user {range} dB");
    }
}
