using System.Globalization;
using FddMimo.Channels;
using FddMimo.Formats;
using FddMimo.Simulation;

namespace FddMimo.Native.Calls;

/// <summary><c>fddmimo_simulate</c>: the columns of <c>results.csv</c>, unrounded.</summary>
internal static class SimulateCall
{
    public static Response Run(Request request)
    {
        request.Allow();
        Scenario scenario = request.Take("scenario") is string path ? LoadedScenario.Read(path) : new Scenario();
        var loaded = new LoadedScenario(request.Apply(scenario, _ => true));
        Simulator simulator = loaded.Simulator;
        SimulationResult result = simulator.Run(request);
        IReadOnlyList<ResultRow> rows = result.Rows;
        StoredValue Numbers(Func<ResultRow, double> value, bool whole = false) => new NumericArray([rows.Count], [.. rows.Select(value)]) { IsInteger = whole };
        StoredValue Texts(Func<ResultRow, string> value) => new TextArray([rows.Count], [.. rows.Select(value)]);

        // With bits_per_path, bits is the budget that follows where the number of paths is fixed.
        StoredValue Setting(string key) => Typed([.. rows.Select(row => key == "bits" && row.Settings.BitsPerPath is int each
            ? SettingDefinition.Spell(simulator.Source is SparseSource ? each * row.Settings.Paths : double.NaN)
            : row.Setting(key))]);

        string[] keys = ["antennas", "users", "paths", "bits", "estimator", .. scenario.Swept.Select(setting => setting.Key), .. scenario.Keys.Where(key => key == "bits_per_path" && scenario.Has(key))];
        return new Response(
            [
                .. keys.Distinct().Select(key => (key, Setting(key))),
                ("scheme", Texts(row => row.Scheme)),
                ("drops", Numbers(row => row.Drops, whole: true)),
                ("sum_rate", Numbers(row => row.SumRate)),
                ("sum_rate_ci95", Numbers(row => row.SumRateCi95)),
                ("feedback_bits", Numbers(row => row.FeedbackBits)),
                ("nmse_db", Numbers(row => row.NmseDb)),
                ("sgcs", Numbers(row => row.Sgcs)),
                ("pilot_symbols", Numbers(row => row.PilotSymbols)),
                ("control_bits", Numbers(row => row.ControlBits)),
                ("iterations", Numbers(row => row.Iterations)),
                ("weighted_sum_rate", Numbers(row => row.WeightedSumRate)),
                ("status", Texts(row => row.Status)),
            ],
            [.. loaded.Warnings, .. result.Warnings]);
    }

    /// <summary>A setting's values as whole numbers or numbers if all are such, and otherwise, as with <c>auto</c>, as text.</summary>
    private static StoredValue Typed(string[] texts)
    {
        if (!texts.All(text => double.TryParse(text, CultureInfo.InvariantCulture, out _)))
        {
            return new TextArray([texts.Length], texts);
        }

        double[] numbers = [.. texts.Select(SettingDefinition.Number)];
        return new NumericArray([numbers.Length], numbers) { IsInteger = numbers.All(double.IsInteger) };
    }
}
