using FddMimo.Channels;
using FddMimo.Estimation.Wideband;

namespace FddMimo.Feedback.Tracking;

/// <summary>
/// <see cref="Tracking.Scatterers"/> as independent points in direction and delay. A given ray is one point. An estimated component that
/// stands for a cluster passes a part of its energy to a halo of points around it.
/// </summary>
internal sealed class ScatteringProfile
{
    // As in ClusterSpread, clusters' energies are evened out by a power, and shares of each go to a halo of points to either side
    // along each axis. The first values are for one sounding. The later ones are approached as soundings show the clusters themselves.
    private const double FirstEvening = 0.7;
    private const double LaterEvening = 1;
    private const double FirstColumnShare = 0.23;
    private const double LaterColumnShare = 0.16;
    private const double FirstDelayShare = 0.14;
    private const double LaterDelayShare = 0;
    private const double RowShare = 0.08;

    // The distances of a halo's points, in resolution cells.
    private const double ColumnCells = 0.5;
    private const double RowCells = 0.2;
    private const double DelayCells = 0.5;

    private readonly RadioLink _link;
    private readonly List<ScatteringPoint> _points = [];

    public ScatteringProfile(RadioLink link, Scatterers scatterers)
    {
        _link = link;
        Scatterers = scatterers;
        List<PathGeometry> geometry = [.. scatterers.Components.Select(component => component.Geometry)];
        List<double> energies = [.. scatterers.Components.Select(component => component.Energy)];
        if (scatterers.NoiseVariance is double noiseVariance)
        {
            AddClusters(geometry, energies, noiseVariance);
        }
        else
        {
            _points.AddRange(geometry.Select((path, k) => new ScatteringPoint(Downlink(path), energies[k], k)));
        }
    }

    public Scatterers Scatterers { get; }

    /// <summary>Each component, and the halo of one that stands for a cluster.</summary>
    public IReadOnlyList<ScatteringPoint> Points => _points;

    private PhaseSteps Downlink(PathGeometry path) => PhaseSteps.Of(path, _link, _link.DownlinkHz);

    private double Blend(double first, double later) => double.Lerp(later, first, 1 / Math.Sqrt(Scatterers.Soundings));

    private void AddClusters(List<PathGeometry> geometry, List<double> energies, double noiseVariance)
    {
        double evening = Blend(FirstEvening, LaterEvening);
        double[] clustered = ClusterSpread.Clustered(_link, noiseVariance, geometry, energies);
        double level = clustered.Sum() / clustered.Sum(energy => Math.Pow(energy, evening));
        List<(PhaseSteps Offset, double Share)> halo = Halo();
        double inHalo = halo.Sum(point => point.Share);
        for (int k = 0; k < geometry.Count; k++)
        {
            PhaseSteps centre = Downlink(geometry[k]);
            double cluster = clustered[k] > 0 ? level * Math.Pow(clustered[k], evening) : 0;
            _points.Add(new ScatteringPoint(centre, energies[k] - clustered[k] + ((1 - inHalo) * cluster), k));
            foreach ((PhaseSteps offset, double share) in halo)
            {
                var beside = new PhaseSteps(centre.Column + offset.Column, centre.Row + offset.Row, centre.Frequency + offset.Frequency);
                _points.Add(new ScatteringPoint(beside, share * cluster, k));
            }
        }

        _points.RemoveAll(point => !(point.Energy > 0));
    }

    /// <summary>The offsets of a halo's points along the axes that the link has, and each one's share of the cluster.</summary>
    private List<(PhaseSteps Offset, double Share)> Halo()
    {
        double columnShare = Blend(FirstColumnShare, LaterColumnShare);
        double delayShare = Blend(FirstDelayShare, LaterDelayShare);
        List<(PhaseSteps, double)> halo = [];
        foreach (double turnRad in (ReadOnlySpan<double>)[-2 * Math.PI, 2 * Math.PI])
        {
            if (_link.Array.Columns > 1)
            {
                halo.Add((new PhaseSteps(ColumnCells * turnRad / _link.Array.Columns, 0, 0), columnShare / 2));
            }

            if (_link.Array.Rows > 1)
            {
                halo.Add((new PhaseSteps(0, RowCells * turnRad / _link.Array.Rows, 0), RowShare / 2));
            }

            if (_link.Subcarriers > 1)
            {
                halo.Add((new PhaseSteps(0, 0, DelayCells * turnRad / _link.Subcarriers), delayShare / 2));
            }
        }

        return halo;
    }
}

/// <summary>One point of a <see cref="ScatteringProfile"/>.</summary>
/// <param name="Steps">Its direction and delay, at the downlink carrier.</param>
/// <param name="Energy">Its expected energy.</param>
/// <param name="Component">The component whose Doppler spectrum it has.</param>
internal readonly record struct ScatteringPoint(PhaseSteps Steps, double Energy, int Component);
