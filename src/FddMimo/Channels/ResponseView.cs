using FddMimo.Numerics;

namespace FddMimo.Channels;

/// <summary>Where one antenna's response goes: h[f, port] is Matrix[FirstRow + f × RowStep, FirstColumn + port].</summary>
/// <remarks>The first column is a multiple of <see cref="ComplexMatrix.Lanes"/>, and a row's last vector may be filled with zeros.</remarks>
internal readonly record struct ResponseView(ComplexMatrix Matrix, int FirstRow = 0, int RowStep = 1, int FirstColumn = 0)
{
    public int RowOf(int frequency) => FirstRow + (frequency * RowStep);
}
