using System.Numerics;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Phase;

/// <summary>The base station's paths moved to the downlink carrier. Gains are numbered path × polarisations + polarisation.</summary>
internal sealed class TrackedPaths
{
    private readonly UplinkEstimate _uplink;
    private readonly ComplexMatrix _steering;

    private TrackedPaths(UplinkEstimate uplink)
    {
        _uplink = uplink;
        _steering = uplink.Paths.Steering(Link, Link.DownlinkHz);
    }

    /// <summary>β² of each gain.</summary>
    public double[] Powers => _uplink.Paths.Powers;

    /// <summary>Paths × elements, at the downlink carrier.</summary>
    public ComplexMatrix Steering => _steering;

    private RadioLink Link => _uplink.Link;

    private int Polarizations => Link.Array.Polarizations;

    public static TrackedPaths Of(UplinkEstimate uplink) => uplink.Derived(static estimate => new TrackedPaths(estimate));

    /// <summary>The downlink response, frequencies × ports, for the given gains at element 0.</summary>
    public ComplexMatrix Response(Complex[] gains)
    {
        if (Link.IsLinearNarrowband)
        {
            return Gemm.Product(ComplexMatrix.FromRow(gains), _steering);
        }

        var matrix = new ComplexMatrix(_uplink.Paths.Count, Polarizations);
        for (int i = 0; i < gains.Length; i++)
        {
            matrix[i / Polarizations, i % Polarizations] = gains[i];
        }

        return new PathSet(_uplink.Paths.Geometry, matrix).Response(Link, _steering);
    }

    /// <summary>ĥ = Σ mean · a and Φ = Σ variance · a aᴴ, at each frequency.</summary>
    /// <param name="gains">What the report says of the gains.</param>
    /// <param name="atCentre">Whether their phases refer to the centre of a linear array, and not to element 0.</param>
    public Belief[] Beliefs(GainPosterior gains, bool atCentre)
    {
        Complex[] mean = atCentre
            ? [.. gains.Mean.Select((gain, path) => gain * Complex.Conjugate(PhaseSounding.CentrePhasor(Link, _uplink.Paths.Geometry[path].Horizontal)))]
            : gains.Mean;
        ComplexMatrix deviations = Diagonal(gains.Variances);
        if (!Link.IsLinearNarrowband || mean.Length > Link.Array.Ports || MissedEnergy.Matters(_uplink))
        {
            return Belief.PerFrequency(Response(mean), Errors(deviations));
        }

        // The mean lies in the span of the paths too, so ĥ ĥᴴ + Φ needs no more rows than there are paths.
        ComplexMatrix moment = Gemm.Product(Semidefinite.Compress(Semidefinite.Stack(ComplexMatrix.FromRow(mean), deviations)), _steering);
        return [new Belief(Response(mean), moment, () => Errors(deviations))];
    }

    private ComplexMatrix Errors(ComplexMatrix deviations)
    {
        int elements = Link.Array.Elements;
        var atoms = new ComplexMatrix(Powers.Length, Link.Array.Ports);
        for (int i = 0; i < atoms.Rows; i++)
        {
            atoms.Row(i).Slice(i % Polarizations * elements, elements).CopyFrom(_steering.Row(i / Polarizations));
        }

        ComplexMatrix errors = Gemm.Product(deviations, atoms);
        return Semidefinite.Compress(MissedEnergy.Matters(_uplink) ? Semidefinite.Stack(errors, MissedEnergy.ErrorVectors(_uplink)) : errors);
    }

    /// <summary>A row for each positive variance.</summary>
    private static ComplexMatrix Diagonal(double[] variances)
    {
        var rows = new ComplexMatrix(variances.Count(variance => variance > 0), variances.Length);
        for (int i = 0, row = 0; i < variances.Length; i++)
        {
            if (variances[i] > 0)
            {
                rows[row++, i] = Math.Sqrt(variances[i]);
            }
        }

        return rows;
    }
}
