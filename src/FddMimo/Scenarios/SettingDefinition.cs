using System.Globalization;

namespace FddMimo.Simulation;

/// <summary>One scenario key: how its values are checked and spelled, and where they go in <see cref="Settings"/>.</summary>
/// <param name="Key">As in a scenario file.</param>
/// <param name="Unit">The unit, or the kind of value, for help texts.</param>
/// <param name="Default">The default, for help texts.</param>
/// <param name="Help">What it sets.</param>
/// <param name="Canonical">Checks one value and gives its one spelling, or throws <see cref="FormatException"/> with cause and remedy.</param>
internal sealed record SettingDefinition(string Key, string Unit, string Default, string Help, Func<string, string> Canonical)
{
    public const string Auto = "auto";

    /// <summary>Sets a canonical value on a grid point. Null for keys that hold for the whole run, and cannot be swept.</summary>
    public Func<Settings, string, Settings>? Apply { get; init; }

    /// <summary>The canonical value at a grid point.</summary>
    public Func<Settings, string>? Read { get; init; }

    /// <summary>True for a whole-run key whose value is a list.</summary>
    public bool IsList { get; init; }

    /// <summary>True where a comma is part of the value, as in a file name.</summary>
    public bool IsText { get; init; }

    public string Flag => "--" + Key.Replace('_', '-');

    /// <summary>A value of a numeric setting that stands outside any scenario.</summary>
    public double Parse(string text)
    {
        try
        {
            return Number(Canonical(text));
        }
        catch (FormatException fault)
        {
            throw new InputException($"{Key}: {fault.Message}", fault);
        }
    }

    /// <summary>For a key on which the other words for <c>auto</c>, such as <c>none</c>, would be mistaken for 0.</summary>
    public SettingDefinition NeverOff() => this with
    {
        Canonical = text => Canonical(text) == Auto && !text.Equals(Auto, StringComparison.OrdinalIgnoreCase)
            ? throw new FormatException($"'{text}' is not a number; give one, or auto ({Default})")
            : Canonical(text),
    };

    public static string Spell(double? value) => value is double number ? (number + 0.0).ToString(CultureInfo.InvariantCulture) : Auto;

    public static double Number(string canonical) => double.Parse(canonical, CultureInfo.InvariantCulture);

    public static Func<string, string> Numbers(double least, double most, bool whole, bool orAuto = false) => text =>
    {
        if (orAuto && text.ToUpperInvariant() is "AUTO" or "ALL" or "OFF" or "NONE")
        {
            return Auto;
        }

        bool parsed = double.TryParse(text.Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        string? fault = !parsed || double.IsNaN(value) ? "is not a number" : whole && value != Math.Floor(value) ? "is not a whole number"
            : value < least || value > most ? "is out of range" : null;
        return fault is null ? Spell(value) : throw new FormatException(
            $"'{text}' {fault}; give a {(whole ? "whole " : "")}number from {Spell(least)} to {Spell(most)}{(orAuto ? ", or auto" : "")}");
    };

    public static Func<string, string> Choices(params string[] names) => text =>
        Array.Find(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase))
        ?? throw new FormatException($"'{text}' is not known{Spelling.Suggest(text, names)}; use {string.Join(", ", names)}");
}
