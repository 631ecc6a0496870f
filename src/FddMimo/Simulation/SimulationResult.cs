namespace FddMimo.Simulation;

/// <summary>The outcome of a simulation.</summary>
public sealed class SimulationResult
{
    internal SimulationResult(IReadOnlyList<ResultRow> rows, IReadOnlyList<string> warnings) => (Rows, Warnings) = (rows, warnings);

    /// <summary>A row per grid point and scheme, schemes running fastest.</summary>
    public IReadOnlyList<ResultRow> Rows { get; }

    /// <summary>What makes these results easy to misread.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
