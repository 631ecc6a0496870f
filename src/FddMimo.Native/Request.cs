using System.Globalization;
using FddMimo.Campaigns;
using FddMimo.Formats;
using FddMimo.Simulation;

namespace FddMimo.Native;

/// <summary>The arrays and settings of one call. Messages count indices from 0, as C and Python do.</summary>
internal sealed class Request(OrderedDictionary<string, StoredValue> inputs, OrderedDictionary<string, string> settings, Func<bool> isStopped)
{
    /// <summary>Ends the call if its caller has asked for that. Only the calling thread may check.</summary>
    public void ThrowIfStopped()
    {
        if (isStopped())
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>Whether the caller has asked for the call to end. It must not be read once the call has returned.</summary>
    public bool IsStopped => isStopped();

    /// <summary>The names of the inputs.</summary>
    public IEnumerable<string> Names => inputs.Keys;

    /// <summary>The settings that have not been taken.</summary>
    public IEnumerable<(string Key, string Value)> Remaining => settings.Select(setting => (setting.Key, setting.Value));

    public bool Has(string name) => inputs.ContainsKey(name);

    /// <summary>Refuses any input but these.</summary>
    public void Allow(params string[] names)
    {
        if (inputs.Keys.Except(names).FirstOrDefault() is string other)
        {
            throw new InputException($"{InputFile.Show(other)} is not an input of this call, which takes {InputFile.List(names)}");
        }
    }

    public TextArray Texts(string name) => Input(name) as TextArray ?? throw new InputException($"{name} holds numbers; give strings");

    public NumericArray Reals(string name) => Numbers(name) is { Im: null } array ? array : throw new InputException($"{name} is complex; give real numbers");

    /// <summary>Channel coefficients: at least one, all finite and of a workable size.</summary>
    public NumericArray Coefficients(string name)
    {
        NumericArray array = Numbers(name);
        double most = Math.Pow(10, FileLimits.GainDb / 20);
        for (int i = 0; i < array.Re.Length; i++)
        {
            Within(name, array.Shape, i, array.Re[i], -most, most);
            Within(name, array.Shape, i, array.Im?[i] ?? 0, -most, most);
        }

        return array.Re.Length > 0 ? array : throw WrongShape(name, array, "at least one value");
    }

    /// <summary>Passes a value that is in range, and otherwise names its place in an array of that shape.</summary>
    public static double Within(string name, int[] shape, int index, double value, double least, double most)
    {
        if (value >= least && value <= most)
        {
            return value;
        }

        string from = least > double.MinValue ? FormattableString.Invariant($"from {least:G6}") : "up";
        throw new InputException(string.Create(
            CultureInfo.InvariantCulture, $"{Place(name, shape, index)} holds {value}; give a finite number {from} to {most:G6}"));
    }

    public static string Place(string name, int[] shape, int index) =>
        $"{name}[{string.Join(", ", shape.Select((size, axis) => index / shape.Skip(axis + 1).Aggregate(1, (a, b) => a * b) % size))}]";

    public static InputException WrongShape(string name, StoredValue array, string wanted) => new($"{name} is {NumericArray.Describe(array.Shape)}; give {wanted}");

    /// <summary>Removes a setting that is the call's own and no key of a scenario.</summary>
    public string? Take(string key) => settings.Remove(key, out string? value) ? value : null;

    /// <summary>As <see cref="Take"/>, for a switch that is off by default.</summary>
    public bool TakeSwitch(string key) => Take(key) switch
    {
        null or "false" => false,
        "true" => true,
        string other => throw new InputException($"{key}: {InputFile.Show(other)} is no switch; give true or false"),
    };

    /// <summary>As <see cref="Take"/>, for a whole number from <paramref name="least"/> to <paramref name="most"/>.</summary>
    public int? TakeWhole(string key, int least, int most)
    {
        if (Take(key) is not string text)
        {
            return null;
        }

        bool isWhole = double.TryParse(text, CultureInfo.InvariantCulture, out double value) && double.IsInteger(value);
        return isWhole && value >= least && value <= most
            ? (int)value
            : throw new InputException($"{key}: {InputFile.Show(text)} is out of range; give a whole number from {least} to {most}");
    }

    /// <summary>The settings of the file that <c>scenario</c> names, if any, under those that have not been taken.</summary>
    public Scenario OfSimulation() => Apply(Take("scenario") is string path ? Study.ReadScenario(path) : new Scenario(), _ => true);

    /// <summary>Sets the settings that have not been taken on a scenario.</summary>
    public Scenario Apply(Scenario scenario, Func<string, bool> applies)
    {
        if (settings.ContainsKey("bits") && settings.ContainsKey("bits_per_path"))
        {
            throw new InputException("bits and bits_per_path both set the budget; keep one");
        }

        foreach ((string key, string value) in settings)
        {
            scenario.Set(applies(SettingTable.Find(key).Key) ? key : throw new InputException($"{key} does not apply to this call; leave it out"), value);
        }

        return scenario;
    }

    /// <summary>The settings of a drop that is given, and so is neither drawn nor counted.</summary>
    public Scenario OfGivenDrop() => Apply(new Scenario(), SettingTable.AppliesToGivenDrop);

    public NumericArray Numbers(string name) => Input(name) as NumericArray ?? throw new InputException($"{name} holds text; give numbers");

    private StoredValue Input(string name) => inputs.GetValueOrDefault(name) ?? throw new InputException($"{name} is missing; give it as an input");
}
