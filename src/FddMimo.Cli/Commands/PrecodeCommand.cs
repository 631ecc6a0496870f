using System.CommandLine;
using FddMimo.Channels;
using FddMimo.Feedback;
using FddMimo.Formats;
using FddMimo.Numerics;
using FddMimo.Precoding;
using FddMimo.Reports;
using FddMimo.Simulation;

namespace FddMimo.Cli.Commands;

/// <summary><c>precode</c>: the precoder of one drop.</summary>
internal static class PrecodeCommand
{
    public static Command Create(Terminal terminal)
    {
        var catalog = new Catalog();
        var input = new Argument<string>("INPUT") { Description = "A path table (CSV) or a channel matrix (.mat, .npz, .npy, .h5, .csv)" };
        var scheme = new Option<string>("--scheme")
        {
            HelpName = "CSI+PRECODER",
            Description = $"{SettingFlags.SchemeNames(catalog)} [default: phase+robust-gpip; perfect+wmmse for a channel matrix]",
        };
        var feedback = new Option<string>("--feedback") { HelpName = "reports.csv", Description = "The users' reports. This is then the base station's side, and needs no phases" };
        var command = new Command("precode", "Compute F, antennas x users, for y = H F s: one drop, all its users.") { input, scheme, feedback };
        Option<string> output = OutputFile.Add(command, "F, H_hat, bits, objective, iterations and rates as .npz or .mat; F alone as .npy");
        var array =
            new ArrayOptions(command, "H", "users,antennas[,realisations]; frequencies third with --subcarriers", withDelays: true);
        var flags = new SettingFlags(command, key => key == "base_station" || SettingTable.AppliesToGivenDrop(key), describe: Describe);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(input);
            string? reports = parsed.GetValue(feedback);
            string target = OutputFile.Check(parsed.GetRequiredValue(output), path, reports);
            ArrayFile.RequireWritable(target);
            ArrayChoice choice = array.Read(parsed);
            bool isMatrix = ArrayFile.IsArrayFile(path) || ArrayFile.HasArrayExtension(path) || choice.Axes is not null;
            Scheme chosen = isMatrix ? catalog.SchemeForMatrix(parsed.GetValue(scheme)) : catalog.SchemeForPaths(parsed.GetValue(scheme));
            Scenario scenario = flags.Read(parsed);
            if (isMatrix && reports is not null)
            {
                throw InputFile.Error(path, "--feedback needs a path table, and this is an array file");
            }

            if (!isMatrix && (choice != ArrayChoice.None || scenario.Has("base_station")))
            {
                throw InputFile.Error(path, "--variable, --delays and --base-station are for array files, and this is none");
            }

            Outcome outcome = isMatrix ? FromMatrix(path, choice, chosen, scenario) : FromPaths(path, reports, chosen, scenario);
            ArrayFile.Write(target, PrecodeArrays.Of(outcome.Result.Frequencies, outcome.Result.Bits));
            terminal.Note($"{outcome.Origin}: {outcome.Notes.Statement}");
            terminal.Warn([.. outcome.Warnings, .. outcome.Notes.Warnings()]);
            Show(terminal, outcome.Labels, outcome.Result, $"{chosen.Name}: {target}");
        });
        return command;
    }

    private static SettingDefinition Describe(SettingDefinition setting) =>
        setting.Key == "base_station" ? setting with { Help = "Which of those in Sionna's impulse response, such as tx2" } : setting;

    private static Outcome FromMatrix(string path, ArrayChoice choice, Scheme scheme, Scenario scenario)
    {
        var matrix = ChannelMatrixFile.ForScheme(ArrayFile.Open(path, realText: true), choice, scenario, scheme);
        SingleDrop first = InputPlace.In(path, () => new SingleDrop(matrix.Source, scheme, scenario));
        var notes = new DropNotes(first);
        var workspace = new PrecoderWorkspace();
        List<PrecodedFrequency> solves = [];
        for (int realisation = 0; realisation < matrix.Source.Stored.Realisations; realisation++)
        {
            SingleDrop drop = realisation == 0 ? first : first.Realisation(realisation);
            PrecodeResult result = InputPlace.In(path, () => drop.Precode(null, workspace));
            notes.Add(drop, result);
            solves.AddRange(result.Frequencies);
        }

        int users = first.Settings.Users;
        string[] labels = [.. Enumerable.Range(1, users).Select(user => $"{user}")];
        return new Outcome(
            labels, new PrecodeResult([.. matrix.InFileOrder(solves)], new int[users, 0]), matrix.Origin, notes, matrix.Warnings);
    }

    private static Outcome FromPaths(string path, string? reportsPath, Scheme scheme, Scenario scenario)
    {
        List<string> warnings = [];
        IReadOnlyList<Receiver> users = PathTable.Read(path, warnings);
        var drop = new SingleDrop(users, scheme, scenario);
        BitReport[]? reports = reportsPath is null ? null : Match(reportsPath, users, warnings);
        PrecodeResult result = InputPlace.In(reportsPath ?? path, () => drop.Precode(reports, new PrecoderWorkspace()));
        return new Outcome([.. users.Select(user => user.Label)], result, "path table", new DropNotes(drop).Add(drop, result), warnings);
    }

    /// <summary>The reports in the order of the table's users.</summary>
    private static BitReport[] Match(string path, IReadOnlyList<Receiver> users, List<string> warnings)
    {
        IReadOnlyList<(string User, string Bits, int Line)> rows = ReportTable.Read(path, warnings);
        HashSet<string> known = [.. users.Select(user => Labels.Key(user.Label))];
        if (rows.FirstOrDefault(row => !known.Contains(Labels.Key(row.User))) is (string stranger, _, int line))
        {
            throw InputFile.Error(
                path, line, $"user {InputFile.Show(stranger)} is not in the path table; remove the report, or add the user's paths");
        }

        Dictionary<string, string> bits = rows.ToDictionary(row => Labels.Key(row.User), row => row.Bits);
        string Absent(Receiver user) => user.Rays.All(ray => ray.IsNegligible)
            ? ""
            : throw InputFile.Error(
                path, $"there is no report from user {InputFile.Show(user.Label)}; add it, or remove the user's paths");

        return [.. users.Select(user => BitReport.Parse(bits.GetValueOrDefault(Labels.Key(user.Label)) ?? Absent(user)))];
    }

    private static void Show(Terminal terminal, string[] labels, PrecodeResult result, string heading)
    {
        IReadOnlyList<PrecodedFrequency> solves = result.Frequencies;
        double[] rates = [.. labels.Select((_, user) => solves.Average(solve => solve.Rates?[user] ?? double.NaN))];
        terminal.Out.WriteLine(heading + (solves.Count > 1 ? $" (means over {solves.Count} precoders)" : ""));
        terminal.Out.Write(new Table(["user", "bits", "power", "rate"], [.. labels.Select((label, user) => new[]
        {
            InputFile.Printable(label),
            string.Join('+', Enumerable.Range(0, result.Bits.GetLength(1)).Select(path => result.Bits[user, path])),
            Table.Fixed(solves.Average(solve => Enumerable.Range(0, solve.Precoder.Rows).Sum(antenna => solve.Precoder[antenna, user].Energy())), 4),
            Table.Fixed(rates[user], 2),
        })]).ToText());
        terminal.Out.WriteLine($"Sum rate {(double.IsNaN(rates[0]) ? "unknown without the downlink" : Table.Fixed(rates.Sum(), 2) + " bit/s/Hz")}; "
            + $"objective {Table.Fixed(solves.Average(solve => solve.Result.Objective), 2)} after {Table.Short(solves.Average(solve => solve.Result.Iterations))} iterations.");
    }

    private sealed record Outcome(string[] Labels, PrecodeResult Result, string Origin, DropNotes Notes, IReadOnlyList<string> Warnings);
}
