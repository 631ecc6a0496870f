using System.Numerics;
using System.Runtime.CompilerServices;
using FddMimo.Antennas;
using FddMimo.Numerics;

namespace FddMimo.Channels;

/// <summary>The part along the ground of the unit vector r̂ that points from a user back along a ray.</summary>
internal readonly record struct Arrival(double X, double Y)
{
    public static Arrival From(double azimuthRad, double zenithRad) =>
        new(Math.Sin(zenithRad) * Math.Cos(azimuthRad), Math.Sin(zenithRad) * Math.Sin(azimuthRad));
}

/// <summary>
/// The Doppler of one user's rays (TR 38.901 equation 7.5-22). A ray's phase gains 2π r̂ · Δx(t) / λ, so on a straight course it
/// turns at v cos(α) / λ, where α is its angle to the heading. Powers, delays and directions stay as they are.
/// </summary>
/// <param name="trajectory">The user's course.</param>
/// <param name="arrivals">One per ray.</param>
internal sealed class RayMotion(Trajectory trajectory, Arrival[] arrivals)
{
    private readonly double[] _x = PortPattern.Padded(arrivals.Select(arrival => arrival.X));
    private readonly double[] _y = PortPattern.Padded(arrivals.Select(arrival => arrival.Y));

    /// <summary>The motion that the settings ask for. An angle that is NaN is drawn: the azimuth uniformly, the zenith level.</summary>
    public static RayMotion Draw(Settings settings, IEnumerable<(double AzimuthRad, double ZenithRad)> arrivals, DropRandom random)
    {
        var trajectory = Trajectory.Draw(settings.SpeedKmh, settings.TurnDegPerS, random);
        return new RayMotion(trajectory, [.. arrivals.Select(Complete)]);

        Arrival Complete((double AzimuthRad, double ZenithRad) known) => Arrival.From(
            double.IsNaN(known.AzimuthRad) ? random.Uniform(0, 2 * Math.PI) : known.AzimuthRad,
            double.IsNaN(known.ZenithRad) ? Math.PI / 2 : known.ZenithRad);
    }

    /// <summary>The gains at a time, from those at time 0. Both have a row per ray.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ComplexMatrix Turn(ComplexMatrix gains, double carrierHz, double timeS, ComplexMatrix? reuse = null)
    {
        (double x, double y) = trajectory.DisplacementM(timeS);
        double radPerM = 2 * Math.PI * carrierHz / AntennaArray.SpeedOfLight;
        ComplexMatrix turned = reuse?.Shape(gains.Rows, gains.Columns) ?? new ComplexMatrix(gains.Rows, gains.Columns);
        Span<double> sines = stackalloc double[Vector<double>.Count];
        Span<double> cosines = stackalloc double[Vector<double>.Count];
        for (int first = 0; first < gains.Rows; first += sines.Length)
        {
            Vector<double> closerM = (x * new Vector<double>(_x, first)) + (y * new Vector<double>(_y, first));
            (Vector<double> sin, Vector<double> cos) = Vector.SinCos(radPerM * closerM);
            sin.CopyTo(sines);
            cos.CopyTo(cosines);
            for (int i = 0; i < sines.Length && first + i < gains.Rows; i++)
            {
                TurnRow(gains, first + i, cosines[i], sines[i], turned);
            }
        }

        return turned;
    }

    /// <summary>turned[ray] = (cos + j sin) gains[ray]. Rows are short, so it runs over their padding and has no remainder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TurnRow(ComplexMatrix gains, int ray, double cos, double sin, ComplexMatrix turned)
    {
        var plane = (nuint)gains.Plane;
        ref double source = ref Unsafe.Add(ref gains.Origin, 2 * (nuint)ray * plane);
        ref double target = ref Unsafe.Add(ref turned.Origin, 2 * (nuint)ray * plane);
        for (nuint column = 0; column < (nuint)gains.Columns; column += (nuint)Vector<double>.Count)
        {
            Vector<double> re = Vector.LoadUnsafe(ref source, column);
            Vector<double> im = Vector.LoadUnsafe(ref source, plane + column);
            Vector.MultiplyAddEstimate(new Vector<double>(cos), re, -(sin * im)).StoreUnsafe(ref target, column);
            Vector.MultiplyAddEstimate(new Vector<double>(cos), im, sin * re).StoreUnsafe(ref target, plane + column);
        }
    }
}
