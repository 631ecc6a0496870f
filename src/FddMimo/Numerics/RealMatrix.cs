using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FddMimo.Numerics;

/// <summary>
/// A dense matrix of doubles. Rows are padded with zeros to a whole number of SIMD vectors, as in <see cref="ComplexMatrix"/>.
/// </summary>
internal sealed class RealMatrix
{
    private const int Lanes = ComplexMatrix.Lanes;

    private double[] _data = [];
    private int _origin;

    /// <summary>Creates a matrix of zeros.</summary>
    public RealMatrix(int rows = 0, int columns = 0) => Reset(rows, columns);

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>Doubles from one row to the next.</summary>
    private int Stride { get; set; }

    private ref double Origin => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_data), _origin);

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Row(row)[column];
    }

    /// <summary>Becomes a matrix of zeros of the given shape, allocating only if it has never been this large.</summary>
    public unsafe RealMatrix Reset(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        Stride = ComplexMatrix.Padded(columns);
        int size = checked((rows * Stride) + Lanes);
        if (size > _data.Length)
        {
            _data = new double[size];
        }
        else
        {
            _data.AsSpan(0, size).Clear();
        }

        // Rows start on a cache line until the collector moves the array. That costs time, but changes no result.
        _origin = (int)(-(long)Unsafe.AsPointer(ref _data[0]) / sizeof(double) & (Lanes - 1));
        return this;
    }

    public RealMatrix ResetToIdentity(int size)
    {
        Reset(size, size);
        for (int i = 0; i < size; i++)
        {
            this[i, i] = 1;
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => MemoryMarshal.CreateSpan(ref Start(row), Columns);

    /// <summary>A row with its padding, which must be left zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> PaddedRow(int row) => MemoryMarshal.CreateSpan(ref Start(row), Stride);

    /// <summary>Drops the rows from <paramref name="rows"/> on.</summary>
    public RealMatrix Truncate(int rows)
    {
        Shapes.Require((uint)rows <= (uint)Rows);
        Rows = rows;
        return this;
    }

    /// <param name="reuse">Another matrix, to hold the result.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RealMatrix Transposed(RealMatrix? reuse = null)
    {
        RealMatrix transposed = (reuse ?? new RealMatrix()).Reset(Columns, Rows);
        for (int column = 0; column < Columns; column++)
        {
            CopyColumn(column, 1, transposed.Row(column));
        }

        return transposed;
    }

    /// <summary>Writes a factor times the first entries of a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyColumn(int column, double factor, Span<double> destination)
    {
        Shapes.Require((uint)column < (uint)Columns && destination.Length <= Rows);
        ref double top = ref Unsafe.Add(ref Origin, column);
        nint stride = Stride;
        for (int row = 0; row < destination.Length; row++)
        {
            destination[row] = factor * Unsafe.Add(ref top, row * stride);
        }
    }

    /// <summary>Adds Σ weights[k] · source row k, over as many rows as there are weights, to one row of this matrix.</summary>
    /// <remarks>The source may be this matrix, if the row is not among those that are summed.</remarks>
    public void AddCombination(int row, ReadOnlySpan<double> weights, RealMatrix source)
    {
        Shapes.Require(weights.Length <= source.Rows && source.Columns == Columns);
        Accumulate(weights, ref source.Origin, Stride, ref Start(row));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Start(int row)
    {
        Shapes.Require((uint)row < (uint)Rows);
        return ref Unsafe.Add(ref Origin, row * Stride);
    }

    /// <summary>sum[n] += Σ weights[k] · rows[k · stride + n] for n below the stride, which is a whole number of vectors.</summary>
    private static void Accumulate(ReadOnlySpan<double> weights, ref double rows, int stride, ref double sum)
    {
        if (Simd.Has512)
        {
            Accumulate<Simd512, Vector512<double>>(weights, ref rows, stride, ref sum);
        }
        else if (Simd.Has256)
        {
            Accumulate<Simd256, Vector256<double>>(weights, ref rows, stride, ref sum);
        }
        else
        {
            Accumulate<Simd128, Vector128<double>>(weights, ref rows, stride, ref sum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate<TSimd, TVector>(ReadOnlySpan<double> weights, ref double rows, nint stride, ref double sum)
        where TSimd : ISimd<TVector>
        where TVector : struct
    {
        // Four sums at a time hide the latency of each. Past the end of the row, the last vector is computed again.
        nint last = stride - TSimd.Count;
        for (nint at0 = 0; at0 < stride; at0 += 4 * TSimd.Count)
        {
            nint at1 = Math.Min(at0 + TSimd.Count, last);
            nint at2 = Math.Min(at1 + TSimd.Count, last);
            nint at3 = Math.Min(at2 + TSimd.Count, last);
            TVector sum0 = TSimd.Load(ref sum, at0);
            TVector sum1 = TSimd.Load(ref sum, at1);
            TVector sum2 = TSimd.Load(ref sum, at2);
            TVector sum3 = TSimd.Load(ref sum, at3);
            for (int k = 0; k < weights.Length; k++)
            {
                ref double row = ref Unsafe.Add(ref rows, k * stride);
                TVector weight = TSimd.Broadcast(weights[k]);
                sum0 = TSimd.AddProduct(sum0, weight, TSimd.Load(ref row, at0));
                sum1 = TSimd.AddProduct(sum1, weight, TSimd.Load(ref row, at1));
                sum2 = TSimd.AddProduct(sum2, weight, TSimd.Load(ref row, at2));
                sum3 = TSimd.AddProduct(sum3, weight, TSimd.Load(ref row, at3));
            }

            TSimd.Store(sum0, ref sum, at0);
            TSimd.Store(sum1, ref sum, at1);
            TSimd.Store(sum2, ref sum, at2);
            TSimd.Store(sum3, ref sum, at3);
        }
    }
}
