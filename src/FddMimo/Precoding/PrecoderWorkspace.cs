using FddMimo.Numerics;
using FddMimo.Precoding.Solver;
using FddMimo.Precoding.Solver.Dense;
using FddMimo.Precoding.Solver.Wmmse;

namespace FddMimo.Precoding;

/// <summary>
/// The memory that precoders work in. It grows to the largest problem it has seen, after which a solve allocates nothing.
/// Results never depend on what it was used for before. Not for use by two threads at once.
/// </summary>
public sealed class PrecoderWorkspace
{
    /// <summary>Creates an empty workspace.</summary>
    public PrecoderWorkspace()
    {
        Gpip = new GpipIteration(Rows, Knowledge.Mean);
        RobustGpip = new GpipIteration(Rows, Knowledge.SecondMoment);
        Robust = new RobustAscent(Rows);
        Wmmse = new WmmseAscent(Rows);
    }

    /// <summary>A destination for callers that keep no precoder beyond the next solve.</summary>
    internal ComplexMatrix Output { get; } = new();

    internal RowProblem Rows { get; } = new();

    internal IAscent Gpip { get; }

    internal IAscent RobustGpip { get; }

    internal IAscent Robust { get; }

    internal IAscent DenseRobust { get; } = new DenseAscent();

    internal IAscent Wmmse { get; }

    internal ZeroForcing ZeroForcing { get; } = new();

    internal AntennaPricing AntennaPricing { get; } = new();
}
