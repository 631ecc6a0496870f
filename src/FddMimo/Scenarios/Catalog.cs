using FddMimo.Channels;
using FddMimo.Channels.Cdl;
using FddMimo.Channels.Network;
using FddMimo.Feedback;
using FddMimo.Feedback.AngleDelay;
using FddMimo.Feedback.Nr;
using FddMimo.Feedback.Tracking;
using FddMimo.Feedback.Tracking.Prediction;
using FddMimo.Precoding;

namespace FddMimo.Simulation;

/// <summary>The feedback schemes, precoders and channel sources that a scenario can name: the built-in ones, and any that are added.</summary>
public sealed class Catalog
{
    // Null stands for exact CSI, which is no scheme: it hands the base station the truth, of the time of use or of measurement.
    private readonly Dictionary<string, IFeedbackScheme?> _feedback = new(StringComparer.OrdinalIgnoreCase)
    {
        ["perfect"] = null,
        ["delayed"] = null,
        ["uplink"] = FeedbackSchemes.Uplink,
        ["geometry"] = FeedbackSchemes.Geometry,
        ["dft"] = FeedbackSchemes.Dft,
        ["rvq"] = new RandomVectorFeedback(),
        ["phase"] = FeedbackSchemes.Phase,
        ["phase-uniform"] = FeedbackSchemes.PhaseUniform,
        ["relative-phase"] = FeedbackSchemes.RelativePhase,
        ["angle-delay"] = new AngleDelayScheme(),
        ["type1"] = CodebookScheme.TypeOne,
        ["type2"] = CodebookScheme.TypeTwo,
        ["etype2"] = CodebookScheme.EnhancedTypeTwo,
        ["fetype2"] = new PortSelectionScheme(),
        ["tracked-phase"] = FeedbackSchemes.TrackedPhase,
        ["tracked-angle-delay"] = FeedbackSchemes.TrackedAngleDelay,
        ["predicted-etype2"] = new PredictedCodebookScheme(),
    };

    private readonly Dictionary<string, IPrecoder> _precoders = new(StringComparer.OrdinalIgnoreCase)
    {
        ["mrt"] = Precoders.Mrt,
        ["zf"] = Precoders.Zf,
        ["rzf"] = Precoders.Rzf,
        ["wmmse"] = Precoders.Wmmse,
        ["gpip"] = Precoders.Gpip,
        ["robust-gpip"] = Precoders.RobustGpip,
        ["robust"] = Precoders.Robust,
    };

    private readonly Dictionary<string, IChannelSource> _channels = new()
    {
        ["sparse"] = new SparseSource(),
        ["rayleigh"] = new RayleighSource(),
        ["cdl-a"] = new CdlSource(CdlModel.All[0]),
        ["cdl-b"] = new CdlSource(CdlModel.All[1]),
        ["cdl-c"] = new CdlSource(CdlModel.All[2]),
        ["cdl-d"] = new CdlSource(CdlModel.All[3]),
        ["cdl-e"] = new CdlSource(CdlModel.All[4]),
        ["uma"] = new NetworkSource(Terrain.Uma),
        ["umi"] = new NetworkSource(Terrain.Umi),
        ["rma"] = new NetworkSource(Terrain.Rma),
    };

    // What was added, each as "kind name".
    private readonly HashSet<string> _added = new(StringComparer.OrdinalIgnoreCase);

    internal IEnumerable<string> FeedbackNames => _feedback.Keys;

    internal IEnumerable<string> PrecoderNames => _precoders.Keys;

    internal IEnumerable<string> ChannelNames => _channels.Keys;

    /// <summary>Makes a scheme available as the CSI of <c>CSI+PRECODER</c>, in place of any of that name.</summary>
    /// <returns>This catalog.</returns>
    public Catalog AddFeedback(string name, IFeedbackScheme scheme)
    {
        ArgumentNullException.ThrowIfNull(scheme);
        _feedback[PartName(name)] = scheme;
        _added.Add($"feedback {name}");
        return this;
    }

    /// <summary>Makes a precoder available as the PRECODER of <c>CSI+PRECODER</c>, in place of any of that name.</summary>
    /// <returns>This catalog.</returns>
    public Catalog AddPrecoder(string name, IPrecoder precoder)
    {
        ArgumentNullException.ThrowIfNull(precoder);
        _precoders[PartName(name)] = precoder;
        _added.Add($"precoder {name}");
        return this;
    }

    /// <summary>Makes a source available as a value of <c>channel</c>, in place of any of that name.</summary>
    /// <returns>This catalog.</returns>
    public Catalog AddChannel(string name, IChannelSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        _channels[name] = source;
        _added.Add($"channel {name}");
        return this;
    }

    /// <summary>The feedback scheme of a name, such as <c>etype2</c>, to build on or to run outside a simulation.</summary>
    /// <exception cref="InputException">There is no such scheme; <c>perfect</c> and <c>delayed</c> are none.</exception>
    public IFeedbackScheme GetFeedback(string name) => Find(_feedback, name, "feedback", "kind of CSI").Value
        ?? throw new InputException($"feedback: {name} hands over the true channel and is no scheme; name one that sends a report");

    /// <summary>A catalog with the same entries, to which more can be added without changing this one.</summary>
    internal Catalog Copy()
    {
        var copy = new Catalog();
        CopyEntries(_feedback, copy._feedback);
        CopyEntries(_precoders, copy._precoders);
        CopyEntries(_channels, copy._channels);
        copy._added.UnionWith(_added);
        return copy;
    }

    /// <summary>The parts of a simulation that are not built in, such as <c>feedback mine</c>.</summary>
    internal string[] AddedParts(Simulator simulator) =>
    [
        .. simulator.Schemes
            .SelectMany(scheme => (string[])[$"feedback {scheme.Csi}", $"precoder {scheme.Name[(scheme.Csi.Length + 1)..]}"])
            .Append($"channel {simulator.Scenario.Channel}")
            .Where(_added.Contains)
            .Distinct(),
    ];

    internal IChannelSource Channel(string name) => Find(_channels, name, "channel", "channel").Value;

    /// <summary>Looks up <c>CSI+PRECODER</c>. A kind of CSI alone goes with <c>robust</c>.</summary>
    internal Scheme Scheme(string text, string key = "schemes")
    {
        string[] parts = text.Split('+', StringSplitOptions.TrimEntries);
        if (parts is [string alone] && !_precoders.ContainsKey(alone))
        {
            parts = [alone, "robust"];
        }

        if (parts.Length != 2)
        {
            throw new InputException($"{key}: '{text}' is not CSI+PRECODER; write it like phase+robust-gpip");
        }

        (string csi, IFeedbackScheme? feedback) = Find(_feedback, parts[0], key, "kind of CSI");
        (string name, IPrecoder precoder) = Find(_precoders, parts[1], key, "precoder");
        return new Scheme($"{csi}+{name}", csi, feedback, precoder);
    }

    /// <summary>The scheme for a drop given by its paths; by default the paper's.</summary>
    internal Scheme SchemeForPaths(string? text) => Scheme(text ?? "phase+robust-gpip", "scheme");

    /// <summary>The scheme for a channel matrix. A precoder alone means perfect CSI, and the default is WMMSE.</summary>
    internal Scheme SchemeForMatrix(string? text) => Scheme(text is null || _precoders.ContainsKey(text) ? $"perfect+{text ?? "wmmse"}" : text, "scheme");

    private static void CopyEntries<T>(Dictionary<string, T> from, Dictionary<string, T> to)
    {
        foreach ((string name, T entry) in from)
        {
            to[name] = entry;
        }
    }

    private static KeyValuePair<string, T> Find<T>(Dictionary<string, T> entries, string name, string key, string kind) => entries.ContainsKey(name)
        ? entries.First(entry => entries.Comparer.Equals(entry.Key, name))
        : throw new InputException($"{key}: '{name}' is not a known {kind}{Spelling.Suggest(name, entries.Keys)}; use {string.Join(", ", entries.Keys)}");

    private static string PartName(string name) => string.IsNullOrWhiteSpace(name) || name != name.Trim() || name.AsSpan().ContainsAny('+', ',')
        ? throw new ArgumentException("A name must not be empty, hold '+' or ',', or begin or end with a space.", nameof(name))
        : name;
}

/// <summary>A kind of CSI with a precoder.</summary>
/// <param name="Name"><c>CSI+PRECODER</c>.</param>
/// <param name="Csi">The first part of the name.</param>
/// <param name="Feedback">Null for exact CSI: <c>perfect</c> or <c>delayed</c>.</param>
/// <param name="Precoder">The precoder.</param>
internal sealed record Scheme(string Name, string Csi, IFeedbackScheme? Feedback, IPrecoder Precoder)
{
    /// <summary>Whether the base station is handed the true channel of the time of use.</summary>
    public bool IsPerfect => Feedback is null && Csi == "perfect";

    public bool NeedsUplink => Feedback is not (null or IWorksWithoutUplink);

    /// <summary>Whether the result depends on <c>bits</c>.</summary>
    public bool UsesBudget => Feedback is not (null or IIgnoresBudget);

    /// <summary>What this scheme's beliefs depend on at a grid point, besides the uplink estimates.</summary>
    public CsiKey CsiKey(Settings settings) =>
        new(Csi, settings.Feedback, UsesBudget ? settings.Allowance : null, Feedback is IUsesCodebookSettings ? settings.Codebook : null)
        {
            ScoredSubbands = settings.Cell.UserAntennas > 1 ? settings.Codebook.Subbands : null,
            PrecodingSubcarriers = settings.Cell.UserAntennas > 1 && Feedback is null or ITracksLayers ? settings.Precoding.Subcarriers : null,
        };
}
