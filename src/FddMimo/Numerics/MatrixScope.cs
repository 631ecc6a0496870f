namespace FddMimo.Numerics;

/// <summary>
/// Lends matrices for intermediate results from a stack that each thread keeps. A fresh matrix of a tracking filter's size costs
/// about as much as a product of two. What a scope lent must not be used once it is disposed, and scopes must nest.
/// </summary>
internal readonly ref struct MatrixScope
{
    [ThreadStatic]
    private static Pool? _pool;

    private readonly Pool _own;
    private readonly int _start;
    private readonly int _realStart;

    public MatrixScope()
    {
        _own = _pool ??= new Pool();
        _start = _own.Lent;
        _realStart = _own.RealLent;
    }

    /// <summary>A matrix of any shape and content, for a routine that sizes its own result.</summary>
    public ComplexMatrix Lend()
    {
        if (_own.Lent == _own.Matrices.Count)
        {
            _own.Matrices.Add(new ComplexMatrix());
        }

        return _own.Matrices[_own.Lent++];
    }

    /// <inheritdoc cref="Lend"/>
    public RealMatrix LendReal()
    {
        if (_own.RealLent == _own.RealMatrices.Count)
        {
            _own.RealMatrices.Add(new RealMatrix());
        }

        return _own.RealMatrices[_own.RealLent++];
    }

    public ComplexMatrix Zeros(int rows, int columns) => Lend().ResetAligned(rows, columns);

    public ComplexMatrix Copy(ComplexMatrix source) => Lend().Shape(source.Rows, source.Columns).CopyFrom(source);

    /// <summary>A B.</summary>
    public ComplexMatrix Product(ComplexMatrix a, ComplexMatrix b)
    {
        ComplexMatrix product = Zeros(a.Rows, b.Columns);
        Gemm.Multiply(a, b, product);
        return product;
    }

    /// <summary>A B, for a real A.</summary>
    public ComplexMatrix Product(RealMatrix a, ComplexMatrix b) => RealGemm.Product(a, b, Lend());

    /// <summary>A B, for real matrices.</summary>
    public RealMatrix Product(RealMatrix a, RealMatrix b) => RealGemm.Product(a, b, LendReal());

    /// <summary>Aᴴ B.</summary>
    public ComplexMatrix AdjointProduct(ComplexMatrix a, ComplexMatrix b)
    {
        ComplexMatrix product = Zeros(a.Columns, b.Columns);
        Gemm.MultiplyAdjoint(a, b, product);
        return product;
    }

    public ComplexMatrix Transposed(ComplexMatrix source, bool conjugate = false)
    {
        ComplexMatrix transposed = Zeros(source.Columns, source.Rows);
        Transpose.Into(source, conjugate, transposed);
        return transposed;
    }

    /// <summary>L Aᵀ Lᵀ, for a real L.</summary>
    public ComplexMatrix TransposedCongruence(RealMatrix left, ComplexMatrix a) => Product(left, Transposed(Product(left, a)));

    /// <summary>A copy of the block with its first element at (row, column).</summary>
    public ComplexMatrix Block(ComplexMatrix source, int row, int column, int rows, int columns)
    {
        ComplexMatrix block = Zeros(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            block.Row(i).CopyFrom(source.Row(row + i).Slice(column, columns));
        }

        return block;
    }

    public void Dispose()
    {
        _own.Lent = _start;
        _own.RealLent = _realStart;
    }

    private sealed class Pool
    {
        public List<ComplexMatrix> Matrices { get; } = [];

        public List<RealMatrix> RealMatrices { get; } = [];

        public int Lent { get; set; }

        public int RealLent { get; set; }
    }
}
