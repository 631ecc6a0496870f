using System.Buffers.Binary;
using System.Numerics;
using FddMimo.Simulation;

namespace FddMimo.Campaigns;

/// <summary>
/// The layout of a part, a file of finished drops, little-endian. The header is "FDDMIMO\n", the format as int32 and the
/// scenario's 32-byte fingerprint. Records follow, all of one size, so that damage to one costs no other: the drop's
/// index as int32; for each row of the results nine float64 (sum rate, iterations, 1 if undefined, feedback bits, control
/// bits, pilot symbols, NMSE, SGCS, captured energy) and a float32 rate per user; and the CRC-32C of all that.
/// Format 2 adds to each row, as float32, the SGCS of the first layers, the share of solves that were cut short,
/// and the sum rate and SGCS of each milestone.
/// </summary>
internal sealed class PartFormat
{
    private readonly (int Users, int Milestones)[] _rows;
    private readonly int _version;

    public PartFormat(Simulator simulator, byte[] fingerprint, int version = Manifest.CurrentFormat)
    {
        _version = version;
        _rows =
        [
            .. simulator.Grid.SelectMany(point =>
                Enumerable.Repeat((point.Settings.Users, point.Settings.Time.Milestones().Length), simulator.Schemes.Count)),
        ];
        RecordBytes = 8 + _rows.Sum(row => (8 * 9) + (4 * row.Users) + (version == 1 ? 0 : 8 + (8 * row.Milestones)));
        Header = [.. "FDDMIMO\n"u8, (byte)version, 0, 0, 0, .. fingerprint];
    }

    public byte[] Header { get; }

    public int RecordBytes { get; }

    /// <summary>The drop that a record holds, or -1 if it is damaged.</summary>
    public static int IndexOf(ReadOnlySpan<byte> record) =>
        BinaryPrimitives.ReadUInt32LittleEndian(record[^4..]) == Checksum(record[..^4]) ? BinaryPrimitives.ReadInt32LittleEndian(record) : -1;

    public void Encode(DropResult drop, byte[] record)
    {
        using var writer = new BinaryWriter(new MemoryStream(record));
        writer.Write(drop.Index);
        foreach (Outcome outcome in drop.Outcomes)
        {
            CsiScore csi = outcome.Csi;
            foreach (double value in (ReadOnlySpan<double>)
                [outcome.SumRate, outcome.Iterations, outcome.IsUndefined ? 1 : 0, csi.FeedbackBits, csi.ControlBits, csi.PilotSymbols, csi.Nmse, csi.Sgcs, csi.CapturedEnergy])
            {
                writer.Write(value);
            }

            Array.ForEach(outcome.UserRates, writer.Write);
            if (_version > 1)
            {
                writer.Write(csi.FirstLayerSgcs);
                writer.Write(outcome.CutShort);
                foreach (Milestone milestone in outcome.Course)
                {
                    writer.Write(milestone.SumRate);
                    writer.Write(milestone.Sgcs);
                }
            }
        }

        writer.Write(Checksum(record.AsSpan(..^4)));
    }

    public DropResult Decode(byte[] record)
    {
        using var reader = new BinaryReader(new MemoryStream(record));
        return new DropResult(reader.ReadInt32(), Array.ConvertAll(_rows, row =>
        {
            (double sumRate, double iterations, bool undefined) = (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble() != 0);
            var csi = new CsiScore(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
            var rates = new float[row.Users];
            for (int user = 0; user < rates.Length; user++)
            {
                rates[user] = reader.ReadSingle();
            }

            var outcome = new Outcome(csi, sumRate, iterations, undefined, rates);
            return _version == 1 ? outcome : outcome with
            {
                Csi = csi with { FirstLayerSgcs = reader.ReadSingle() },
                CutShort = reader.ReadSingle(),
                Course = [.. Enumerable.Range(0, row.Milestones).Select(_ => new Milestone(reader.ReadSingle(), reader.ReadSingle()))],
            };
        }));
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        for (int at = 0; at < bytes.Length; at += 4)
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]));
        }

        return ~crc;
    }
}
