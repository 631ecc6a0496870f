namespace FddMimo.Channels;

/// <summary>A ray as it leaves the base station, in the scene's coordinates.</summary>
/// <param name="GainDb">20 log10 β, for isotropic antennas.</param>
/// <param name="PhaseRad">The downlink phase at the carrier, carrier term included; NaN where the source has none.</param>
/// <param name="DelayS">The time of flight.</param>
/// <param name="AzimuthRad">From +x towards +y.</param>
/// <param name="ZenithRad">From +z; π/2 is horizontal.</param>
internal readonly record struct Ray(double GainDb, double PhaseRad, double DelayS, double AzimuthRad, double ZenithRad);

/// <summary>A place that at least one ray reaches.</summary>
internal sealed record Receiver(string Label, Ray[] Rays);
