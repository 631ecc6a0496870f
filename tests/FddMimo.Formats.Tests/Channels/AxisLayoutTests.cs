using System.Numerics;
using FddMimo.Numerics;
using static FddMimo.Formats.Tests.Samples;

namespace FddMimo.Formats.Tests.Channels;

public sealed class AxisLayoutTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // The ramp's value is its row-major index, so a step along an axis adds that axis's stride.
    [Theory]
    [InlineData(new[] { 2, 3 }, null, new[] { 1, 2, 3 }, new[] { 0, 3, 1 })]
    [InlineData(new[] { 2, 3, 4 }, null, new[] { 4, 2, 3 }, new[] { 1, 12, 4 })]
    [InlineData(new[] { 2, 3 }, "Antenna, UE, realizations", new[] { 1, 3, 2 }, new[] { 0, 1, 3 })]
    [InlineData(new[] { 2, 3, 4 }, "f,rx,tx", new[] { 2, 3, 4 }, new[] { 12, 4, 1 })]
    [InlineData(new[] { 2, 3, 4, 5 }, "users,user_antennas,ports,subcarriers", new[] { 5, 6, 4 }, new[] { 1, 20, 5 })]
    public void Channel_matrices_follow_the_axes(int[] shape, string? axes, int[] sizes, int[] strides) =>
        AssertRamp(ChannelMatrixFile.Read(_folder.Save("h.mat", ("G", Ramp(2, 2)), ("H", Ramp(shape))), null, axes), sizes, strides);

    [Theory]
    [InlineData(new[] { 5 }, null, new[] { 1, 1, 5 }, new[] { 0, 0, 1 })]
    [InlineData(new[] { 1, 5 }, null, new[] { 1, 1, 5 }, new[] { 0, 0, 1 })]
    [InlineData(new[] { 5, 1 }, "antennas", new[] { 1, 1, 5 }, new[] { 0, 0, 1 })]
    [InlineData(new[] { 5, 2 }, null, new[] { 1, 2, 5 }, new[] { 0, 1, 2 })]
    [InlineData(new[] { 2, 3, 4 }, null, new[] { 2, 4, 3 }, new[] { 12, 1, 4 })]
    [InlineData(new[] { 2, 3, 4 }, "snapshots,rx,tx", new[] { 4, 2, 3 }, new[] { 1, 12, 4 })]
    public void Pilots_follow_the_axes_and_the_only_array_needs_no_name(int[] shape, string? axes, int[] sizes, int[] strides) =>
        AssertRamp(PilotFile.Read(_folder.Save("y.npz", ("snr", NumericArray.Scalar(3)), ("data", Ramp(shape))), null, axes), sizes, strides);

    [Fact]
    public void Axes_that_lie_apart_merge_with_the_later_running_faster() =>
        Assert.Equal(60 + 40 + 15 + 1, ChannelMatrixFile.Read(_folder.Save("h.npy", ("", Ramp(2, 3, 4, 5))), null, "k,r,n,r")[(2 * 5) + 1][1, 3].Real);

    [Theory]
    [InlineData(null, "no default order")]
    [InlineData("users,antennas", "names 2 axes")]
    [InlineData("users,users,aerials,time", "'aerials'")]
    [InlineData("users,users,time,time", "which axis is the antennas")]
    public void Wrong_axes_get_the_shape_and_an_example(string? axes, string cause) => AssertRefused(
        () => ChannelMatrixFile.Read(_folder.Save("h.npz", ("H", Ramp(2, 3, 4, 5))), null, axes), "H is 2 x 3 x 4 x 5", cause, "--axes users,users,antennas,realisations");

    [Fact]
    public void Unusable_arrays_are_refused_with_the_cause()
    {
        string path = _folder.Save("h.npz", ("A", new([2, 2], [0, 0, double.NaN, 0])), ("B", new([2], [0, 0], [0, double.NegativeInfinity])), ("C", new([0, 2], [])));
        AssertRefused(() => ChannelMatrixFile.Read(path, null, null), "no variable H", "--variable", "A (2 x 2, real)");
        AssertRefused(() => ChannelMatrixFile.Read(path, "A", null), "NaN at (2, 1)");
        AssertRefused(() => PilotFile.Read(path, "B", null), "infinity at (2)");
        AssertRefused(() => PilotFile.Read(path, "C", null), "holds nothing");
    }

    [Fact]
    public void A_channel_matrix_is_described_but_is_no_source_for_a_simulation()
    {
        string path = _folder.Save("h.npz", ("H", Ramp(3, 8)));
        Inspection found = ChannelFile.Inspect(path, null);
        Assert.Equal((3, 3, 0), (found.Receivers, found.Covered, found.Paths));
        Assert.Contains("H (3 x 8, complex)", found.ToText(), StringComparison.Ordinal);
        AssertRefused(() => ChannelFile.Open(path, null), "precode");
    }

    private static void AssertRamp(IReadOnlyList<ComplexMatrix> matrices, int[] sizes, int[] strides)
    {
        Assert.Equal(sizes, new[] { matrices.Count, matrices[0].Rows, matrices[0].Columns });
        for (int i = 0; i < sizes[0] * sizes[1] * sizes[2]; i++)
        {
            (int block, int row, int column) = (i / sizes[2] / sizes[1], i / sizes[2] % sizes[1], i % sizes[2]);
            Assert.Equal(((block * strides[0]) + (row * strides[1]) + (column * strides[2])) * new Complex(1, -0.25), matrices[block][row, column]);
        }
    }
}
