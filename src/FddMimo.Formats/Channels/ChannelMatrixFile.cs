using FddMimo.Channels;
using FddMimo.Feedback;
using FddMimo.Simulation;

namespace FddMimo.Formats;

/// <summary>
/// Downlink channels without an uplink, with y = H F s: a matrix <c>H</c> with or without axes of frequencies and realisations,
/// or an impulse response with its delays.
/// </summary>
internal sealed class ChannelMatrixFile
{
    private const string NoInterference =
        $"{ResponsePairFile.InterferenceGain} is passed over, so the rates are those of an isolated cell; "
        + "only simulate reads it, from a whole response pair";

    private readonly AxisLayout _layout;

    private ChannelMatrixFile(AxisLayout layout, DownlinkSource source)
    {
        _layout = layout;
        Source = source;
    }

    public DownlinkSource Source { get; }

    /// <summary>The axes as they were understood, such as <c>H is users x antennas (4 x 16)</c>.</summary>
    public string Origin => _layout.Description + Remark + ChannelFile.Choice(BaseStation, BaseStations);

    /// <summary>Null unless the file has Sionna's axis of base stations.</summary>
    public string? BaseStation { get; private init; }

    public IReadOnlyList<string> BaseStations { get; private init; } = [];

    /// <summary>Whether an axis was named as one of realisations, even if it has the length 1.</summary>
    public bool HasRealisations => _layout.Has(Axis.Repeats);

    /// <inheritdoc cref="AxisLayout.RealWarning"/>
    public string? RealWarning => _layout.RealWarning();

    /// <summary>What the file holds and the channels leave out.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    private string Remark { get; init; } = "";

    /// <summary>The variable that would be read with no options; null if there is none.</summary>
    public static string? Variable(ArrayFile file) =>
        ComplexVariables.Find(file, "H") ?? SionnaPaths.Coefficients(file) ?? ComplexVariables.Pick(file, null, ResponsePairFile.Downlink);

    /// <summary>Reads the channels.</summary>
    /// <param name="file">An array file.</param>
    /// <param name="choice">Which array, and its axes.</param>
    /// <param name="scenario">With <c>subcarriers</c> above 1, a third axis is frequency by default. It may name a base station.</param>
    /// <param name="frequenciesApart">Takes each frequency as a realisation of its own, and passes over the file's scalars.</param>
    public static ChannelMatrixFile Read(ArrayFile file, ArrayChoice choice, Scenario scenario, bool frequenciesApart = false)
    {
        string name = (choice.Variable is null ? Variable(file) : ComplexVariables.Pick(file, choice.Variable))
            ?? throw InputFile.Error(file.Path, $"there is no variable H; pick one with --variable from {file.Contents()}");
        var kind = new AxisDefaults("realisations", Axis.Antennas, shape => DefaultAxes(file, name, shape, scenario));
        bool isSionnas = name == SionnaPaths.Coefficients(file);
        SionnaPaths? sionna = isSionnas && choice.Axes is null ? new SionnaPaths(file, name, kind, scenario.Text("base_station")) : null;
        if (sionna is null && scenario.Text("base_station") is string wanted)
        {
            throw ChannelFile.NoBaseStations(file.Path, wanted);
        }

        AxisLayout layout = sionna?.Layout ?? AxisLayout.Read(file, name, choice.Axes, kind);
        string? delaysName = choice.Delays ?? (isSionnas && layout.Has(Axis.Paths) ? SionnaPaths.Delays : null);
        AxisLayout? delays = delaysName is null ? null : PathDelays.Read(file, delaysName, layout);
        string remark = sionna?.Remark ?? "";
        if (sionna is not null)
        {
            layout = sionna.OfBaseStation(layout);
            delays = sionna.OfBaseStation(delays!);
        }

        if (frequenciesApart && layout.Size(Axis.Frequencies) > 1)
        {
            remark += ", each frequency taken as a realisation";
        }

        if (choice.Axes is null && layout.Axes is [Axis.Users, Axis.Users, ..] && layout.Array.Shape[1] > 1)
        {
            remark += ", each user antenna taken as a user";
        }

        layout = frequenciesApart ? layout with { Apart = true } : layout;
        StoredDownlinks stored = Store(file.Path, layout.AsUsed(), delays) with { LacksCarrierTerm = sionna?.LacksCarrierTerm ?? false };
        bool hasFacts = !frequenciesApart || delays is not null;
        ResponsePairFacts facts = hasFacts ? FileScalars.Facts(file, stored.Ports, stored.Subcarriers ?? 1) : new();
        return new ChannelMatrixFile(layout, new DownlinkSource(stored, facts, hasFacts ? RecordingOf(file, layout) : null))
        {
            BaseStation = sionna?.BaseStation,
            BaseStations = sionna?.BaseStations ?? [],
            Warnings = file.Has(ResponsePairFile.InterferenceGain) ? [.. file.Warnings, NoInterference] : file.Warnings,
            Remark = remark + (layout.Has(Axis.Paths) && delays is null ? ", summed at the carrier" : ""),
        };
    }

    /// <summary>
    /// Reads the channels for <c>precode</c>. Perfect CSI and <c>dft</c> need no band, so they take each frequency on its own
    /// unless the settings speak of one.
    /// </summary>
    public static ChannelMatrixFile ForScheme(ArrayFile file, ArrayChoice choice, Scenario scenario, Scheme scheme)
    {
        bool needsBand =
            scheme.Feedback is not (null or DftFeedback) || FileScalars.AsksForBand(scenario) || scenario.Has("precoding_subcarriers");
        return Read(file, choice, scenario, frequenciesApart: !needsBand);
    }

    /// <summary>Puts what was computed realisation by realisation, and in each frequency by frequency, into the file's order.</summary>
    public IEnumerable<T> InFileOrder<T>(IReadOnlyList<T> solves)
    {
        AxisLayout used = _layout.AsUsed();
        if (!used.Has(Axis.Frequencies))
        {
            return solves;
        }

        int[] axes = [.. used.Of(Axis.Repeats), .. used.Of(Axis.Frequencies)];
        var places = new NumericArray([.. axes.Select(axis => used.Array.Shape[axis])], [.. solves.Select((_, index) => (double)index)]);
        return places.Permuted([.. axes.Order().Select(axis => Array.IndexOf(axes, axis))]).Re.Select(index => solves[(int)index]);
    }

    private static Axis[]? DefaultAxes(ArrayFile file, string name, int[] shape, Scenario scenario)
    {
        bool asksForBand = FileScalars.AsksForBand(scenario);
        bool isDescribed =
            name == ComplexVariables.Find(file, ResponsePairFile.Downlink) || FileScalars.HasBand(file) || FileScalars.HasClock(file);
        if (isDescribed && ResponsePairFile.Axes(file, shape) is Axis[] announced
            && (!asksForBand || announced.Contains(Axis.Frequencies)))
        {
            return announced;
        }

        return shape.Length switch
        {
            < 2 => [Axis.Antennas],
            2 => [Axis.Users, Axis.Antennas],
            3 => [Axis.Users, Axis.Antennas, asksForBand ? Axis.Frequencies : Axis.Repeats],
            4 when asksForBand => [Axis.Users, Axis.Antennas, Axis.Frequencies, Axis.Repeats],
            _ => null,
        };
    }

    /// <summary>The realisations are instants if the file gives their period and only their last axis is longer than 1.</summary>
    private static Recording? RecordingOf(ArrayFile file, AxisLayout layout)
    {
        int instants = layout.Of(Axis.Repeats).Select(axis => layout.Array.Shape[axis]).LastOrDefault(1);
        return instants > 1 && instants == layout.Size(Axis.Repeats) && FileScalars.SamplePeriodMs(file) is double periodMs
            ? new Recording(periodMs, instants)
            : null;
    }

    private static StoredDownlinks Store(string path, AxisLayout layout, AxisLayout? delays)
    {
        if (delays is not null && layout.Has(Axis.Frequencies))
        {
            throw InputFile.Error(
                path, "with delays the frequencies follow from subcarriers, so no axis can be one of frequencies; leave one out");
        }

        int realisations = layout.Size(Axis.Repeats);
        int users = layout.Size(Axis.Users);
        int ports = layout.Size(Axis.Antennas);
        ComplexBlocks.RequireFewVectors(path, layout.Array.Re.Length / ports);
        if (delays is not null)
        {
            Axis[] order = [Axis.Repeats, Axis.Users, Axis.Paths, Axis.Antennas];
            return PathDelays.Store(layout.Ordered(order), delays.Ordered(order), realisations, users, ports);
        }

        NumericArray values = layout.SummedOverPaths(Axis.Repeats, Axis.Users, Axis.Frequencies, Axis.Antennas);
        return new StoredDownlinks(realisations, users, layout.Size(Axis.Frequencies), ports, values.Re, values.Im);
    }
}
