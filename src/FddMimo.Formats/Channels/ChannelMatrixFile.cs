using FddMimo.Numerics;

namespace FddMimo.Formats;

/// <summary>Reads downlink channels <c>H</c>, users × antennas [× realisations], with y = H F s.</summary>
internal static class ChannelMatrixFile
{
    public static AxisDefaults Defaults { get; } = new("H", "realisations", Axis.Antennas, shape => shape.Length switch
    {
        < 2 => [Axis.Antennas],
        2 => [Axis.Users, Axis.Antennas],
        3 => [Axis.Users, Axis.Antennas, Axis.Repeats],
        _ => null,
    });

    /// <summary>A users × antennas matrix per realisation.</summary>
    public static IReadOnlyList<ComplexMatrix> Read(string path, string? variable, string? axes) =>
        AxisLayout.Read(path, variable, axes, Defaults).Matrices(Axis.Repeats, Axis.Users);
}
