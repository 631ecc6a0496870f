using System.Numerics;
using FddMimo.Antennas;
using FddMimo.Numerics;

namespace FddMimo.Channels.Network;

/// <summary>A user's antennas and course, and the base stations' array, in one of the two bands.</summary>
internal sealed record Band(RadioLink Link, bool IsUplink, Element Element, UserArray Antennas, Trajectory Course)
{
    public double CarrierHz => IsUplink ? Link.UplinkHz : Link.DownlinkHz;
}

/// <summary>
/// Steps 9 to 12 of TR 38.901 clause 7.5: the response between a sector's ports and a user's antennas in one band, at any time.
/// A ray adds √P F_userᵀ M F_port times its phases over the two arrays, the band and the user's way, where
/// M = [e^(jΦ_θθ), e^(jΦ_θφ) / √κ; e^(jΦ_φθ) / √κ, e^(jΦ_φφ)], or [1, 0; 0, -1] exp(-j 2π d_3D / λ) for the direct ray.
/// </summary>
internal sealed class SectorChannel
{
    [ThreadStatic]
    private static ComplexMatrix? _turned;

    private readonly RayField _field;
    private readonly RayMotion _motion;

    /// <param name="link">From the sector's site.</param>
    /// <param name="sector">Which of its sectors. They share κ, and each has its own phases.</param>
    /// <param name="rays">The link's rays in this band.</param>
    /// <param name="band">The arrays and the carrier.</param>
    public SectorChannel(SiteLink link, int sector, LinkRays rays, Band band)
    {
        Band = band;
        AntennaArray array = band.Link.Array;
        double boresightRad = SiteLayout.BoresightsRad[sector];
        var port = PortPattern.Of(array, band.Element, band.CarrierHz);
        double[] powers = port.Weigh(rays.Powers, rays.DepartureAzimuthsRad, rays.DepartureZenithsRad, boresightRad);

        double linkGain = link.GainAt(band.CarrierHz);
        double radPerM = 2 * Math.PI * band.CarrierHz / AntennaArray.SpeedOfLight;
        DropRandom random = link.Random.Derive(band.IsUplink ? "uplink" : "downlink");
        DropRandom ratios = random.Derive("xpr");
        DropRandom phases = random.Derive("phases", sector);
        Geometry = new PathGeometry[rays.Count];
        Arrivals = new Arrival[rays.Count];
        Gains = new ComplexMatrix(rays.Count, band.Antennas.Count * array.Polarizations);
        for (int ray = 0; ray < rays.Count; ray++)
        {
            (double sinZenith, double cosZenith) = Math.SinCos(rays.DepartureZenithsRad[ray]);
            double sinAzimuth = Math.Sin(rays.DepartureAzimuthsRad[ray] - boresightRad);
            Geometry[ray] = new PathGeometry(sinZenith * sinAzimuth, cosZenith, rays.DelaysS[ray]);
            Arrivals[ray] = Arrival.From(rays.ArrivalAzimuthsRad[ray], rays.ArrivalZenithsRad[ray]);
            PolarizationMatrix matrix = ray == 0 && rays.HasDirect
                ? PolarizationMatrix.Direct(-radPerM * link.DirectM)
                : PolarizationMatrix.Draw(link.Table.CrossPolarizationDb.At(ratios.Normal()), phases);

            double amplitude = Math.Sqrt(linkGain * powers[ray]);
            Complex pairPhasor = Scalars.Phasor(radPerM * band.Antennas.LeadM(Arrivals[ray].X, Arrivals[ray].Y));
            for (int polarization = 0; polarization < array.Polarizations; polarization++)
            {
                (Complex zenithField, Complex azimuthField) = matrix.Times(array.Polarizations, polarization);
                for (int antenna = 0; antenna < band.Antennas.Count; antenna++)
                {
                    Complex gain = (UserArray.IsVertical(antenna) ? zenithField : azimuthField).Times(amplitude);
                    Gains[ray, (antenna * array.Polarizations) + polarization] = antenna < 2 ? gain : gain * pairPhasor;
                }
            }
        }

        _field = new RayField(Geometry, band.Link, band.CarrierHz);
        _motion = new RayMotion(band.Course, Arrivals);
    }

    public Band Band { get; }

    /// <summary>Each ray as the sector's array sees it.</summary>
    public PathGeometry[] Geometry { get; }

    public Arrival[] Arrivals { get; }

    /// <summary>Rays × (antenna × polarisations + polarisation), at the first port, the carrier and time 0.</summary>
    public ComplexMatrix Gains { get; }

    /// <summary>For each of the user's antennas, frequencies × ports.</summary>
    /// <param name="timeS">From the start of the drop.</param>
    public ComplexMatrix[] At(double timeS) => _field.Responses(GainsAt(timeS));

    /// <summary>As <see cref="At"/>, into a view for each antenna.</summary>
    public void Write(double timeS, ResponseView[] responses) => _field.Write(GainsAt(timeS), responses);

    private ComplexMatrix GainsAt(double timeS) => _motion.Turn(Gains, Band.CarrierHz, timeS, _turned ??= new ComplexMatrix());
}
