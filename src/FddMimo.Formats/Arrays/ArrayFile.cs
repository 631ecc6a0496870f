using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace FddMimo.Formats;

/// <summary>
/// A MAT, npy, npz or HDF5 file, or a matrix as text. The content decides the format when reading, and the extension when writing.
/// </summary>
internal sealed partial class ArrayFile
{
    private ArrayFile(string path, string format, List<StoredVariable> variables) => (Path, Format, Variables) = (path, format, variables);

    public string Path { get; }

    /// <summary>A name for people, such as <c>MAT v7.3</c>.</summary>
    public string Format { get; }

    public IReadOnlyList<StoredVariable> Variables { get; }

    /// <summary>What the reader passed over.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>True for MATLAB's files, which cannot end a shape in axes of length 1.</summary>
    public bool DropsLastAxes => Format.StartsWith("MAT", StringComparison.Ordinal);

    public static bool IsArrayFile(string path) => File.Exists(path) && (IsBinary(path) || IsText(path, mayBeReal: false));

    /// <summary>True for the formats that name their variables. <see cref="Open"/> lists those, but parses text whole.</summary>
    public static bool IsBinary(string path) => Recognise(path) is not null;

    /// <summary>Reads the list of variables.</summary>
    /// <param name="path">The file.</param>
    /// <param name="realText">Whether text without complex cells is a matrix too. It could be a table that lacks its header.</param>
    public static ArrayFile Open(string path, bool realText = false)
    {
        if (Recognise(path) is not var (format, list))
        {
            return IsText(path, realText && !HasArrayExtension(path))
                ? OpenText(path)
                : throw InputFile.Error(path, InputFile.Head(path, 1) is []
                    ? "the file is empty; copy or save it again"
                    : "this is not a MAT, npy, npz or HDF5 file or a complex matrix as CSV, or its header is truncated; "
                        + "save it with save -v7 (MATLAB, Octave) or numpy.savez");
        }

        List<StoredVariable> variables = InputFile.Read(path, FileLimits.StreamedBytes, list);
        return format == "npz" && variables.Count == 0
            ? throw InputFile.Error(path, "this zip archive holds no numpy arrays; unpack it, or if it is a workbook save the sheet as CSV")
            : new ArrayFile(path, format, variables);
    }

    /// <summary>Arrays that are at hand, to be read as a file's would be. Messages call them by <paramref name="title"/>.</summary>
    public static ArrayFile InMemory(string title, params IEnumerable<(string Name, NumericArray Array)> arrays) =>
        new(title, "memory", [.. arrays.Select(each => StoredVariable.Of(each.Name, each.Array))]);

    /// <summary>Whether a name ends as those of binary array files do, whatever the file holds.</summary>
    public static bool HasArrayExtension(string path) =>
        System.IO.Path.GetExtension(path).ToUpperInvariant() is ".MAT" or ".NPZ" or ".NPY" or ".H5" or ".HDF5";

    /// <summary>Replaces a <c>.npz</c> or <c>.mat</c> (v5) file with the arrays, or a <c>.npy</c> file with the first. Equal arrays give equal bytes.</summary>
    public static void Write(string path, IReadOnlyList<(string Name, NumericArray Array)> arrays) => AtomicFile.Write(path, Extension(path) switch
    {
        ".npz" => stream => NpyWriter.WriteArchive(stream, arrays),
        ".npy" => stream => NpyWriter.WriteSingle(stream, arrays[0].Array),
        _ => stream => Mat5Writer.Write(path, stream, arrays),
    });

    /// <summary>Refuses, before any work, a path that <see cref="Write"/> could not write.</summary>
    public static void RequireWritable(string path)
    {
        AtomicFile.RequireWritable(path);
        _ = Extension(path);
    }

    public bool Has(string name) => Find(name) is not null;

    /// <summary>The variable of a name. As in MATLAB, a later one replaces an earlier.</summary>
    public StoredVariable? Find(string name) => Variables.LastOrDefault(variable => variable.Name == name);

    /// <summary>Reads a variable, or a part of one named as in MATLAB: <c>s.H</c>, <c>s(2).H</c>, <c>c{3}</c>.</summary>
    public StoredValue Load(string name)
    {
        Match parts = PartsPattern().Match(name);
        StoredVariable variable = Find(name) ?? Find(name.TrimStart('/')) ?? (parts.Success ? Find(parts.Groups["name"].Value) : null)
            ?? throw InputFile.Error(Path, $"there is no variable {InputFile.Show(name)}; the file holds {Contents()}");
        StoredValue value = variable.Value
            ?? InputFile.Read(Path, FileLimits.StreamedBytes, variable.Load, variable.Name.Length == 0 ? null : variable.Name);
        foreach (string step in variable.Name == name ? [] : parts.Groups["step"].Captures.Select(step => step.Value))
        {
            int index = step[0] == '.' ? 0 : int.Parse(step.AsSpan(1, step.IndexOfAny([')', '}']) - 1), CultureInfo.InvariantCulture) - 1;
            value = value switch
            {
                CellArray cells when step[0] == '{' => cells.Elements.ElementAtOrDefault(index),
                StructArray structs when step[0] == '(' || (step[0] == '.' && structs.Shape.All(size => size == 1)) =>
                    structs.Field(step[(step.IndexOf('.', StringComparison.Ordinal) + 1)..], index),
                _ => null,
            } ?? throw InputFile.Error(Path, $"{InputFile.Show(name)} has no part {step}; {Advice(value)}");
        }

        return value;
    }

    /// <summary>Reads a variable, or a part of one, that has to hold numbers.</summary>
    public NumericArray Numeric(string name)
    {
        StoredValue value = Load(name);
        string subject = name.Length == 0 ? "the array" : InputFile.Show(name), kind = Find(name) is { } variable ? $" ({variable.Kind})" : "";
        return value as NumericArray ?? throw InputFile.Error(Path, $"{subject} is not an array of numbers{kind}; {Advice(value)}");
    }

    /// <summary>Reads a variable that has to be one finite real number.</summary>
    public double Scalar(string name) => Numeric(name) is { Re: [double value], Im: null or [0] } && double.IsFinite(value)
        ? value
        : throw InputFile.Error(Path, $"{name} is not one finite real number; save it as a scalar");

    /// <summary>The variables with their shapes, for a message.</summary>
    public string Contents() => InputFile.List(Variables.Select(variable => variable.ToString()));

    private static bool IsText(string path, bool mayBeReal) =>
        CsvMatrix.Starts(TextFile.Decode(InputFile.Head(path, FileLimits.HeaderBytes)), mayBeReal);

    private static ArrayFile OpenText(string path)
    {
        List<string> warnings = [];
        NumericArray matrix = CsvMatrix.Read(path, warnings);
        return new ArrayFile(path, "CSV", [StoredVariable.Of("", matrix)]) { Warnings = warnings };
    }

    private static string Advice(StoredValue value) => value switch
    {
        CellArray cells => $"name one of its {cells.Elements.Length} cells, as in name{{1}}",
        StructArray structs => $"name one of its fields ({InputFile.List(structs.Fields)}), as in name.field or name(1).field",
        _ => "save the data as a plain real or complex array",
    };

    private static string Extension(string path) => System.IO.Path.GetExtension(path).ToLowerInvariant() is (".npz" or ".npy" or ".mat") and string extension
        ? extension
        : throw InputFile.Error(path, "the extension does not say which array format to write; end the name in .npz, .npy or .mat");

    private static (string Format, Func<Stream, List<StoredVariable>> List)? Recognise(string path) => InputFile.Head(path, Mat5Reader.HeaderBytes) switch
    {
        var head when head.AsSpan().StartsWith(NpyReader.Magic) => ("npy", NpyReader.ListSingle),
        [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => ("npz", NpyReader.ListArchive),
        { Length: Mat5Reader.HeaderBytes } and ([.., 0, 1, (byte)'I', (byte)'M'] or [.., 1, 0, (byte)'M', (byte)'I']) => ("MAT v5", Mat5Reader.List),
        { Length: Mat5Reader.HeaderBytes } and ([.., 0, 2, (byte)'I', (byte)'M'] or [.., 2, 0, (byte)'M', (byte)'I']) => RuntimeFeature.IsDynamicCodeSupported
            ? ("MAT v7.3", Mat73Reader.List)
            : Refused(path, "MAT v7.3 cannot be read by the native library; save it with -v7, or use the fddmimo tool"),
        var head when Mat4Reader.Starts(head) => ("MAT v4", Mat4Reader.List),
        var head when head.AsSpan().StartsWith("MATLAB 5.0 MAT-file"u8) || head.AsSpan().StartsWith("MATLAB 7.3 MAT-file"u8) =>
            Refused(path, "the MAT header is truncated or damaged; copy or save the file again"),
        var head when head.AsSpan().StartsWith("# Created by Octave"u8) || head.AsSpan().StartsWith("Octave-1-"u8) =>
            Refused(path, "this is Octave's own format; save it with save -v7"),
        var head when head.AsSpan().StartsWith(Hdf5Reader.Magic) => RuntimeFeature.IsDynamicCodeSupported
            ? ("HDF5", Hdf5Reader.List)
            : Refused(path, "HDF5 cannot be read by the native library; "
                + "load it with h5py and save it with numpy.savez, or use the fddmimo tool"),
        _ => null,
    };

    /// <summary>A format that is recognised, so that opening it can say what to do.</summary>
    private static (string Format, Func<Stream, List<StoredVariable>> List) Refused(string path, string message) => ("", _ => throw InputFile.Error(path, message));

    [GeneratedRegex(@"^(?<name>\w+)(?<step>\{[1-9][0-9]{0,8}\}|(?:\([1-9][0-9]{0,8}\))?\.\w+)+$")]
    private static partial Regex PartsPattern();
}
