using FddMimo.Channels;
using FddMimo.Estimation.Wideband;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>What a window of soundings says of a user's downlink. Energies are summed over the ports and the band, for a mean antenna.</summary>
/// <param name="Components">Independent of each other.</param>
/// <param name="Antennas">One for each of the user's antennas.</param>
/// <param name="Soundings">How many soundings it rests on.</param>
/// <param name="NoiseVariance">The soundings', below which a component was not seen; null if the components are given rays.</param>
/// <param name="Rest">Rows e over the elements, with Σ e eᴴ the covariance of what the components leave.</param>
internal sealed record Scatterers(
    IReadOnlyList<Scatterer> Components, IReadOnlyList<AntennaShare> Antennas, int Soundings, double? NoiseVariance, ComplexMatrix Rest);

/// <summary>One component: a ray, or a part of a cluster.</summary>
/// <param name="Geometry">Its direction and delay.</param>
/// <param name="Energy">Its expected energy.</param>
/// <param name="Doppler">Its spectrum, at the downlink carrier.</param>
internal readonly record struct Scatterer(PathGeometry Geometry, double Energy, Doppler Doppler);

/// <summary>How one of the user's antennas takes part in every component.</summary>
/// <param name="Gain">Its energy, as a multiple of the antennas' mean.</param>
/// <param name="Polarization">How that divides between the base station's polarisations.</param>
internal readonly record struct AntennaShare(double Gain, PolarizationModes Polarization);
