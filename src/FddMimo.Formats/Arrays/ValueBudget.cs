namespace FddMimo.Formats;

/// <summary>Holds one variable, with everything nested in it, to the limits. Asked before each part is allocated.</summary>
internal sealed class ValueBudget
{
    private long _numbers;
    private long _cells;

    /// <summary>The number of values in a shape.</summary>
    public int Numbers(int[] shape)
    {
        int count = FileLimits.Count(shape);
        _numbers += count;
        return _numbers <= FileLimits.Values ? count : throw new InvalidDataException($"its parts together are above the limit of {FileLimits.Values} values in one variable");
    }

    /// <summary>The number of parts in a cell or struct array that lies <paramref name="depth"/> levels down.</summary>
    public int Cells(int[] shape, int fields, int depth)
    {
        long count = (long)FileLimits.Count(shape) * fields;
        _cells += count;
        return depth >= FileLimits.Nesting ? throw new InvalidDataException($"cells and structs are nested deeper than the limit of {FileLimits.Nesting}")
            : _cells > FileLimits.Cells ? throw new InvalidDataException($"its cells and fields are above the limit of {FileLimits.Cells} in one variable")
            : (int)count;
    }
}
