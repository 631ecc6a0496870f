using System.CommandLine;
using FddMimo.Channels;
using FddMimo.Formats;
using FddMimo.Numerics;
using FddMimo.Simulation;

namespace FddMimo.Cli.Commands;

/// <summary><c>export</c>: a scenario's channels, for other tools.</summary>
internal static class ExportCommand
{
    // What a MAT v5 variable holds, with room to spare.
    private const double MostValues = 1e8;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("export", "Write the channels that simulate would draw, the users of each drop after those of the one before.");
        Option<string> output = OutputFile.Add(command, "A response pair (.npz, .mat) or a path table (.csv)");
        var flags = new SettingFlags(command, _ => true, withFile: true, setting => setting.Key == "drops" ? setting with { Default = "1", Help = "Drops to write" } : setting);
        command.SetAction(parsed =>
        {
            // No scheme is run, so none may refuse the array.
            Scenario scenario = flags.Read(parsed).Set("schemes", "perfect+mrt");
            var loaded = new LoadedScenario(scenario.Has("drops") ? scenario : scenario.Set("drops", 1));
            string target = OutputFile.Check(parsed.GetRequiredValue(output), [.. loaded.File?.Files ?? []]);
            bool asTable = target.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
            Simulator simulator = loaded.Simulator;
            Settings settings = simulator.Grid[0].Settings;
            Recording? recording = asTable ? null : UsedInstants.Of(simulator);
            Check(simulator, target, asTable, recording?.Samples ?? 1);
            IReadOnlyList<UserChannel> Drop(int index) => Cell.Draw(simulator.Source, settings, scenario.Seed, index).Channels;

            UserChannel[] users = [.. Enumerable.Range(0, simulator.Scenario.Drops).SelectMany(Drop)];
            if (asTable)
            {
                PathTable.Write(target, [.. users.Select((user, index) => new Receiver($"{index + 1}", Rays(user.DownlinkPaths!, settings)))]);
            }
            else
            {
                ResponsePairFile.Write(target, new RadioLink(settings), users, recording);
            }

            ChannelSurvey survey = new ChannelSurvey(settings).Add(users);
            terminal.Note(string.Join(": ", new[] { loaded.File?.Origin, ChannelSurvey.Statement(survey) }.OfType<string>()));
            terminal.Warn(
                [.. loaded.FileWarnings, .. SettingWarnings.Of(settings, simulator.Source), .. ChannelSurvey.Warnings(survey)]);
            Settings[] grid = [.. simulator.Grid.Select(point => point.Settings)];
            terminal.Warn(asTable ? TableWarnings(settings) : SettingWarnings.OfTime(grid, simulator.Source));
            if (simulator.Source is INetworkSource && users[0].Interference is not null)
            {
                terminal.Warn("of the interference, only each user's mean is written; read back, it acts as white noise, "
                    + "without its fading or its direction, so rates will differ from the model's");
            }

            string kind = users[0].HasUplink ? "response pair" : "channel matrix";
            string time = recording is null
                ? ""
                : FormattableString.Invariant($" of {recording.Samples} instants {recording.PeriodMs:G6} ms apart");
            terminal.Out.WriteLine($"{users.Length} users as a {(asTable ? "path table" : kind)}{time}: {target}");
        });
        return command;
    }

    private static void Check(Simulator simulator, string target, bool asTable, int instants)
    {
        Settings settings = simulator.Grid[0].Settings;
        if (simulator.Grid.DistinctBy(point => ChannelKey.Of(point.Settings)).Count() > 1)
        {
            string swept = string.Join(", ", simulator.Scenario.Swept.Select(setting => setting.Flag));
            throw InputFile.Error(target, $"a file holds the channels of one grid point; give one value for each of {swept}");
        }

        if (asTable && (simulator.Source is not (SparseSource or RaySource) || settings.Polarizations > 1))
        {
            throw InputFile.Error(
                target, "a path table needs sparse or ray channels of one polarisation; write a response pair (.npz, .mat)");
        }

        if (asTable && settings.Cell.HasCalibrationErrors)
        {
            throw InputFile.Error(target, "a path table cannot hold calibration errors; write a response pair (.npz, .mat)");
        }

        if (!asTable && Path.GetExtension(target).ToUpperInvariant() is not (".NPZ" or ".MAT"))
        {
            throw InputFile.Error(target, "the extension does not say what to write; end the name in .npz, .mat or .csv");
        }

        double responses = (double)simulator.Scenario.Drops * settings.Users * settings.Cell.UserAntennas * instants;
        if (responses * (settings.Antennas + 8) * settings.Subcarriers > MostValues)
        {
            throw InputFile.Error(target, instants == 1
                ? "that is over 100 million values a band; lower --drops"
                : $"with {instants} instants, that is over 100 million values a band; "
                    + "lower --drops or --reports, or give the periods and the delay a larger common divisor");
        }
    }

    private static IEnumerable<string> TableWarnings(Settings settings)
    {
        if (settings.Propagation.Element != Element.Isotropic || settings.Radio.StackedElements > 1)
        {
            yield return "the gains include the element's pattern; read the table with --element isotropic";
        }

        if (settings.SpeedKmh > 0)
        {
            yield return "a path table holds the channels at time 0 only; write a response pair (.npz, .mat) for the users' motion";
        }
    }

    /// <summary>A linear array sees one angle, which is written as the azimuth of a level ray. A ray from behind is written as its mirror image.</summary>
    private static Ray[] Rays(PathSet paths, Settings settings) => [.. paths.Geometry.Select((path, l) =>
    {
        double zenith = settings.Rows > 1 ? Math.Acos(path.Vertical) : Math.PI / 2;
        double azimuth = path.Horizontal == 0 ? 0 : Math.Asin(Math.Clamp(path.Horizontal / Math.Sin(zenith), -1, 1));
        return new Ray(Scalars.PowerToDb(paths.Powers[l]), paths.Gains[l, 0].Phase, path.DelayS, azimuth, zenith);
    })];
}
