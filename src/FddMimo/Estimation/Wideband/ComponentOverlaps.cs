using FddMimo.Channels;

namespace FddMimo.Estimation.Wideband;

/// <summary>The inner products of unit components at one carrier. They are real, and a product of one closed form for each axis.</summary>
internal sealed class ComponentOverlaps(RadioLink link, PhaseSteps[] steps)
{
    private readonly AxisOverlaps _alongRow = new(link.Array.Columns, Array.ConvertAll(steps, step => step.Column));
    private readonly AxisOverlaps _alongColumn = new(link.Array.Rows, Array.ConvertAll(steps, step => step.Row));
    private readonly AxisOverlaps _alongBand = new(link.Subcarriers, Array.ConvertAll(steps, step => step.Frequency));

    /// <summary>Multiplies row[j] by the inner product of components <paramref name="component"/> and j.</summary>
    public void Multiply(int component, Span<double> row)
    {
        MultiplyAcrossArray(component, row);
        MultiplyAlongBand(component, row);
    }

    /// <summary>The same for their steering vectors alone.</summary>
    public void MultiplyAcrossArray(int component, Span<double> row)
    {
        _alongRow.Multiply(component, row);
        _alongColumn.Multiply(component, row);
    }

    /// <summary>The same for their delay phasors alone.</summary>
    public void MultiplyAlongBand(int component, Span<double> row) => _alongBand.Multiply(component, row);
}
