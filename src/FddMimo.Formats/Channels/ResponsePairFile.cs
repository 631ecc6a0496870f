using System.Globalization;
using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Formats;

/// <summary>An array file with <c>H_ul</c> and <c>H_dl</c>, each users × ports × frequencies, and scalars that describe the array and the bands.</summary>
internal static class ResponsePairFile
{
    private const string Uplink = "H_ul", Downlink = "H_dl";

    /// <summary>True if the file is meant as a pair, even if half of it is missing.</summary>
    public static bool Holds(ArrayFile file) => file.Has(Uplink) || file.Has(Downlink);

    public static ResponsePairSource Read(ArrayFile file)
    {
        if (!Holds(file))
        {
            throw InputFile.Error(file.Path, $"a simulation needs both bands, as {Uplink} and {Downlink}, and this file holds {file.Contents()}; give a plain channel matrix to precode instead");
        }

        int[]? shape = null;
        ComplexMatrix[] Band(string name)
        {
            NumericArray array = ComplexBlocks.Read(file, name);

            // MATLAB drops the last axis when there is one frequency.
            int[] own = array.Shape.Length == 2 ? [.. array.Shape, 1] : array.Shape;
            shape ??= own;
            return own.Length != 3 ? throw InputFile.Error(file.Path, $"{ComplexBlocks.Subject(name, array)}; save it as users x ports x frequencies")
                : !own.SequenceEqual(shape) ? throw InputFile.Error(file.Path, $"{ComplexBlocks.Subject(name, array)} but {Uplink} is {NumericArray.Describe(shape)}; save both as the same users x ports x frequencies")
                : ComplexBlocks.Split(file.Path, new NumericArray(own, array.Re, array.Im).Permuted([0, 2, 1]), own[2], own[1]);
        }

        UserChannel[] users = [.. Band(Uplink).Zip(Band(Downlink), (uplink, downlink) => new UserChannel(uplink, downlink))];
        var facts = new ResponsePairFacts(
            Positive(file, "uplink_ghz", 1e4),
            Positive(file, "downlink_ghz", 1e4),
            shape![2] == 1 && file.Has("subcarrier_khz") && file.Scalar("subcarrier_khz") == 0 ? null : Positive(file, "subcarrier_khz", 1e7),
            Count(file, "columns", shape[1]),
            Count(file, "rows", shape[1]),
            Count(file, "polarizations", Math.Min(2, shape[1])),
            Positive(file, "spacing_m", 1e3));
        return facts is { Columns: int columns, Rows: int rows, Polarizations: int polarizations } && (long)columns * rows * polarizations != shape[1]
            ? throw InputFile.Error(file.Path, $"columns x rows x polarizations is {columns} x {rows} x {polarizations}, but the responses have {shape[1]} ports; save them as users x ports x frequencies, or correct the scalars")
            : new ResponsePairSource(users, facts);
    }

    /// <summary>Replaces a <c>.npz</c> or <c>.mat</c> file with the responses of at least one user.</summary>
    public static void Write(string path, RadioLink link, IReadOnlyList<UserChannel> users)
    {
        if (Path.GetExtension(path).Equals(".npy", StringComparison.OrdinalIgnoreCase))
        {
            throw InputFile.Error(path, "an npy file holds one array and a response pair has several; end the name in .npz or .mat");
        }

        static NumericArray Whole(int value) => new([], [value]) { IsInteger = true };

        ArrayFile.Write(path,
        [
            (Uplink, NumericArray.Stack([.. users.Select(user => user.Uplink)]).Permuted([0, 2, 1])),
            (Downlink, NumericArray.Stack([.. users.Select(user => user.Downlink)]).Permuted([0, 2, 1])),
            ("uplink_ghz", NumericArray.Scalar(link.UplinkHz / 1e9)),
            ("downlink_ghz", NumericArray.Scalar(link.DownlinkHz / 1e9)),
            ("subcarrier_khz", NumericArray.Scalar(link.SubcarrierHz / 1e3)),
            ("columns", Whole(link.Array.Columns)),
            ("rows", Whole(link.Array.Rows)),
            ("polarizations", Whole(link.Array.Polarizations)),
            ("spacing_m", NumericArray.Scalar(link.Array.SpacingM)),
        ]);
    }

    private static double? Positive(ArrayFile file, string name, double most) => (file.Has(name) ? file.Scalar(name) : (double?)null) switch
    {
        double value when value <= 0 || value > most =>
            throw InputFile.Error(file.Path, string.Create(CultureInfo.InvariantCulture, $"{name} is {value}, where a number above 0 and up to {most} is expected; check its unit and save it again")),
        var value => value,
    };

    private static int? Count(ArrayFile file, string name, int most) => Positive(file, name, most) switch
    {
        double value when !double.IsInteger(value) => throw InputFile.Error(file.Path, $"{name} is not a whole number; save it again as one"),
        var value => (int?)value,
    };
}
