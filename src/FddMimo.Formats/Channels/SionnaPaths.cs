namespace FddMimo.Formats;

/// <summary>
/// Sionna's impulse response: <c>a</c>, [batch ×] rx × rx_ant × tx × tx_ant × paths [× time], and <c>tau</c>, with or without the
/// antennas' axes and without time. The base stations are the end with more antennas, and each antenna at the other is a user.
/// </summary>
internal sealed class SionnaPaths
{
    public const string Delays = "tau";

    private readonly int _stationAxis;
    private readonly int _station;

    /// <param name="file">One for which <see cref="Coefficients"/> is not null.</param>
    /// <param name="name">What that gave.</param>
    /// <param name="kind">The words for channels.</param>
    /// <param name="wanted">A base station, such as <c>tx2</c>; null for the first.</param>
    public SionnaPaths(ArrayFile file, string name, AxisDefaults kind, string? wanted)
    {
        int[] shape = ComplexVariables.Shape(file, name);
        bool isReal = file.Find(name)?.Kind == StoredVariable.Real;
        bool hasBatch = file.Find(Delays)!.Shape.Length is 4 or 6;
        int linkAxes = hasBatch ? 6 : 5;
        bool partsFirst = isReal && shape is [2, ..] && shape.Length > linkAxes;
        bool partsLast = isReal && !partsFirst && shape is [.., 2] && shape.Length > linkAxes;
        int[] joined = shape[(partsFirst ? 1 : 0)..^(partsLast ? 1 : 0)];
        if (joined.Length != linkAxes && joined.Length != linkAxes + 1)
        {
            throw InputFile.Error(
                file.Path, $"a is {NumericArray.Describe(shape)} and tau {NumericArray.Describe(file.Find(Delays)!.Shape)}, "
                + "which are not Sionna's shapes; name the axes of a, as in --axes rx,rx_ant,tx,tx_ant,paths,time");
        }

        int rx = hasBatch ? 1 : 0;
        bool hasTime = joined.Length > linkAxes;
        bool NamesEnd(string end) => wanted?.StartsWith(end, StringComparison.OrdinalIgnoreCase) ?? false;

        bool isUplink = NamesEnd("rx") || (!NamesEnd("tx") && joined[rx + 1] > joined[rx + 3]);
        string?[] words =
        [
            partsFirst ? "parts" : null,
            hasBatch ? "batch" : null,
            isUplink ? "antennas,antennas,users,users,paths" : "users,users,antennas,antennas,paths",
            hasTime ? "time" : null,
            partsLast ? "parts" : null,
        ];
        Layout = AxisLayout.Read(file, name, string.Join(',', words.OfType<string>()), kind);

        // Paths.a is a pair of real tensors without time. Only cir() applies the carrier term.
        LacksCarrierTerm = partsFirst && !hasTime;
        _stationAxis = isUplink ? rx : rx + 2;
        string[] names =
            [.. Enumerable.Range(1, Math.Min(joined[_stationAxis], FileLimits.BaseStations)).Select(n => (isUplink ? "rx" : "tx") + n)];
        BaseStations = names;
        _station = wanted is null ? 0 : Array.FindIndex(names, each => RayScene.Matches(each, wanted));
        BaseStation = _station >= 0 ? names[_station] : throw RayScene.NoSuchBaseStation(file.Path, wanted!, names);
        Remark = $", as Sionna's {(LacksCarrierTerm ? "Paths.a, given the carrier term" : "impulse response")}"
            + (isUplink ? " in the uplink direction" : "");
    }

    /// <summary>With every base station still in it.</summary>
    public AxisLayout Layout { get; }

    public bool LacksCarrierTerm { get; }

    public string BaseStation { get; }

    public IReadOnlyList<string> BaseStations { get; }

    /// <summary>How the file was taken, to follow its axes in a sentence.</summary>
    public string Remark { get; }

    /// <summary>The name of <c>a</c>, or of its two parts, if the file has both it and <c>tau</c>; else null.</summary>
    /// <remarks>An array of up to three axes is a channel matrix, whatever its name.</remarks>
    public static string? Coefficients(ArrayFile file) =>
        file.Has(Delays) && ComplexVariables.Find(file, "a") is string name && ComplexVariables.Shape(file, name).Length > 3 ? name : null;

    /// <summary>The chosen base station's share of the coefficients or of their delays.</summary>
    public AxisLayout OfBaseStation(AxisLayout all) => all with
    {
        Array = all.Array.Slice(_stationAxis, _station),
        Axes = [.. all.Axes[.._stationAxis], .. all.Axes[(_stationAxis + 1)..]],
    };
}
