using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Formats;
using FddMimo.Simulation;

namespace FddMimo.Native.Calls;

/// <summary><c>fddmimo_estimate</c>: uplink snapshots to paths.</summary>
internal static class EstimateCall
{
    public static Response Run(Request request)
    {
        request.Allow("Y");
        NumericArray values = request.Coefficients("Y");
        string? axes = request.Take("axes");
        double? wavelengths = request.Take("spacing_wavelengths") is string text ? SettingTable.SpacingWavelengths.Parse(text) : null;
        Scenario scenario = request.Apply(new Scenario(), key => key == "threads" || PilotEstimation.Takes(key));
        if (axes is null && values.Shape.Length is 0 or > 4)
        {
            throw Request.WrongShape(
                "Y", values, "[batch x] users x antennas x snapshots, antennas x snapshots, or one vector; or name its axes");
        }

        // A batch's users are estimated like any others.
        bool isBatch = axes is null && values.Shape.Length == 4;
        string last = PilotFile.AsksForBand(scenario) ? "frequencies" : "snapshots";
        var choice = new ArrayChoice("Y", isBatch ? $"users,users,antennas,{last}" : axes);
        var pilots = new PilotFile(ArrayFile.InMemory("estimate", ("Y", values)), choice, scenario, wavelengths);
        PilotEstimation estimation = pilots.Estimation;
        var batch = new Batch(isBatch ? values.Shape[..2] : [pilots.Users.Count]);
        SnapshotAnalysis[] found = batch.Map(request, scenario, (user, _) => estimation.Analyse(pilots.Users[user]));
        int silent = found.Count(analysis => estimation.Rays(analysis).Length == 0);
        return new Response(
            batch.Stack([.. found.Select(analysis => Arrays(estimation, analysis))]),
            $"{pilots.Origin}: {estimation.Statement(found)}",
            [
                .. pilots.Warnings,
                PathEstimators.AmbiguityWarning(estimation.SpacingWavelengths),
                silent > 0 ? $"no path stands above the noise for {silent} of {batch.Count} users" : null,
            ]);
    }

    private static List<(string Name, NumericArray Array)> Arrays(PilotEstimation estimation, SnapshotAnalysis analysis)
    {
        (Ray Ray, double AzimuthSdRad)[] paths = estimation.Rays(analysis);
        NumericArray Column(Func<Ray, double> value) => new([paths.Length], [.. paths.Select(path => value(path.Ray))]);

        List<(string Name, NumericArray Array)> arrays =
        [
            ("angle_deg", Column(ray => double.RadiansToDegrees(ray.AzimuthRad))),
            ("gain_db", Column(ray => ray.GainDb)),
            ("angle_sd_deg", new NumericArray([paths.Length], [.. paths.Select(path => double.RadiansToDegrees(path.AzimuthSdRad))])),
            ("count", new NumericArray([], [paths.Length]) { IsInteger = true }),
            ("noise_variance", NumericArray.Scalar(analysis.NoiseVariance)),
        ];
        if (estimation.Array.Rows > 1)
        {
            arrays.Add(("zenith_deg", Column(ray => double.RadiansToDegrees(ray.ZenithRad))));
        }

        if (estimation.HasBand)
        {
            arrays.Add(("delay_ns", Column(ray => ray.DelayS * 1e9)));
        }

        return arrays;
    }
}
