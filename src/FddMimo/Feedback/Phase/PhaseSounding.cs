using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Phase;

/// <summary>How a user learns the phases of the paths that the base station tracks, in the base station's order.</summary>
/// <param name="Pilots">What the base station sends.</param>
/// <param name="Measure">The user's side: from the received pilots to one phase per gain.</param>
/// <param name="ControlBits">What the user has to be told for that.</param>
/// <param name="RefersToCentre">Whether the phases are those at the array's centre, and not at element 0.</param>
internal sealed record PhaseSounding(DownlinkPilots Pilots, Func<ComplexMatrix, double[]> Measure, int ControlBits = 0, bool RefersToCentre = false)
{
    public static PhaseSounding For(UplinkEstimate uplink, Settings settings)
    {
        bool full = settings.Feedback.DownlinkPilots == PilotMode.Full;
        if (!uplink.PathsAreExact)
        {
            return full && uplink.Link.IsLinearNarrowband ? Full(uplink, settings) : uplink.Derived(Beamformed);
        }

        int count = uplink.Paths.Count;
        return new PhaseSounding(
            DownlinkPilots.PathGains(count, count * uplink.Link.Array.Polarizations, full), Phases, full ? count * PathMatching.AngleBits(uplink.Link) : 0);
    }

    /// <summary>A path's response at the centre of a linear array, relative to element 0, at the downlink carrier.</summary>
    public static Complex CentrePhasor(RadioLink link, double horizontal) =>
        Scalars.Phasor(-Math.PI * link.Array.SpacingWavelengths(link.DownlinkHz) * horizontal * (link.Array.Columns - 1));

    private static double[] Phases(ComplexMatrix values) =>
        [.. Enumerable.Range(0, values.Rows * values.Columns).Select(i => values[i / values.Columns, i % values.Columns].Phase)];

    /// <summary>Every port is sounded, and the user finds the paths itself. It is sent coarse angles to number them by.</summary>
    private static PhaseSounding Full(UplinkEstimate uplink, Settings settings)
    {
        RadioLink link = uplink.Link;
        double[] coarse = [.. uplink.Paths.Geometry.Select(path => PathMatching.Coarsen(link, path.Horizontal))];
        return new PhaseSounding(
            DownlinkPilots.PerPort,
            received => PathMatching.Phases(received, coarse, link, settings),
            coarse.Length * PathMatching.AngleBits(link),
            RefersToCentre: true);
    }

    /// <summary>One pilot per gain, beamformed with that gain's linear MMSE filter, so that the user only reads off a phase.</summary>
    private static PhaseSounding Beamformed(UplinkEstimate uplink)
    {
        RadioLink link = uplink.Link;
        TrackedPaths paths = TrackedPaths.Of(uplink);
        int count = uplink.Paths.Count, polarizations = link.Array.Polarizations;
        ComplexMatrix delays = uplink.Paths.DelayPhasors(link);
        ComplexMatrix gram = SeparableAtoms.Gram(paths.Steering, delays);

        // What the paths leave unexplained on the uplink disturbs the pilots as noise does.
        ComplexMatrix missed = uplink.Residual();
        double disturbance = link.DownlinkNoise + Math.Max(0, (missed.Energy() / (missed.Rows * missed.Columns)) - uplink.NoiseVariance);
        var ridge = new double[count];
        for (int path = 0; path < count; path++)
        {
            ridge[path] = Math.Clamp(disturbance * polarizations / uplink.Paths.Gains.Row(path).Energy(), 1e-10 * gram[path, path].Real, 1e30);
        }

        Cholesky factor = Cholesky.ForThisThread;
        var filters = new ComplexMatrix(count, count);
        factor.TryFactor(gram, ridge);
        factor.Invert(filters);
        ComplexMatrix shaped = Gemm.Product(filters, gram);
        return new PhaseSounding(DownlinkPilots.Beamformed(count * polarizations, Air), Phases);

        // Beam l of a polarisation is Σ_m filters[l, m] conj(path m's response), scaled to unit norm.
        ComplexMatrix Air(ComplexMatrix downlink)
        {
            ComplexMatrix matched = SeparableAtoms.Match(paths.Steering, delays.Transposed(), downlink);
            ComplexMatrix received = Gemm.Product(filters, matched);
            for (int path = 0; path < count; path++)
            {
                received.Row(path).Scale(1 / Math.Sqrt(shaped.Row(path).DotConjugate(filters.Row(path)).Real));
            }

            return received;
        }
    }
}
