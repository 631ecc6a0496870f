using FddMimo.Formats;
using FddMimo.Reports.Figures;
using FddMimo.Reports.Simulation;
using FddMimo.Simulation;

namespace FddMimo.Reports.Paper;

/// <summary>The paper's nine data figures, in its order.</summary>
internal static class PaperReport
{
    public const string Claims = "claims.csv";

    private static readonly Func<Experiment, Finding>[] Measurements =
    [
        ReconstructionFindings.Eta, _ => ReconstructionFindings.PiecewiseLinear(), ReconstructionFindings.Allocation, ReconstructionFindings.OuterProduct,
        RateFindings.CsiAndPrecoder, RateFindings.Codebook, RateFindings.Bits, RateFindings.EstimationErrors, RateFindings.Paths,
    ];

    public static int Figures => Measurements.Length;

    public static Finding[] Measure(Experiment experiment, Action<int> progress) => [.. Measurements.Select((measure, index) =>
    {
        Finding finding = measure(experiment);
        progress(index + 1);
        return finding;
    })];

    public static void Write(string folder, Finding[] findings, Scenario scenario)
    {
        Claim[] claims = [.. findings.SelectMany(finding => finding.Claims)];
        HtmlPage page = new HtmlPage("The paper's figures and claims, measured")
            .Paragraph("J. Kim, J. Choi, J. Park, A. Alkhateeb and N. Lee, \"FDD Massive MIMO: How to Optimally Combine UL Pilot and Limited DL CSI Feedback?\", arXiv 2405.08614.")
            .Paragraph($"Of {claims.Length} claims: {string.Join(", ", claims.CountBy(claim => claim.Verdict).Select(count => $"{count.Key} ({count.Value})"))}. "
                + $"Each point is {scenario.Drops} drops, seed {scenario.Seed}; bands are 95 % intervals.")
            .Paragraph("The paper's own plots were not available, so its text is tested, each claim in our words and by a stated test. The paper gives the cell (500 m between sites), "
                + "the carriers (10 and 12 GHz), the noise (-113 dBm), 16 users and 3 paths. The rest is our choice, and other choices move the numbers: TR 38.901 UMa NLOS with 6 dB "
                + "shadowing, users at least 35 m away, angles within ±60°, exponential path powers, half the downlink wavelength between isotropic elements, 40 dBm down, "
                + "23 dBm and 16 pilot symbols up, and 15 bits where none are named.");
        foreach ((int index, (Figure figure, Claim[] own)) in findings.Index())
        {
            SvgFigure.Save(figure, Path.Combine(folder, figure.Name + ".svg"));
            WriteCsv(Path.Combine(folder, figure.Name + ".csv"), ["curve", "x", "y", "y_ci95", "x_label", "y_label"], figure.Curves.SelectMany(curve => curve.Points.Select(point =>
                new[] { curve.Label, ResultCsv.Number(point.X), ResultCsv.Number(point.Y), ResultCsv.Number(point.HalfWidth), figure.XLabel, figure.YLabel })));
            page.Heading($"{index + 1}. {figure.Title}").Figure(figure)
                .Table(new Table(["claim", "test", "measured", "verdict"], [.. own.Select(claim => new[] { claim.Text, claim.Test, claim.Measured.Replace("; ", "\n", StringComparison.Ordinal), claim.Verdict })]));
        }

        WriteCsv(Path.Combine(folder, Claims), ["figure", "claim", "test", "measured", "verdict"], findings.SelectMany(finding => finding.Claims.Select(claim =>
            new CsvCell[] { finding.Figure.Name, claim.Text, claim.Test, claim.Measured, claim.Verdict })));
        AtomicFile.WriteText(Path.Combine(folder, SimulationFiles.Report), page.ToString());
    }

    private static void WriteCsv(string path, CsvCell[] header, IEnumerable<CsvCell[]> rows) => AtomicFile.WriteText(path, writer =>
    {
        var csv = new CsvOutput(writer);
        foreach (CsvCell[] row in rows.Prepend(header))
        {
            csv.Row(row);
        }
    });
}
