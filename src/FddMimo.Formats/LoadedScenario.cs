using System.Globalization;
using FddMimo.Simulation;

namespace FddMimo.Formats;

/// <summary>A scenario with its channel file, if it names one, opened and checked.</summary>
internal sealed class LoadedScenario
{
    // Release 1.0 did not have these models, so a file or folder of such a name that holds channels still comes first.
    private static readonly string[] LaterModels = ["uma", "umi", "rma", "rayleigh"];

    private readonly string[] _nameWarnings = [];

    /// <param name="scenario">The settings.</param>
    /// <param name="own">The user's own schemes and sources beside the built-in ones, if any. It is not changed.</param>
    public LoadedScenario(Scenario scenario, Catalog? own = null)
    {
        Catalog catalog = own?.Copy() ?? new Catalog();

        // A preset may name the channel, and then means the model.
        bool isNamed = scenario.Has("channel");
        scenario = Presets.Apply(scenario);
        string channel = scenario.Channel;
        string? model = catalog.ChannelNames.FirstOrDefault(name => name.Equals(channel, StringComparison.OrdinalIgnoreCase));
        if (model is null)
        {
            File = Path.Exists(channel) ? ChannelFile.Open(scenario, channel) : throw new InputException(
                $"channel: there is no file or folder {InputFile.Show(channel)}{Spelling.Suggest(channel, catalog.ChannelNames)}; "
                + $"name one, or {string.Join(", ", catalog.ChannelNames)}");
        }
        else if (isNamed && IsLaterModel(channel))
        {
            File = TryOpen(scenario, channel);
        }

        if (File is null)
        {
            RequireNoFileSettings(scenario, model!);
            scenario.Set("channel", model!);
        }
        else
        {
            catalog.AddChannel(scenario.Set("channel", Path.GetFullPath(channel)).Channel, File.Source);
            if (File.BaseStation is string chosen)
            {
                scenario.Set("base_station", chosen);
            }

            if (IsLaterModel(Path.GetFileName(channel)))
            {
                _nameWarnings = [$"the channel is the file or folder {InputFile.Show(channel)}, not the model of that name; "
                    + "to get the model, rename it"];
            }
        }

        Simulator = new Simulator(scenario, catalog);
        OwnParts = own?.AddedParts(Simulator) ?? [];
    }

    /// <summary>A scenario on arrays that are at hand. They are read as a file's would be, and its path stands for the channel.</summary>
    public LoadedScenario(Scenario scenario, Catalog own, ArrayFile arrays)
    {
        scenario = Presets.Apply(scenario.Copy().Set("channel", arrays.Path));
        File = ChannelFile.Of(arrays, scenario, []);
        Simulator = new Simulator(scenario, own.Copy().AddChannel(arrays.Path, File.Source));
        OwnParts = own.AddedParts(Simulator);
    }

    /// <summary>The user's own code that takes part, such as <c>feedback mine</c>.</summary>
    public IReadOnlyList<string> OwnParts { get; }

    public Simulator Simulator { get; }

    /// <summary>Null for a built-in channel.</summary>
    public ChannelFile? File { get; }

    /// <summary>What was understood, in a line: the file if there is one, then the users, the array and the SNRs.</summary>
    public string Statement => File is null ? Simulator.Statement : $"{File.Origin}: {Simulator.Statement}";

    /// <summary>What the file and the settings give cause to say before any work.</summary>
    public IEnumerable<string> Warnings => FileWarnings.Concat(Simulator.Warnings);

    /// <summary>The part of <see cref="Warnings"/> that concerns the file.</summary>
    public IEnumerable<string> FileWarnings => _nameWarnings.Concat(File?.Warnings ?? []);

    /// <summary>The settings of a scenario file. A relative channel path is looked for beside that file first.</summary>
    public static Scenario Read(string path)
    {
        var scenario = new Scenario();
        foreach (ScenarioEntry entry in ScenarioFile.Read(path).OrderBy(entry => entry.Key != "format"))
        {
            try
            {
                bool bothBudgets = entry.Key is "bits" or "bits_per_path" && (scenario.Has("bits") || scenario.Has("bits_per_path")) && !entry.Values.Contains(SettingDefinition.Auto);
                bool numberAsText = entry.Values is [string only] && only.Contains(',', StringComparison.Ordinal) && only.Count(',') == 1 && only.All(c => char.IsAsciiDigit(c) || c is ',' or '-');
                scenario.Set(entry.Key, bothBudgets ? throw new InputException("bits and bits_per_path both set the budget; keep one")
                    : numberAsText && !SettingTable.Find(entry.Key).IsText ? throw new InputException($"{entry.Key}: '{entry.Values[0]}' could be a decimal or a list; write a point, or a list in brackets")
                    : entry.Values);
            }
            catch (InputException fault)
            {
                throw InputFile.Error(path, entry.Line, fault.Message);
            }
        }

        string beside = Path.Combine(InputFile.Parent(path), scenario.Channel);
        bool isBeside = IsLaterModel(scenario.Channel)
            ? TryOpen(scenario, beside) is not null
            : !new Catalog().ChannelNames.Contains(scenario.Channel) && Path.Exists(beside);
        return isBeside ? scenario.Set("channel", beside) : scenario;
    }

    /// <summary>A scenario file with every setting resolved, which gives the same results again.</summary>
    public string ToToml() => string.Concat(Simulator.Resolved().Select(entry =>
    {
        IEnumerable<string> values = entry.Values.Select(value =>
            !entry.Setting.IsText && IsNumber(value) ? value : ScenarioFile.Quote(value));
        return $"{entry.Setting.Key} = {(entry.Setting.IsList || entry.Values.Length > 1 ? $"[{string.Join(", ", values)}]" : values.Single())}\n";
    }));

    private static bool IsNumber(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static bool IsLaterModel(string name) => LaterModels.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Null if there is no such path, or if it holds no channels, as the folder of a run does not.</summary>
    private static ChannelFile? TryOpen(Scenario scenario, string path)
    {
        try
        {
            return Path.Exists(path) ? ChannelFile.Open(scenario, path) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static void RequireNoFileSettings(Scenario scenario, string model)
    {
        if (ArrayChoice.Of(scenario) != ArrayChoice.None)
        {
            throw new InputException($"variable, axes, delays: these are for array files, and the channel is {model}; leave them out");
        }

        if (scenario.Has("base_station"))
        {
            throw new InputException($"base_station: the {model} channel has only one; leave it out");
        }
    }
}
