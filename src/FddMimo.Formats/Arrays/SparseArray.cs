namespace FddMimo.Formats;

/// <summary>Fills a dense matrix from the entries of a MATLAB sparse one.</summary>
internal static class SparseArray
{
    /// <param name="shape">Rows and columns.</param>
    /// <param name="places">Each entry's row and column, from 0.</param>
    /// <param name="re">At least one value per entry.</param>
    /// <param name="im">The same, or null.</param>
    public static NumericArray Dense(int[] shape, IEnumerable<(double Row, double Column)> places, double[] re, double[]? im)
    {
        int count = FileLimits.Count(shape);
        if (count > FileLimits.SparseValues)
        {
            throw new InvalidDataException($"a sparse matrix of {NumericArray.Describe(shape)} is above the limit of {FileLimits.SparseValues} values; save it as a full one");
        }

        var dense = new NumericArray(shape, new double[count], im is null ? null : new double[count]);
        foreach ((int entry, (double row, double column)) in places.Index())
        {
            if (!(row >= 0 && row < shape[0] && column >= 0 && column < shape[1]) || entry >= re.Length || entry >= im?.Length)
            {
                throw new InvalidDataException("an entry of a sparse matrix lies outside it or has no value");
            }

            int at = ((int)row * shape[1]) + (int)column;
            dense.Re[at] = re[entry];
            dense.Im?[at] = im![entry];
        }

        return dense;
    }
}
