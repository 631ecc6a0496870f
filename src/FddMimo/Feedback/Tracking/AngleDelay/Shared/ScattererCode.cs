using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// <see cref="Scatterers"/> as control bits, without their rest. The fields are the floor, the number of soundings, their noise,
/// each antenna's polarisation modes, and a <see cref="ComponentCode"/>.
/// </summary>
/// <remarks>
/// The floor is the energy that may be lost of each component, by rounding it or by leaving it out. So a weak user costs few bits.
/// The constants were tuned in the preset dense-urban, on the drops of seed 102.
/// </remarks>
internal static class ScattererCode
{
    // The floor is the largest of: so many times the noise, this share of what the uplink's fit leaves per component, and this share of all.
    private const double NoiseFloors = 2;
    private const double RestShare = 0.25;
    private const double DynamicRange = 1e-9;

    // A weaker component, in floors, is not sent.
    private const double LeastEnergy = 2;

    // Shares and the noise, against the floor, are sent in half octaves, and no smaller than this.
    private const double LeastRatio = 1e-9;

    // A mode is (cos θ, sin θ exp(j φ)). With 14 steps of θ from 0 to 90°, both slants and their even mixtures are exact.
    private const int TiltBits = 4;
    private const int TiltSteps = 14;
    private const int TurnBits = 5;

    public static void Write(RadioLink link, Scatterers scatterers, BitReport control)
    {
        int floorOctaves = FloorOctaves(link, scatterers);
        double floor = double.Exp2(floorOctaves);
        control.AppendSigned(floorOctaves, 6);
        control.AppendCount(scatterers.Soundings, 3);
        control.Append(scatterers.NoiseVariance is null ? 0 : 1UL, 1);
        if (scatterers.NoiseVariance is double noise)
        {
            WriteRatio(noise / floor, control);
        }

        foreach (AntennaShare antenna in scatterers.Antennas)
        {
            WriteAntenna(antenna, control);
        }

        new ComponentCode(link, floor).Write([.. Ranked(scatterers).TakeWhile(component => component.Energy >= LeastEnergy * floor)], control);
    }

    public static Scatterers Read(RadioLink link, int antennaCount, BitReport control, ref int position)
    {
        double floor = double.Exp2(control.ReadSigned(ref position, 6));
        int soundings = (int)control.ReadCount(ref position, 3);
        double? noise = control.Read(ref position, 1) == 1 ? floor * ReadRatio(control, ref position) : null;
        var antennas = new AntennaShare[antennaCount];
        for (int i = 0; i < antennas.Length; i++)
        {
            antennas[i] = ReadAntenna(link.Array.Polarizations, control, ref position);
        }

        Scatterer[] components = new ComponentCode(link, floor).Read(control, ref position);
        return new Scatterers(components, antennas, soundings, noise, new ComplexMatrix(0, link.Array.Elements));
    }

    /// <summary>The rest, with a row added for what each component has lost on the way.</summary>
    /// <param name="link">The array and the bands.</param>
    /// <param name="written">What was given to <see cref="Write"/>.</param>
    /// <param name="read">What <see cref="Read"/> made of it.</param>
    public static ComplexMatrix Unsent(RadioLink link, Scatterers written, Scatterers read)
    {
        Scatterer[] components = [.. Ranked(written)];
        var rows = new ComplexMatrix(components.Length, link.Array.Elements);
        for (int k = 0; k < components.Length; k++)
        {
            PathGeometry geometry = components[k].Geometry;
            double share = k < read.Components.Count ? ComponentCode.MissedShare(link, geometry, read.Components[k].Geometry) : 1;
            double amplitude = Math.Sqrt(share * components[k].Energy / link.Array.Elements);
            PhaseSteps.Of(geometry, link, link.DownlinkHz).Steer(link.Array, amplitude, rows.Row(k));
        }

        return Semidefinite.Stack(written.Rest, rows);
    }

    private static IEnumerable<Scatterer> Ranked(Scatterers scatterers) => scatterers.Components.OrderByDescending(component => component.Energy);

    private static int FloorOctaves(RadioLink link, Scatterers scatterers)
    {
        double byNoise = NoiseFloors * link.DownlinkNoise;
        double byRest = RestShare * scatterers.Rest.Energy() / Math.Max(1, scatterers.Components.Count);
        double byRange = DynamicRange * scatterers.Components.Sum(component => component.Energy);
        return (int)Math.Round(Math.Log2(Math.Max(byNoise, Math.Max(byRest, byRange))));
    }

    private static void WriteRatio(double ratio, BitReport control) =>
        control.AppendSigned((long)Math.Round(2 * Math.Log2(Math.Max(LeastRatio, ratio))), 2);

    private static double ReadRatio(BitReport control, ref int position) => double.Exp2(control.ReadSigned(ref position, 2) / 2.0);

    /// <summary>Each mode's energy against the mean antenna's. With two modes, θ and φ of the first follow; the second is orthogonal to it.</summary>
    private static void WriteAntenna(AntennaShare antenna, BitReport control)
    {
        foreach (double share in antenna.Polarization.Shares)
        {
            WriteRatio(antenna.Gain * share, control);
        }

        if (antenna.Polarization.Vectors.Row(0).ToArray() is [Complex first, Complex second])
        {
            double tiltRad = Math.Atan2(second.Magnitude, first.Magnitude);
            double turns = (second.Phase - first.Phase) / (2 * Math.PI);
            control.Append((ulong)Math.Round(TiltSteps * tiltRad / (Math.PI / 2)), TiltBits);
            control.Append((ulong)((int)Math.Round(turns * (1 << TurnBits)) & ((1 << TurnBits) - 1)), TurnBits);
        }
    }

    private static AntennaShare ReadAntenna(int modes, BitReport control, ref int position)
    {
        var energies = new double[modes];
        for (int mode = 0; mode < modes; mode++)
        {
            energies[mode] = ReadRatio(control, ref position);
        }

        ComplexMatrix vectors = ComplexMatrix.FromRow([1]);
        if (modes == 2)
        {
            (double sin, double cos) = Math.SinCos(Math.PI / 2 * control.Read(ref position, TiltBits) / TiltSteps);
            Complex turn = Scalars.Phasor(2 * Math.PI * control.Read(ref position, TurnBits) / (1 << TurnBits));
            vectors = Semidefinite.Stack(ComplexMatrix.FromRow([cos, sin * turn]), ComplexMatrix.FromRow([-sin, cos * turn]));
        }

        double gain = energies.Sum();
        return new AntennaShare(gain, new PolarizationModes(vectors, Array.ConvertAll(energies, energy => energy / gain)));
    }
}
