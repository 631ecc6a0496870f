using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>The frequency samples that a report's pilots are sent on. Data uses the others.</summary>
/// <param name="Frequencies">The samples in the band.</param>
/// <param name="Stride">Every so many are on the comb, at most <see cref="MaxStride"/>.</param>
/// <param name="First">The first of them, below the stride.</param>
internal readonly record struct Comb(int Frequencies, int Stride, int First)
{
    public const int MaxStride = 4;

    /// <summary>The samples on the comb.</summary>
    public int Count => (Frequencies - First + Stride - 1) / Stride;

    /// <summary>Their share of the band, which is what one pilot costs.</summary>
    public double Share => (double)Count / Frequencies;

    public int Frequency(int index) => First + (index * Stride);

    /// <summary>A copy of a matrix of frequencies × ports, with all but the comb's rows set to zero.</summary>
    public ComplexMatrix Keep(ComplexMatrix values)
    {
        var kept = new ComplexMatrix(values.Rows, values.Columns);
        for (int i = 0; i < Count; i++)
        {
            kept.Row(Frequency(i)).CopyFrom(values.Row(Frequency(i)));
        }

        return kept;
    }
}
