using FddMimo.Numerics;

namespace FddMimo.Formats;

/// <summary>Reads uplink pilots <c>Y</c>: users × antennas × snapshots, antennas × snapshots, or one vector.</summary>
internal static class PilotFile
{
    private static readonly AxisDefaults Defaults = new("Y", "snapshots", Axis.Users, shape => shape switch
    {
        [] or [_] or [1, _] or [_, 1] => [Axis.Antennas],
        [_, _] => [Axis.Antennas, Axis.Repeats],
        [_, _, _] => [Axis.Users, Axis.Antennas, Axis.Repeats],
        _ => null,
    });

    /// <summary>A snapshots × antennas matrix per user.</summary>
    public static IReadOnlyList<ComplexMatrix> Read(string path, string? variable, string? axes) =>
        AxisLayout.Read(path, variable, axes, Defaults).Matrices(Axis.Users, Axis.Repeats);
}
