using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Formats;

/// <summary>
/// An array file with <c>H_ul</c> and <c>H_dl</c>, each users × [user antennas ×] ports × frequencies [× time], and scalars that
/// describe the array and the bands. The scalars <c>user_antennas</c> and <c>sample_period_ms</c> announce the optional axes.
/// </summary>
internal static class ResponsePairFile
{
    public const string Uplink = "H_ul", Downlink = "H_dl";

    /// <summary>Each user's mean power from other sectors on one antenna, over the base station's power.</summary>
    public const string InterferenceGain = "interference_gain";

    /// <summary>True if the file is meant as a pair, even if its downlink is missing.</summary>
    public static bool Holds(ArrayFile file) => ComplexVariables.Find(file, Uplink) is not null;

    public static ResponsePairSource Read(ArrayFile file)
    {
        NumericArray uplink = ReadBand(file, Uplink);
        NumericArray downlink = ReadBand(file, Downlink);
        PairShape shape = ShapeOf(file, Uplink, uplink);
        if (ShapeOf(file, Downlink, downlink) != shape)
        {
            throw InputFile.Error(file.Path, $"{ComplexBlocks.Subject(Downlink, downlink)} but {ComplexBlocks.Subject(Uplink, uplink)}; "
                + "save both as the same users x ports x frequencies");
        }

        ComplexMatrix[] Responses(NumericArray band)
        {
            var whole =
                new NumericArray([shape.Users, shape.UserAntennas, shape.Ports, shape.Frequencies, shape.Instants], band.Re, band.Im);
            return ComplexBlocks.Split(file.Path, whole.Permuted([0, 4, 1, 3, 2]), shape.Frequencies, shape.Ports);
        }

        Recording? recording = shape.Instants > 1 ? new Recording(FileScalars.SamplePeriodMs(file)!.Value, shape.Instants) : null;
        double[]? interference = ReadInterference(file, shape.Users);
        IEnumerable<UserChannel> antennas = Responses(uplink).Zip(Responses(downlink), (up, down) => new UserChannel(up, down));
        UserChannel[] users =
        [
            .. antennas.Chunk(shape.UserAntennas).Chunk(shape.Instants).Select(
                (instants, user) => User(instants, interference?[user], recording)),
        ];
        return new ResponsePairSource(users, FileScalars.Facts(file, shape.Ports, shape.Frequencies), recording);
    }

    /// <summary>Replaces a <c>.npz</c> or <c>.mat</c> file with the responses of at least one user.</summary>
    /// <param name="path">The file.</param>
    /// <param name="link">The array and the bands.</param>
    /// <param name="users">The channels at time 0. Without an uplink, only <c>H_dl</c> is written.</param>
    /// <param name="recording">The instants to write; null for time 0 alone, without an axis of time.</param>
    public static void Write(string path, RadioLink link, IReadOnlyList<UserChannel> users, Recording? recording = null)
    {
        if (Path.GetExtension(path).Equals(".npy", StringComparison.OrdinalIgnoreCase))
        {
            throw InputFile.Error(path, "an npy file holds one array and a response pair has several; end the name in .npz or .mat");
        }

        ArrayFile.Write(path, Arrays(link, users, recording));
    }

    /// <summary>What <see cref="Write"/> puts in a file.</summary>
    public static List<(string Name, NumericArray Array)> Arrays(RadioLink link, IReadOnlyList<UserChannel> users, Recording? recording)
    {
        int userAntennas = users[0].AntennaCount;
        double[] timesS = [.. Enumerable.Range(0, recording?.Samples ?? 1).Select(sample => sample * (recording?.PeriodMs ?? 0) / 1000)];
        UserChannel[] antennas = [.. users.SelectMany(user => timesS.Select(user.At)).SelectMany(instant => instant.Antennas)];
        NumericArray Band(Func<UserChannel, ComplexMatrix> response)
        {
            var stacked = NumericArray.Stack([.. antennas.Select(response)]);
            NumericArray whole =
                new NumericArray([users.Count, timesS.Length, userAntennas, .. stacked.Shape[1..]], stacked.Re, stacked.Im)
                .Permuted([0, 2, 4, 3, 1]);
            bool[] kept = [true, userAntennas > 1, true, true, recording is not null];
            return new NumericArray([.. whole.Shape.Where((_, axis) => kept[axis])], whole.Re, whole.Im);
        }

        List<(string Name, NumericArray Array)> arrays = users[0].HasUplink ? [(Uplink, Band(user => user.Uplink))] : [];
        arrays.Add((Downlink, Band(user => user.Downlink)));
        arrays.AddRange(FileScalars.Of(link, recording, userAntennas));
        if (users.Any(user => user.Interference is not null))
        {
            arrays.Add((InterferenceGain, new NumericArray([users.Count], [.. users.Select(user => user.Interference?.MeanPower ?? 0)])));
        }

        return arrays;
    }

    /// <summary>
    /// The axes of a band, as the file's scalars announce them; null if they do not fit. The antennas of a user are a second axis
    /// of users. MATLAB drops the last axes where they have the length 1.
    /// </summary>
    public static Axis[]? Axes(ArrayFile file, int[] shape)
    {
        int? announced = FileScalars.UserAntennas(file);
        bool hasUserAntennas = shape.Length > (announced > 1 ? 2 : 3) && shape[1] == announced;
        Axis[] users = hasUserAntennas ? [Axis.Users, Axis.Users] : [Axis.Users];
        return (shape.Length - users.Length) switch
        {
            1 => [.. users, Axis.Antennas],
            2 when FileScalars.HasClock(file) && !FileScalars.HasBand(file) => [.. users, Axis.Antennas, Axis.Repeats],
            2 => [.. users, Axis.Antennas, Axis.Frequencies],
            3 when FileScalars.HasClock(file) => [.. users, Axis.Antennas, Axis.Frequencies, Axis.Repeats],
            _ => null,
        };
    }

    private static NumericArray ReadBand(ArrayFile file, string name) =>
        ComplexBlocks.Read(file, ComplexVariables.Find(file, name) ?? name);

    private static PairShape ShapeOf(ArrayFile file, string name, NumericArray band)
    {
        Axis[] axes = Axes(file, band.Shape) ?? throw InputFile.Error(
            file.Path,
            $"{ComplexBlocks.Subject(name, band)}; save it as users x ports x frequencies, and add the scalar sample_period_ms "
            + "for a last axis of time, or user_antennas for a second axis of that length");
        int Size(Axis axis) => axes.Contains(axis) ? band.Shape[Array.IndexOf(axes, axis)] : 1;

        int userAntennas = axes[1] == Axis.Users ? band.Shape[1] : 1;
        return userAntennas is 1 or 2 or 4
            ? new PairShape(band.Shape[0], userAntennas, Size(Axis.Antennas), Size(Axis.Frequencies), Size(Axis.Repeats))
            : throw InputFile.Error(file.Path, $"user_antennas is {userAntennas}, and a user may have 1, 2 or 4; keep that many");
    }

    private static double[]? ReadInterference(ArrayFile file, int users)
    {
        NumericArray? gains = file.Has(InterferenceGain) ? file.Numeric(InterferenceGain) : null;
        return gains is null || (gains.Im is null && gains.Re.Length == users && gains.Re.All(gain => gain is >= 0 and <= 1e60))
            ? gains?.Re
            : throw InputFile.Error(
                file.Path, $"{InterferenceGain} is not a finite power ratio from 0 up for each of the {users} users; correct it");
    }

    /// <summary>
    /// A user from its antennas at each instant. Only the mean of its interference is stored, so that is white and flat.
    /// </summary>
    private static UserChannel User(UserChannel[][] instants, double? interferenceGain, Recording? recording)
    {
        Interference? interference = null;
        if (interferenceGain is double gain)
        {
            var covariance = new ComplexMatrix(instants[0].Length, instants[0].Length);
            for (int antenna = 0; antenna < covariance.Rows; antenna++)
            {
                covariance[antenna, antenna] = gain;
            }

            interference = new Interference(gain, _ => covariance.Clone());
        }

        UserChannel Instant(UserChannel[] antennas) =>
            antennas is [UserChannel only] && interference is null ? only : UserChannel.Of(antennas, interference, null);

        UserChannel[] samples = [.. instants.Select(Instant)];
        return recording is null
            ? samples[0]
            : UserChannel.Of(instants[0], interference, UserChannel.Recorded(samples, recording.PeriodMs / 1000).Later);
    }

    private sealed record PairShape(int Users, int UserAntennas, int Ports, int Frequencies, int Instants);
}
