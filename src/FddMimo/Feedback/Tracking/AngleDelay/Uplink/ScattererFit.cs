using FddMimo.Antennas;
using FddMimo.Channels;
using FddMimo.Estimation;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>Reads <see cref="Scatterers"/> off the components' gains in a window of soundings.</summary>
internal sealed class ScattererFit
{
    // Until two soundings show the motion, the user is taken to walk.
    private const double AssumedSpeedMPerS = 3 / 3.6;

    private readonly RadioLink _link;
    private readonly SoundingWindow _window;
    private readonly GainFit _fit;

    // Components × (soundings · antennas · polarisations).
    private readonly ComplexMatrix _gains;

    private ScattererFit(RadioLink link, SoundingWindow window, GainFit fit)
    {
        _link = link;
        _window = window;
        _fit = fit;
        var inner = new ComplexMatrix(fit.Components.Count, window.Responses.Count * Polarizations);
        for (int i = 0; i < window.Responses.Count; i++)
        {
            inner.SetBlock(0, i * Polarizations, fit.Components.Analyse(window.Responses[i]));
        }

        _gains = fit.FromInnerProducts(inner);
    }

    private int Polarizations => _link.Array.Polarizations;

    private UplinkEstimate Latest => _window.Latest!;

    /// <summary>Brings the components up to date with a window of at least one sounding, and describes them.</summary>
    public static Scatterers Of(RadioLink link, SoundingWindow window, UplinkComponents components) =>
        new ScattererFit(link, window, components.Update(window)).Describe(components);

    private Scatterers Describe(UplinkComponents components)
    {
        bool areGiven = Latest.PathsAreExact;
        double Energy(int k) => areGiven ? components.Energies[k] : _gains.Row(k).Energy() / _window.Responses.Count;
        Doppler[] dopplers = DownlinkDopplers();
        AntennaShare[] antennas = [.. Enumerable.Range(0, _window.Antennas).Select(Share)];

        // The strongest antenna shows the rest best.
        int strongest = Enumerable.Range(0, antennas.Length).MaxBy(antenna => antennas[antenna].Gain);
        return new Scatterers(
            [.. components.Geometry.Select((path, k) => new Scatterer(path, Energy(k), dopplers[k]))],
            antennas,
            _window.Count,
            areGiven ? null : Latest.NoiseVariance,
            RestOf(Latest.Antennas[strongest]).Times(1 / Math.Sqrt(antennas[strongest].Gain)));
    }

    /// <summary>A ray's Doppler shift is proportional to the carrier.</summary>
    private Doppler[] DownlinkDopplers()
    {
        if (_window.Count == 1)
        {
            double largestRadPerS = 2 * Math.PI * AssumedSpeedMPerS * _link.DownlinkHz / AntennaArray.SpeedOfLight;
            return [.. Enumerable.Repeat(new Doppler(0, largestRadPerS / Math.Sqrt(2)), _gains.Rows)];
        }

        double[] noise = [.. Enumerable.Range(0, _gains.Rows).Select(k => Latest.NoiseVariance * _fit.NoiseGain(k))];
        (double periodS, List<(int, int)> runs) = _window.EvenRuns();
        Doppler[] uplink = DopplerFit.Of(_gains, noise, periodS, runs);
        double ratio = _link.DownlinkHz / _link.UplinkHz;
        return Array.ConvertAll(uplink, doppler => new Doppler(ratio * doppler.ShiftRadPerS, ratio * doppler.SpreadRadPerS));
    }

    private AntennaShare Share(int antenna)
    {
        double[] energies = [.. Enumerable.Range(0, _window.Antennas).Select(each => BySlant(each).Energy())];
        double gain = energies.Sum() > 0 ? energies[antenna] / energies.Average() : 1;
        return new AntennaShare(gain, new PolarizationModes(BySlant(antenna), correlated: !Latest.PathsAreExact));
    }

    /// <summary>(Components · 2) × polarisations: an antenna's gains in the window's first and last sounding, or in its only one.</summary>
    private ComplexMatrix BySlant(int antenna)
    {
        int looks = Math.Min(2, _window.Count);
        var rows = new ComplexMatrix(looks * _gains.Rows, Polarizations);
        for (int i = 0; i < rows.Rows; i++)
        {
            int sounding = i % looks * (_window.Count - 1);
            int response = (sounding * _window.Antennas) + antenna;
            rows.Row(i).CopyFrom(_gains.Row(i / looks).Slice(response * Polarizations, Polarizations));
        }

        return rows;
    }

    /// <summary>The angular spectrum of what the fit leaves of a sounding, where that stands out from the noise.</summary>
    private ComplexMatrix RestOf(UplinkEstimate sounding)
    {
        ComplexMatrix residual = _fit.Residual(sounding.Response, _fit.Gains(sounding.Response));
        double samples = (double)residual.Rows * residual.Columns;
        double noise = sounding.NoiseVariance * (samples + (2 * Math.Sqrt(samples)));
        if (_fit.Components.Count > 0 && residual.Energy() <= Math.Max(noise, 1e-12 * sounding.Response.Energy()))
        {
            return new ComplexMatrix(0, _link.Array.Elements);
        }

        var none = new PathSet([], new ComplexMatrix(0, Polarizations));
        return DownlinkPrior.Of(new UplinkEstimate(_link, residual, sounding.NoiseVariance, () => none)).Covariance([]);
    }
}
