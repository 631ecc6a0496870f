using FddMimo.Channels;
using FddMimo.Numerics;
using FddMimo.Simulation;

namespace FddMimo.Formats;

/// <summary>
/// Uplink pilots <c>Y</c>: users × antennas × snapshots, antennas × snapshots, or one vector. A band adds an axis of frequencies.
/// </summary>
internal sealed class PilotFile
{
    /// <summary>Reads the pilots.</summary>
    /// <param name="file">An array file.</param>
    /// <param name="choice">Which array, and its axes.</param>
    /// <param name="scenario">The settings of the estimate.</param>
    /// <param name="spacingWavelengths">The element spacing, if the user gave it that way.</param>
    public PilotFile(ArrayFile file, ArrayChoice choice, Scenario scenario, double? spacingWavelengths)
    {
        string name = ComplexVariables.Pick(file, choice.Variable, "Y", ResponsePairFile.Uplink)
            ?? throw InputFile.Error(file.Path, $"there is no variable Y; pick one with --variable from {file.Contents()}");

        // The subspace estimators know only a line on one frequency, so for them frequencies are snapshots.
        bool onlyLines = scenario.Text("estimator") is not (null or "nomp");
        bool isPair = name == ComplexVariables.Find(file, ResponsePairFile.Uplink);
        bool asksForBand = AsksForBand(scenario);
        bool hasBand = asksForBand || (isPair && FileScalars.HasBand(file));
        Axis[]? Announced(int[] shape) => isPair && shape is not ([1, _] or [_, 1]) ? ResponsePairFile.Axes(file, shape) : null;

        var kind = new AxisDefaults("snapshots", Axis.Users, shape => Announced(shape) ?? DefaultAxes(shape, hasBand));
        AxisLayout layout = AxisLayout.Read(file, name, choice.Axes, kind);
        layout = layout with { Apart = !asksForBand && (onlyLines || !(hasBand || PilotEstimation.NamesPanel(scenario))) };
        AxisLayout used = layout.AsUsed();

        int ports = used.Size(Axis.Antennas);
        int frequencies = used.Size(Axis.Frequencies);
        ResponsePairFacts facts = isPair ? FileScalars.Facts(file, ports, frequencies) : new();
        List<string?> warnings = [.. file.Warnings, layout.RealWarning()];
        if (onlyLines && (facts.Rows > 1 || facts.Polarizations > 1))
        {
            warnings.Add($"the file's panel is taken for one line of antennas, as {scenario.Text("estimator")} needs; use nomp");
            facts = facts with { Columns = null, Rows = null, Polarizations = null };
        }

        Estimation = new PilotEstimation(scenario, spacingWavelengths, ports, frequencies, facts);
        NumericArray values = used.SummedOverPaths(Axis.Users, Axis.Repeats, Axis.Frequencies, Axis.Antennas);
        Users = ComplexBlocks.Split(file.Path, values, used.Size(Axis.Repeats), frequencies * ports);
        Origin = layout.Description + (layout.Apart && layout.Size(Axis.Frequencies) > 1 ? ", each frequency taken as a snapshot" : "");
        Warnings = [.. warnings.OfType<string>()];
    }

    /// <summary>Per user, snapshots × (frequencies × ports).</summary>
    public IReadOnlyList<ComplexMatrix> Users { get; }

    public PilotEstimation Estimation { get; }

    /// <summary>The axes as they were understood.</summary>
    public string Origin { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Whether the settings make an unnamed axis one of frequencies, and not of snapshots.</summary>
    public static bool AsksForBand(Scenario scenario) => FileScalars.AsksForBand(scenario) || scenario.Has("subcarrier_khz");

    private static Axis[]? DefaultAxes(int[] shape, bool hasBand) => shape switch
    {
        [] or [_] or [1, _] or [_, 1] => [Axis.Antennas],
        [_, _] => [Axis.Antennas, hasBand ? Axis.Frequencies : Axis.Repeats],
        [_, _, _] => [Axis.Users, Axis.Antennas, hasBand ? Axis.Frequencies : Axis.Repeats],
        [_, _, _, _] when hasBand => [Axis.Users, Axis.Antennas, Axis.Frequencies, Axis.Repeats],
        _ => null,
    };
}
