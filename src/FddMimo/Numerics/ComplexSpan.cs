using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FddMimo.Numerics;

/// <summary>A view of a complex vector whose real and imaginary parts lie apart, with the vector-vector operations.</summary>
internal readonly ref struct ComplexSpan
{
    private readonly ref double _re;
    private readonly ref double _im;

    public ComplexSpan(ref double re, ref double im, int length)
    {
        _re = ref re;
        _im = ref im;
        Length = length;
    }

    public int Length { get; }

    public Span<double> Re => MemoryMarshal.CreateSpan(ref _re, Length);

    public Span<double> Im => MemoryMarshal.CreateSpan(ref _im, Length);

    /// <summary>The length that whole SIMD vectors cover.</summary>
    private nuint Body => (nuint)(Length & -Vector<double>.Count);

    private static nuint Step => (nuint)Vector<double>.Count;

    public Complex this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Re[index], Im[index]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (Re[index], Im[index]) = (value.Real, value.Imaginary);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexSpan Slice(int start, int length) =>
        new(ref MemoryMarshal.GetReference(Re.Slice(start, length)), ref Unsafe.Add(ref _im, start), length);

    public Complex[] ToArray()
    {
        var values = new Complex[Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = this[i];
        }

        return values;
    }

    public void Clear()
    {
        Re.Clear();
        Im.Clear();
    }

    public void CopyFrom(ComplexSpan source)
    {
        RequireLength(source.Length);
        source.Re.CopyTo(Re);
        source.Im.CopyTo(Im);
    }

    public void CopyFrom(ReadOnlySpan<Complex> source)
    {
        RequireLength(source.Length);
        for (int i = 0; i < source.Length; i++)
        {
            this[i] = source[i];
        }
    }

    /// <summary>Σ |x|².</summary>
    public double Energy()
    {
        Vector<double> re = default, im = default;
        nuint i = 0;
        for (; i < Body; i += Step)
        {
            Vector<double> a = Vector.LoadUnsafe(ref _re, i), b = Vector.LoadUnsafe(ref _im, i);
            re = Vector.MultiplyAddEstimate(a, a, re);
            im = Vector.MultiplyAddEstimate(b, b, im);
        }

        double sum = Vector.Sum(re + im);
        for (int j = (int)i; j < Length; j++)
        {
            sum += this[j].Energy();
        }

        return sum;
    }

    /// <summary>Σ x conj(other).</summary>
    public Complex DotConjugate(ComplexSpan other) => Dot(other, -1);

    /// <summary>Σ x other, with no conjugate.</summary>
    public Complex Dot(ComplexSpan other) => Dot(other, 1);

    public void Scale(double factor) => Assign(factor, this);

    public void Conjugate() => AssignConjugate(1, this);

    /// <summary>x ← factor · source.</summary>
    public void Assign(double factor, ComplexSpan source) => Assign(factor, factor, source);

    /// <summary>x ← factor · conj(source).</summary>
    public void AssignConjugate(double factor, ComplexSpan source) => Assign(factor, -factor, source);

    /// <summary>x ← factor · source; the source may be this vector.</summary>
    public void Assign(Complex factor, ComplexSpan source)
    {
        RequireLength(source.Length);
        Vector<double> fr = new(factor.Real), fi = new(factor.Imaginary);
        nuint i = 0;
        for (; i < Body; i += Step)
        {
            Vector<double> a = Vector.LoadUnsafe(ref source._re, i), b = Vector.LoadUnsafe(ref source._im, i);
            Vector.MultiplyAddEstimate(fr, a, -(fi * b)).StoreUnsafe(ref _re, i);
            Vector.MultiplyAddEstimate(fr, b, fi * a).StoreUnsafe(ref _im, i);
        }

        for (int j = (int)i; j < Length; j++)
        {
            this[j] = factor * source[j];
        }
    }

    /// <summary>x ← x + factor · source.</summary>
    public void Add(Complex factor, ComplexSpan source)
    {
        RequireLength(source.Length);
        Vector<double> fr = new(factor.Real), fi = new(factor.Imaginary), minusFi = -fi;
        nuint i = 0;
        for (; i < Body; i += Step)
        {
            Vector<double> a = Vector.LoadUnsafe(ref source._re, i), b = Vector.LoadUnsafe(ref source._im, i);
            Vector.MultiplyAddEstimate(fr, a, Vector.MultiplyAddEstimate(minusFi, b, Vector.LoadUnsafe(ref _re, i))).StoreUnsafe(ref _re, i);
            Vector.MultiplyAddEstimate(fr, b, Vector.MultiplyAddEstimate(fi, a, Vector.LoadUnsafe(ref _im, i))).StoreUnsafe(ref _im, i);
        }

        for (int j = (int)i; j < Length; j++)
        {
            this[j] += factor * source[j];
        }
    }

    /// <summary>x[i] ← factors[i] · source[i].</summary>
    public void Assign(ReadOnlySpan<double> factors, ComplexSpan source)
    {
        RequireLength(source.Length);
        RequireLength(factors.Length);
        nuint i = 0;
        for (; i < Body; i += Step)
        {
            Vector<double> f = Vector.LoadUnsafe(ref MemoryMarshal.GetReference(factors), i);
            (f * Vector.LoadUnsafe(ref source._re, i)).StoreUnsafe(ref _re, i);
            (f * Vector.LoadUnsafe(ref source._im, i)).StoreUnsafe(ref _im, i);
        }

        for (int j = (int)i; j < Length; j++)
        {
            this[j] = factors[j] * source[j];
        }
    }

    private void Assign(double realFactor, double imaginaryFactor, ComplexSpan source)
    {
        RequireLength(source.Length);
        nuint i = 0;
        for (; i < Body; i += Step)
        {
            (realFactor * Vector.LoadUnsafe(ref source._re, i)).StoreUnsafe(ref _re, i);
            (imaginaryFactor * Vector.LoadUnsafe(ref source._im, i)).StoreUnsafe(ref _im, i);
        }

        for (int j = (int)i; j < Length; j++)
        {
            this[j] = new Complex(realFactor * source.Re[j], imaginaryFactor * source.Im[j]);
        }
    }

    private Complex Dot(ComplexSpan other, double sign)
    {
        RequireLength(other.Length);
        Vector<double> rr = default, ii = default, ri = default, ir = default;
        nuint i = 0;
        for (; i < Body; i += Step)
        {
            Vector<double> a = Vector.LoadUnsafe(ref _re, i), b = Vector.LoadUnsafe(ref _im, i);
            Vector<double> c = Vector.LoadUnsafe(ref other._re, i), d = Vector.LoadUnsafe(ref other._im, i);
            rr = Vector.MultiplyAddEstimate(a, c, rr);
            ii = Vector.MultiplyAddEstimate(b, d, ii);
            ri = Vector.MultiplyAddEstimate(a, d, ri);
            ir = Vector.MultiplyAddEstimate(b, c, ir);
        }

        var sum = new Complex(Vector.Sum(rr - (sign * ii)), Vector.Sum(ir + (sign * ri)));
        for (int j = (int)i; j < Length; j++)
        {
            sum += this[j] * new Complex(other.Re[j], sign * other.Im[j]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RequireLength(int length) => Shapes.Require(length == Length);
}
