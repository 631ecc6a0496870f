using System.Buffers.Binary;
using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace FddMimo.Formats;

/// <summary>
/// Reads MAT v7.3, an HDF5 file whose datasets have MATLAB's axes reversed. This is the only user of PureHDF, which
/// needs a just-in-time compiler.
/// </summary>
internal sealed class Mat73Reader(NativeFile file, long fileBytes)
{
    private readonly ValueBudget _budget = new();

    public static List<StoredVariable> List(Stream stream) => Within(stream, file =>
    {
        var variables = new List<StoredVariable>();
        foreach (IH5Object item in file.Children().Where(item => !item.Name.StartsWith('#')))
        {
            string name = item.Name;
            FileLimits.Add(variables, new StoredVariable(name, Kind(item), Shape(item), again => Within(again, opened => new Mat73Reader(opened, again.Length).Read(opened.Get(name), 0))));
        }

        return variables;
    });

    private static T Within<T>(Stream stream, Func<NativeFile, T> read)
    {
        RequireWhole(stream);
        try
        {
            using NativeFile file = H5File.Open(stream, leaveOpen: true);
            return read(file);
        }
        catch (Exception error) when (error is not (InvalidDataException or IOException))
        {
            // PureHDF reports damage with exceptions of many types, plain Exception among them.
            throw new InvalidDataException($"the HDF5 content is truncated or cannot be read ({error.GetBaseException().Message.TrimEnd('.')})", error);
        }
    }

    /// <summary>Compares the file's length with the one in the HDF5 superblock, which follows MATLAB's 512 bytes. PureHDF does not.</summary>
    private static void RequireWhole(Stream stream)
    {
        stream.Position = 512;
        byte[] superblock = InputFile.Bytes(stream, 52);
        (int addressBytes, int endAt) = superblock[8] switch { 0 => (superblock[13], 40), 1 => (superblock[13], 44), _ => (superblock[9], 28) };
        if (addressBytes == 8 && BinaryPrimitives.ReadUInt64LittleEndian(superblock.AsSpan(endAt)) > (ulong)stream.Length)
        {
            throw new EndOfStreamException();
        }

        stream.Position = 0;
    }

    private static string? Class(IH5Object item) => item.AttributeExists("MATLAB_class") ? item.Attribute("MATLAB_class").Read<string>().TrimEnd('\0') : null;

    private static bool IsEmpty(IH5Object item) => item.AttributeExists("MATLAB_empty");

    private static string Kind(IH5Object item) => (Class(item), item) switch
    {
        (_, IH5Group) when item.AttributeExists("MATLAB_sparse") => "sparse, in v7.3",
        ("struct" or null, IH5Group) or ("struct", IH5Dataset) => StoredVariable.Struct,
        ("cell", IH5Dataset) => StoredVariable.Cell,
        ("char", _) => StoredVariable.Text,
        (null or "double" or "single" or "logical" or "canonical empty" or "int8" or "int16" or "int32" or "int64" or "uint8" or "uint16" or "uint32" or "uint64", IH5Dataset data) => data.Type.Class switch
        {
            H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint => StoredVariable.Real,
            H5DataTypeClass.Compound => StoredVariable.Complex,
            _ => "object",
        },
        _ => "object",
    };

    private static int[] Shape(IH5Object item)
    {
        // An empty array stores its shape in place of its values.
        IEnumerable<ulong> sizes = item switch
        {
            IH5Dataset { Space.Dimensions: [<= FileLimits.Dimensions] } data when IsEmpty(data) => data.Read<ulong[]>(),
            IH5Dataset data => data.Space.Dimensions.Reverse(),
            IH5Group group when ElementLinks(group) is [IH5Dataset first, ..] => first.Space.Dimensions.Reverse(),
            _ => [1, 1],
        };
        return [.. sizes.Select(size => (int)Math.Min(size, int.MaxValue))];
    }

    /// <summary>The fields of a struct array, each a table of links to its elements' values; none for a single struct.</summary>
    private static IH5Dataset[] ElementLinks(IH5Group group) =>
        [.. group.Children().OfType<IH5Dataset>().Where(field => field.Type.Class == H5DataTypeClass.Reference && Class(field) is null)];

    private static NumberType Number(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FloatingPoint => new('f', type.Size, IsBigEndian(type)),
        H5DataTypeClass.FixedPoint => new(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size, IsBigEndian(type)),
        _ => default,
    };

    /// <summary>PureHDF knows a type's byte order, but neither converts it nor makes it public.</summary>
    private static bool IsBigEndian(IH5DataType type)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        static object? Property(object? owner, string name) => owner?.GetType().GetProperty(name, Any)?.GetValue(owner);

        return Property(Property(type.GetType().GetField("_dataType", Any)?.GetValue(type), "BitField"), "ByteOrder")?.ToString() switch
        {
            "LittleEndian" => false,
            "BigEndian" => true,
            _ => throw new InvalidDataException("the byte order of the values is unknown"),
        };
    }

    private StoredValue Read(IH5Object item, int depth)
    {
        int[] shape = Shape(item);
        switch (Kind(item), item)
        {
            case (StoredVariable.Real or StoredVariable.Complex, IH5Dataset data):
                int count = _budget.Numbers(shape);
                return count == 0 ? new NumericArray(shape, []) : ReadNumbers(data, shape, count);
            case (StoredVariable.Cell, IH5Dataset cells):
                return new CellArray(shape, _budget.Cells(shape, 1, depth) == 0 ? [] : Follow(cells, depth));
            case (StoredVariable.Struct, IH5Group group) when ElementLinks(group) is { Length: > 0 } links:
                int parts = _budget.Cells(shape, links.Length, depth);
                StoredValue[][] fields = [.. links.Select(link => Shape(link).SequenceEqual(shape) ? Follow(link, depth) : throw new InvalidDataException("a struct array's fields differ in shape"))];
                return new StructArray(shape, [.. links.Select(link => link.Name)], [.. Enumerable.Range(0, parts).Select(part => fields[part % links.Length][part / links.Length])]);
            case (StoredVariable.Struct, IH5Group group):
                IH5Object[] members = [.. group.Children()];
                _ = _budget.Cells(shape, members.Length, depth);
                return new StructArray(shape, [.. members.Select(member => member.Name)], [.. members.Select(member => Read(member, depth + 1))]);
            default:
                return new OtherValue(shape);
        }
    }

    private StoredValue[] Follow(IH5Dataset links, int depth) => [.. links.Read<NativeObjectReference1[]>().Select(link => Read(file.Get(link), depth + 1))];

    private NumericArray ReadNumbers(IH5Dataset data, int[] shape, int count)
    {
        bool complex = data.Type.Class == H5DataTypeClass.Compound;
        NumberType type = !complex ? Number(data.Type)
            : data.Type.Compound.Members is [{ Name: "real" or "r", Offset: 0 } re, { Name: "imag" or "i" } im] && Number(re.Type) == Number(im.Type) && im.Offset == re.Type.Size ? Number(re.Type)
            : default;
        long bytes = (long)count * data.Type.Size;
        if (!type.IsKnown || data.Type.Size != type.Bytes * (complex ? 2 : 1) || IsEmpty(data))
        {
            throw new InvalidDataException("the values are stored in a type that MATLAB does not write");
        }

        if (bytes > Math.Min(Array.MaxLength, fileBytes * FileLimits.PackingRatio))
        {
            throw new InvalidDataException($"{NumericArray.Describe(shape)} values are more than the file can hold, or above the limit of 2 GiB for a v7.3 variable");
        }

        using var raw = new MemoryStream(data.Read<byte[]>());
        (double[] real, double[]? imaginary) = complex ? type.ReadPairs(raw, count) : (type.Read(raw, count), null);
        return NumericArray.FromColumnMajor(shape, real, imaginary);
    }
}
