using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using FddMimo.Feedback;
using FddMimo.Feedback.Nr;
using FddMimo.Numerics;
using static FddMimo.Tests.Estimation.Wideband.WidebandCases;

namespace FddMimo.Tests.Feedback.Nr;

/// <summary>
/// Reports are packed here from other implementations' indices, with the widths of TS 38.212. A decoder cannot read past
/// the end of a report, and must reach the same precoders.
/// </summary>
public class StandardVectorTests
{
    public static TheoryData<int> Cases => [.. Enumerable.Range(0, 24)];

    [Fact]
    public void Type_one_matches_every_table()
    {
        string[] files = Directory.GetFiles(OutsideData.Find("standards/ts38214/type1_rank1_vectors"));
        Assert.Equal(14, files.Length);
        foreach (string file in files)
        {
            int[] name = [.. Path.GetFileNameWithoutExtension(file).Replace("mode", "", StringComparison.Ordinal).Split('_')
                .Where(part => char.IsDigit(part[0])).Select(part => int.Parse(part, CultureInfo.InvariantCulture))];
            var codebook = new TypeOneCodebook(new BeamLayout(name[0], name[1]), new Subbands(1, 1), name[2]);
            double[][] table = ReadTable(file);
            int[] choices = [.. Enumerable.Range(0, 3).Select(field => (int)table.Max(row => row[field]) + 1)];
            foreach (double[] row in table)
            {
                BitReport report = Pack([.. choices.Select((count, field) => ((long)row[field], (double)count))]);
                ComplexMatrix expected = ComplexMatrix.FromRow([.. row[3..].Chunk(2).Select(pair => new Complex(pair[0], pair[1]))]);
                Assert.InRange(RelativeError(codebook.Decode(report), expected), 0, 1e-7);
                if (row[2] == 1)
                {
                    BitReport chosen = codebook.Encode(expected);
                    Assert.Equal(report.Length, chosen.Length);
                    Assert.InRange(RelativeError(codebook.Decode(chosen), expected), 0, 1e-7);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Type_two_matches_precoders_and_bit_counts(int index)
    {
        JsonNode test = JsonNode.Parse(File.ReadAllText(OutsideData.Find("standards/ts38214/type2_rank1_vectors.json")))![index]!;
        var subbands = new Subbands((int)test["config"]!["N3"]!, (int)test["config"]!["N3"]!);
        var expected = new ComplexMatrix(subbands.Count, (int)test["config"]!["ports"]!);
        for (int t = 0; t < expected.Rows; t++)
        {
            expected.Row(t).CopyFrom([.. test["w_re"]![t]!.AsArray().Zip(test["w_im"]![t]!.AsArray(), (re, im) => new Complex((double)re!, (double)im!))]);
        }

        (List<(long, double)> fields, Func<BitReport, ComplexMatrix> decode) = (string)test["codebook"]! switch
        {
            "typeII-r15" => Release15(test["config"]!, test["pmi"]!, subbands),
            "typeII-r16" => Release16(test["config"]!, test["pmi"]!, subbands),
            _ => Release17(test["config"]!, test["pmi"]!, subbands),
        };
        BitReport report = Pack(fields);
        Assert.Equal((int)test["pmi_bits"]!, Pack(fields[1..]).Length);
        Assert.InRange(RelativeError(decode(report), expected), 0, 1e-18);
        Assert.Throws<ArgumentOutOfRangeException>(() => decode(BitReport.Parse(report.ToString()[..^1])));
    }

    private static BitReport Pack(List<(long Value, double Choices)> fields)
    {
        var report = new BitReport();
        fields.ForEach(field => report.Append((ulong)field.Value, (int)Math.Ceiling(Math.Log2(field.Choices) - 1e-12)));
        return report;
    }

    private static int[] Flat(JsonNode? node) => node is JsonArray array ? [.. array.SelectMany(Flat)] : [(int)node!];

    private static double Binomial(int n, int k) => MathNet.Numerics.SpecialFunctions.Binomial(n, k);

    private static double[] Combination(string table, JsonNode config) => ReadTable(OutsideData.Find($"standards/ts38214/{table}_param_combinations.csv"))[(int)config["combination"]! - 1];

    private static (BeamLayout Layout, (long, double)[] Fields) Beams(JsonNode config, JsonNode pmi, int count)
    {
        var layout = new BeamLayout((int)config["N1"]!, (int)config["N2"]!);
        return (layout, [((int)pmi["q1"]!, 4), ((int)pmi["q2"]!, layout.Rows > 1 ? 4 : 1), ((int)pmi["i12"]!, Binomial(layout.Elements, count))]);
    }

    private static IEnumerable<(long, double)> Values(JsonNode pmi, int strongest, int beams)
    {
        int[] bitmap = Flat(pmi["i17"]), amplitudes = Flat(pmi["k2"]), phases = Flat(pmi["c"]);
        return Enumerable.Range(0, bitmap.Length).Where(i => bitmap[i] == 1 && i != strongest).SelectMany(i => new (long, double)[] { (amplitudes[i], 8), (phases[i], 16) })
            .Prepend((Flat(pmi["k1"])[strongest % beams < beams / 2 ? 1 : 0], 16));
    }

    private static (List<(long, double)>, Func<BitReport, ComplexMatrix>) Release15(JsonNode config, JsonNode pmi, Subbands subbands)
    {
        (int count, int psk, bool amplitude, int strongest) = ((int)config["L"]!, (int)config["n_psk"]!, (bool)config["subband_amplitude"]!, (int)pmi["i13"]!);
        (BeamLayout layout, (long, double)[] beams) = Beams(config, pmi, count);
        int[] levels = Flat(pmi["k1"]), others = [.. Enumerable.Range(0, 2 * count).Where(i => i != strongest)];
        List<(long, double)> fields = [(others.Count(i => levels[i] > 0), (2 * count) - 1), .. beams, (strongest, 2 * count), .. others.Select(i => ((long)levels[i], 8.0))];
        for (int t = 0; t < subbands.Count; t++)
        {
            foreach (int i in others.Where(i => levels[i] > 0))
            {
                bool fine = others.Count(j => levels[j] > levels[i] || (levels[j] == levels[i] && j < i)) < (count == 4 ? 5 : 3);
                fields.Add(((int)pmi["c"]![t]![i]!, fine || !amplitude ? psk : 4));
                fields.Add(fine && amplitude ? ((int)pmi["k2"]![t]![i]!, 2) : (0, 1));
            }
        }

        return (fields, new TypeTwoCodebook(layout, subbands, count, psk, amplitude).Decode);
    }

    private static (List<(long, double)>, Func<BitReport, ComplexMatrix>) Release16(JsonNode config, JsonNode pmi, Subbands subbands)
    {
        double[] row = Combination("r16", config);
        int count = (int)row[1], taps = (int)Math.Ceiling(row[2] * subbands.Count);
        (BeamLayout layout, (long, double)[] beams) = Beams(config, pmi, count);
        int[] bitmap = Flat(pmi["i17"]);
        List<(long, double)> fields =
        [
            (bitmap.Sum() - 1, Math.Ceiling(row[4] * 2 * count * taps)), .. beams,
            subbands.Count > 19 ? ((int)pmi["i15"]!, 2 * taps) : (0, 1), ((int)pmi["i16"]!, Binomial((subbands.Count > 19 ? 2 * taps : subbands.Count) - 1, taps - 1)),
            .. bitmap.Select(bit => ((long)bit, 2.0)), ((int)pmi["i18"]!, bitmap.Sum()),
            .. Values(pmi, Enumerable.Range(0, bitmap.Length).Where(i => bitmap[i] == 1).ElementAt((int)pmi["i18"]!), 2 * count),
        ];
        return (fields, new EnhancedTypeTwoCodebook(layout, subbands, (int)row[0]).Decode);
    }

    private static (List<(long, double)>, Func<BitReport, ComplexMatrix>) Release17(JsonNode config, JsonNode pmi, Subbands subbands)
    {
        double[] row = Combination("r17", config);
        int ports = (int)config["ports"]!, selected = (int)(row[2] * ports), window = (int)config["N"]!;
        int[] bitmap = Flat(pmi["i17"]);
        List<(long, double)> fields =
        [
            (bitmap.Sum() - 1, Math.Ceiling(row[3] * selected * row[1])), ((int?)pmi["i12"] ?? 0, Binomial(ports / 2, selected / 2)),
            ((int?)pmi["i16"] ?? 0, row[1] == 2 && window == 4 ? 4 : 1), ((int)pmi["i18"]!, bitmap.Length),
            .. bitmap.Where(_ => bitmap.Contains(0)).Select(bit => ((long)bit, 2.0)), .. Values(pmi, (int)pmi["i18"]!, selected),
        ];
        var codebook = new PortSelectionCodebook(ports, (int)row[0], window);
        ComplexMatrix overSubbands = TapCoefficients.TapPhasors([.. Enumerable.Range(0, codebook.Window)], subbands.Count).Transposed();
        return (fields, report => Subbands.UnitRows(Gemm.Product(overSubbands, codebook.Decode(report))));
    }
}
