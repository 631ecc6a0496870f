using FddMimo.Numerics;

namespace FddMimo.Formats;

/// <summary>What an axis of an array of channels or pilots runs over.</summary>
internal enum Axis
{
    Users,
    Antennas,

    /// <summary>Realisations of a channel, or snapshots of a pilot.</summary>
    Repeats,
}

/// <summary>An array whose axes have been named, by default or by <c>--axes</c>. Axes of one name merge, the later running faster.</summary>
internal sealed class AxisLayout
{
    private static readonly (Axis Axis, string[] Names)[] Synonyms =
    [
        (Axis.Users, ["user", "ue", "userantenna", "ueantenna", "receiver", "k", "u"]),
        (Axis.Antennas, ["antenna", "antennae", "ant", "port", "bs", "bsantenna", "element", "n", "m", "a"]),
        (Axis.Repeats, ["realisation", "realization", "snapshot", "frequency", "frequencies", "freq", "subcarrier", "subband", "time", "sample", "drop", "batch", "pilot", "symbol", "r", "s", "t", "f"]),
    ];

    private readonly string _path;
    private readonly NumericArray _array;
    private readonly Axis[] _axes;

    private AxisLayout(string path, NumericArray array, Axis[] axes) => (_path, _array, _axes) = (path, array, axes);

    /// <summary>The variable to read: the one asked for, the usual one, or the file's only array. Scalars beside it do not count.</summary>
    public static string? Pick(ArrayFile file, string? variable, string usual) =>
        file.Variables is [{ Name: "" }] ? ""
        : variable ?? (file.Has(usual) ? usual : null)
            ?? (file.Variables.Where(other => other.IsNumeric && other.Shape.Any(size => size > 1)).ToArray() is [var only] ? only.Name : null)
            ?? (file.Variables is [var single] ? single.Name : null);

    /// <summary>Reads a variable and names its axes.</summary>
    /// <param name="path">An array file.</param>
    /// <param name="variable">Null for the usual name.</param>
    /// <param name="axes">The names in the file's order, separated by commas; null for the default.</param>
    /// <param name="kind">The defaults and the words of this kind of array.</param>
    public static AxisLayout Read(string path, string? variable, string? axes, AxisDefaults kind)
    {
        var file = ArrayFile.Open(path);
        string name = Pick(file, variable, kind.Variable)
            ?? throw InputFile.Error(path, $"there is no variable {kind.Variable}; pick one with --variable from {file.Contents()}");
        NumericArray array = ComplexBlocks.Read(file, name);
        int rank = array.Shape.Length;
        InputException Error(string cause)
        {
            IEnumerable<Axis> example = kind.ForShape(array.Shape) ?? [.. Enumerable.Repeat(Axis.Users, rank - 2), Axis.Antennas, Axis.Repeats];
            string Word(Axis axis) => axis == Axis.Repeats ? kind.Repeats : axis == Axis.Users ? "users" : "antennas";
            return InputFile.Error(path, $"{ComplexBlocks.Subject(name, array)}, {cause}; name each axis in the file's order as users, antennas or {kind.Repeats} "
                + $"(a repeated name merges axes), for example --axes {string.Join(',', example.Select(Word))}");
        }

        Axis[] named = axes is null
            ? kind.ForShape(array.Shape) ?? throw Error($"and {rank} axes have no default order")
            : [.. axes.Split(',', StringSplitOptions.TrimEntries).Select(word => Parse(word, kind.Transmitter) ?? throw Error($"and {InputFile.Show(word)} in --axes is not a known name"))];

        // MATLAB drops axes of length 1 from the end, and gives a vector two axes.
        int[] shape = named.Length == 1 && array.Shape.Count(size => size > 1) <= 1 ? [array.Re.Length]
            : named.Length > rank && file.Format.StartsWith("MAT", StringComparison.Ordinal) ? [.. array.Shape, .. Enumerable.Repeat(1, named.Length - rank)]
            : array.Shape;
        return named.Length != shape.Length ? throw Error($"but --axes names {named.Length} {(named.Length == 1 ? "axis" : "axes")}")
            : !named.Contains(Axis.Antennas) ? throw Error("but --axes does not say which axis is the antennas")
            : new AxisLayout(path, new NumericArray(shape, array.Re, array.Im), named);
    }

    /// <summary>A matrix for each index of <paramref name="blocks"/>, each <paramref name="rows"/> × antennas.</summary>
    public ComplexMatrix[] Matrices(Axis blocks, Axis rows) =>
        ComplexBlocks.Split(_path, _array.Permuted([.. Of(blocks), .. Of(rows), .. Of(Axis.Antennas)]), Size(rows), Size(Axis.Antennas));

    private static Axis? Parse(string word, Axis transmitter)
    {
        string key = string.Concat(word.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));
        bool Is(string name) => key == name || (name.Length > 1 && key == name + "s");

        return Is("tx") || Is("txantenna") ? transmitter
            : Is("rx") || Is("rxantenna") ? (transmitter == Axis.Users ? Axis.Antennas : Axis.Users)
            : Synonyms.Where(entry => entry.Names.Any(Is)).Select(entry => (Axis?)entry.Axis).FirstOrDefault();
    }

    private IEnumerable<int> Of(Axis axis) => Enumerable.Range(0, _axes.Length).Where(index => _axes[index] == axis);

    private int Size(Axis axis) => Of(axis).Aggregate(1, (size, index) => size * _array.Shape[index]);
}

/// <summary>How one kind of array is read when the user says nothing.</summary>
/// <param name="Variable">Its usual name.</param>
/// <param name="Repeats">Its word for <see cref="Axis.Repeats"/>.</param>
/// <param name="Transmitter">The axis that <c>tx</c> names; <c>rx</c> names the other end.</param>
/// <param name="ForShape">The axes of a shape; null only above three axes.</param>
internal sealed record AxisDefaults(string Variable, string Repeats, Axis Transmitter, Func<int[], Axis[]?> ForShape);
