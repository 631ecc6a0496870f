using System.CommandLine;
using FddMimo.Channels;
using FddMimo.Feedback;
using FddMimo.Formats;
using FddMimo.Simulation;

namespace FddMimo.Cli.Commands;

/// <summary><c>feedback</c>: the users' side of the link.</summary>
internal static class FeedbackCommand
{
    public static Command Create(Terminal terminal)
    {
        var input = new Argument<string>("PATHS") { Description = "A path table with phase_deg (CSV)" };
        var scheme = new Option<string>("--scheme", "--csi")
        {
            HelpName = "CSI",
            Description = "Such as phase, phase-uniform or relative-phase; a +PRECODER after it is ignored. Use the same with precode [default: phase]",
        };
        var command = new Command("feedback", "The users' side: turn downlink phases into each user's report.") { input, scheme };
        Option<string> output = OutputFile.Add(command, "The reports to write: user,bits (CSV)");
        var flags = new SettingFlags(command, SettingTable.AppliesToGivenDrop);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(input), target = OutputFile.Check(parsed.GetRequiredValue(output), path);
            Scheme chosen = new Catalog().SchemeForPaths(parsed.GetValue(scheme));
            Scenario scenario = flags.Read(parsed);
            List<string> warnings = [];
            IReadOnlyList<Receiver> users = PathTable.Read(path, warnings);
            var drop = new SingleDrop(users, chosen, scenario);
            BitReport[] reports = InputPlace.In(path, drop.Reports);
            ReportTable.Write(target, users.Zip(reports, (user, report) => (user.Label, report.ToString())));
            DropNotes notes = new DropNotes(drop).Add(drop);
            terminal.Note($"path table: {notes.Statement}");
            terminal.Warn([.. warnings, .. notes.Warnings()]);
            terminal.Out.WriteLine($"{reports.Length} reports of {chosen.Csi}, {reports.Sum(report => report.Length)} bits in all: {target}");
        });
        return command;
    }
}
