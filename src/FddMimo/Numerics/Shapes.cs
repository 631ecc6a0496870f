using System.Runtime.CompilerServices;

namespace FddMimo.Numerics;

/// <summary>The check that stands between mismatched operands and the kernels' unchecked loads.</summary>
internal static class Shapes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Require(bool agree)
    {
        if (!agree)
        {
            Throw();
        }
    }

    private static void Throw() => throw new ArgumentException("The shapes of the operands do not agree.");
}
