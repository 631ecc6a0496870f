using static FddMimo.Simulation.SettingDefinition;

namespace FddMimo.Simulation;

/// <summary>Makes the definitions of sweepable keys. Where <c>auto</c> is given, the key may be left open, and the text says what it then is.</summary>
internal static class SettingKinds
{
    private static readonly Settings General = new();

    public static SettingDefinition Real(
        string key, string unit, string help, double least, double most,
        Func<Settings, double?> get, Func<Settings, double, Settings> set, string? auto = null) =>
        new(key, unit, auto ?? Spell(get(General)), help, Numbers(least, most, whole: false, orAuto: auto is not null))
        {
            Read = settings => Spell(get(settings)),
            Apply = (settings, text) => set(settings, Number(text)),
        };

    public static SettingDefinition Whole(
        string key, string unit, string help, int least, int most,
        Func<Settings, int?> get, Func<Settings, int, Settings> set, string? auto = null) =>
        new(key, unit, auto ?? Spell(get(General)), help, Numbers(least, most, whole: true, orAuto: auto is not null))
        {
            Read = settings => Spell(get(settings)),
            Apply = (settings, text) => set(settings, (int)Number(text)),
        };

    public static SettingDefinition Among(
        string key, string help, int[] values, Func<Settings, int> get, Func<Settings, int, Settings> set) =>
        new(key, string.Join('|', values), Spell(get(General)), help, Choices([.. values.Select(value => Spell(value))]))
        {
            Read = settings => Spell(get(settings)),
            Apply = (settings, text) => set(settings, (int)Number(text)),
        };

    public static SettingDefinition OneOf<T>(string key, string help, Func<Settings, T> get, Func<Settings, T, Settings> set)
        where T : struct, Enum =>
        new(key, string.Join('|', Choice.Names<T>()), get(General).Name(), help, Choices(Choice.Names<T>()))
        {
            Read = settings => get(settings).Name(),
            Apply = (settings, text) => set(settings, Choice.Parse<T>(text)),
        };

    public static SettingDefinition OneOf<T>(string key, string help, Func<Settings, T?> get, Func<Settings, T, Settings> set, string auto)
        where T : struct, Enum =>
        new(key, string.Join('|', Choice.Names<T>()), auto, help, Choices([.. Choice.Names<T>(), Auto]))
        {
            Read = settings => get(settings)?.Name() ?? Auto,
            Apply = (settings, text) => set(settings, Choice.Parse<T>(text)),
        };
}
