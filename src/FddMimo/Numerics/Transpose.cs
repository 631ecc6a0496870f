using System.Runtime.CompilerServices;

namespace FddMimo.Numerics;

/// <summary>The transpose of a complex matrix.</summary>
internal static class Transpose
{
    /// <summary>Writes the transpose, conjugated on request, to a destination that already has its shape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Into(ComplexMatrix source, bool conjugate, ComplexMatrix destination)
    {
        Shapes.Require(destination.Rows == source.Columns && destination.Columns == source.Rows && source != destination);
        double sign = conjugate ? -1 : 1;
        nint from = source.Plane, to = destination.Plane, columns = source.Columns;
        for (int row = 0; row < source.Rows; row++)
        {
            ref double input = ref Unsafe.Add(ref source.Origin, row * 2 * from);
            ref double output = ref Unsafe.Add(ref destination.Origin, row);
            for (nint column = 0, at = 0; column < columns; column++, at += 2 * to)
            {
                Unsafe.Add(ref output, at) = Unsafe.Add(ref input, column);
                Unsafe.Add(ref output, at + to) = sign * Unsafe.Add(ref input, column + from);
            }
        }
    }
}
