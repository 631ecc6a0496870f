using System.Diagnostics.CodeAnalysis;

namespace FddMimo.Numerics;

/// <summary>Arrays that a workspace keeps between calls.</summary>
internal static class Buffers
{
    /// <summary>The first <paramref name="length"/> entries of the array, which is replaced if it is too short. Their values are stale.</summary>
    public static Span<T> Take<T>([NotNull] ref T[]? array, int length)
    {
        if (array is null || array.Length < length)
        {
            array = new T[length];
        }

        return array.AsSpan(0, length);
    }
}
