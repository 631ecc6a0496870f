using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FddMimo.Numerics;

namespace FddMimo.Channels;

/// <summary>
/// The two kernels of <see cref="RayField"/>. Both run along the ports, and make two results at a time to hide the sums' latency.
/// </summary>
internal static class RaySums
{
    /// <summary>
    /// taps[antenna × taps + tap, polarisation × elements + e] += Σ gains[ray, antenna × polarisations + polarisation] steering[ray,
    /// e].
    /// </summary>
    /// <param name="gains">Rays × (antennas × polarisations).</param>
    /// <param name="steering">Rays × elements.</param>
    /// <param name="firstRays">Where each tap's rays begin, and last the number of rays.</param>
    /// <param name="polarizations">Of the array.</param>
    /// <param name="taps">It needs <see cref="ComplexMatrix.Lanes"/> spare columns, as a polarisation may begin inside a vector.</param>
    public static void AddTaps(ComplexMatrix gains, ComplexMatrix steering, int[] firstRays, int polarizations, ComplexMatrix taps)
    {
        Shapes.Require(gains.Rows == steering.Rows && gains.Rows == firstRays[^1] && gains.Columns % polarizations == 0);
        Shapes.Require(taps.Rows == gains.Columns / polarizations * (firstRays.Length - 1));
        Shapes.Require(taps.Columns == (polarizations * steering.Columns) + ComplexMatrix.Lanes);
        if (Simd.Has512)
        {
            AddTaps<Simd512, Vector512<double>>(gains, steering, firstRays, polarizations, taps);
        }
        else if (Simd.Has256)
        {
            AddTaps<Simd256, Vector256<double>>(gains, steering, firstRays, polarizations, taps);
        }
        else
        {
            AddTaps<Simd128, Vector128<double>>(gains, steering, firstRays, polarizations, taps);
        }
    }

    /// <summary>response[f, port] = Σ delays[tap, f] taps[firstTap + tap, port].</summary>
    /// <remarks>
    /// The band is symmetric about the carrier, so a frequency and its mirror image have conjugate delay phasors. The four real
    /// products of one serve the other as well, which halves the work.
    /// </remarks>
    public static void Spread(ComplexMatrix delays, ComplexMatrix taps, int firstTap, ResponseView response)
    {
        int ports = taps.Columns - ComplexMatrix.Lanes;
        Shapes.Require(response.RowOf(delays.Columns - 1) < response.Matrix.Rows && firstTap + delays.Rows <= taps.Rows);
        Shapes.Require(response.FirstColumn % ComplexMatrix.Lanes == 0 && response.FirstColumn + ports <= response.Matrix.Columns);
        if (Simd.Has512)
        {
            Spread<Simd512, Vector512<double>>(delays, taps, firstTap, response);
        }
        else if (Simd.Has256)
        {
            Spread<Simd256, Vector256<double>>(delays, taps, firstTap, response);
        }
        else
        {
            Spread<Simd128, Vector128<double>>(delays, taps, firstTap, response);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTaps<TSimd, TVector>(
        ComplexMatrix gains, ComplexMatrix steering, int[] firstRays, int polarizations, ComplexMatrix taps)
        where TSimd : ISimd<TVector>
        where TVector : struct
    {
        int tapCount = firstRays.Length - 1;
        int elements = steering.Columns;

        // All columns use a tap's steering vectors while those are in the first cache.
        for (int tap = 0; tap < tapCount; tap++)
        {
            int ray = firstRays[tap];
            int rays = firstRays[tap + 1] - ray;
            for (int column = 0; column < gains.Columns; column += 2)
            {
                // A lone last column is paired with the zeros of its row's padding, which may be added anywhere.
                int partner = Math.Min(column + 1, gains.Columns - 1);
                ref double firstTarget = ref At(taps, (column / polarizations * tapCount) + tap, column % polarizations * elements);
                ref double secondTarget = ref At(taps, (partner / polarizations * tapCount) + tap, partner % polarizations * elements);
                ref double weights = ref At(gains, ray, column);
                for (int element = 0; element < elements; element += TSimd.Count)
                {
                    Products<TSimd, TVector> first = default;
                    Products<TSimd, TVector> second = default;
                    Sum(ref weights, gains.Plane, ref At(steering, ray, element), steering.Plane, rays, ref first, ref second);
                    first.AddTo(ref Unsafe.Add(ref firstTarget, element), taps.Plane);
                    second.AddTo(ref Unsafe.Add(ref secondTarget, element), taps.Plane);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread<TSimd, TVector>(ComplexMatrix delays, ComplexMatrix taps, int firstTap, ResponseView response)
        where TSimd : ISimd<TVector>
        where TVector : struct
    {
        int last = delays.Columns - 1;
        int ports = taps.Columns - ComplexMatrix.Lanes;
        nint plane = response.Matrix.Plane;
        for (int frequency = 0; 2 * frequency <= last; frequency += 2)
        {
            ref double weights = ref At(delays, 0, frequency);
            for (int port = 0; port < ports; port += TSimd.Count)
            {
                Products<TSimd, TVector> first = default;
                Products<TSimd, TVector> second = default;
                Sum(ref weights, delays.Plane, ref At(taps, firstTap, port), taps.Plane, delays.Rows, ref first, ref second);
                first.Store(ref At(response, frequency, port), ref At(response, last - frequency, port), plane);
                if (2 * (frequency + 1) <= last)
                {
                    second.Store(ref At(response, frequency + 1, port), ref At(response, last - frequency - 1, port), plane);
                }
            }
        }
    }

    /// <summary>Goes down two neighbouring columns of weights and a column of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sum<TSimd, TVector>(
        ref double weights,
        nint weightPlane,
        ref double vectors,
        nint vectorPlane,
        int rows,
        ref Products<TSimd, TVector> first,
        ref Products<TSimd, TVector> second)
        where TSimd : ISimd<TVector>
        where TVector : struct
    {
        ref double weightsIm = ref Unsafe.Add(ref weights, weightPlane);
        ref double vectorsIm = ref Unsafe.Add(ref vectors, vectorPlane);
        nint end = 2 * rows * weightPlane;
        for (nint weight = 0, vector = 0; weight < end; weight += 2 * weightPlane, vector += 2 * vectorPlane)
        {
            TVector re = TSimd.Load(ref vectors, vector);
            TVector im = TSimd.Load(ref vectorsIm, vector);
            first.Add(TSimd.Broadcast(Unsafe.Add(ref weights, weight)), TSimd.Broadcast(Unsafe.Add(ref weightsIm, weight)), re, im);
            second.Add(
                TSimd.Broadcast(Unsafe.Add(ref weights, weight + 1)), TSimd.Broadcast(Unsafe.Add(ref weightsIm, weight + 1)), re, im);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double At(ComplexMatrix matrix, int row, int column) =>
        ref Unsafe.Add(ref matrix.Origin, ((nint)2 * row * matrix.Plane) + column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double At(ResponseView response, int frequency, int port) =>
        ref At(response.Matrix, response.RowOf(frequency), response.FirstColumn + port);

    /// <summary>The four real sums of Σ (x + j y)(re + j im), kept apart.</summary>
    private struct Products<TSimd, TVector>
        where TSimd : ISimd<TVector>
        where TVector : struct
    {
        private TVector _xRe;
        private TVector _xIm;
        private TVector _yRe;
        private TVector _yIm;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TVector xs, TVector ys, TVector re, TVector im)
        {
            _xRe = TSimd.AddProduct(_xRe, xs, re);
            _xIm = TSimd.AddProduct(_xIm, xs, im);
            _yRe = TSimd.AddProduct(_yRe, ys, re);
            _yIm = TSimd.AddProduct(_yIm, ys, im);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(ref double target, nint plane)
        {
            TSimd.Store(TSimd.Add(TSimd.Load(ref target, 0), Difference(_xRe, _yIm)), ref target, 0);
            TSimd.Store(TSimd.Add(TSimd.Load(ref target, plane), TSimd.Add(_xIm, _yRe)), ref target, plane);
        }

        /// <summary>Stores the sum, and at the mirror the sum with conjugate weights.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(ref double target, ref double mirror, nint plane)
        {
            TSimd.Store(TSimd.Add(_xRe, _yIm), ref mirror, 0);
            TSimd.Store(Difference(_xIm, _yRe), ref mirror, plane);
            TSimd.Store(Difference(_xRe, _yIm), ref target, 0);
            TSimd.Store(TSimd.Add(_xIm, _yRe), ref target, plane);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TVector Difference(TVector a, TVector b) => TSimd.SubtractProduct(a, TSimd.Broadcast(1), b);
    }
}
