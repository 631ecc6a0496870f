namespace FddMimo.Formats;

/// <summary>The content of a variable in an array file.</summary>
internal abstract class StoredValue(int[] shape)
{
    /// <summary>The length of each axis; none for a numpy scalar.</summary>
    public int[] Shape { get; } = shape;
}

/// <summary>A MATLAB cell array, with its elements in MATLAB's column-major order.</summary>
internal sealed class CellArray(int[] shape, StoredValue[] elements) : StoredValue(shape)
{
    public StoredValue[] Elements { get; } = elements;
}

/// <summary>A MATLAB struct array. <paramref name="values"/> holds all fields of the first element, then of the next.</summary>
internal sealed class StructArray(int[] shape, string[] fields, StoredValue[] values) : StoredValue(shape)
{
    public string[] Fields { get; } = fields;

    /// <summary>A field of an element, counted in column-major order; null if there is none.</summary>
    public StoredValue? Field(string name, int element = 0) =>
        Array.IndexOf(Fields, name) is >= 0 and int field && element < values.Length / Fields.Length ? values[(element * Fields.Length) + field] : null;
}

/// <summary>Text, an object or anything else that holds no numbers to use.</summary>
internal sealed class OtherValue(int[] shape) : StoredValue(shape);
