using FddMimo.Numerics;

namespace FddMimo.Channels.Network;

/// <summary>
/// The interference on a user of the first sector. Every other sector sends at full power, evenly and independently on its N ports,
/// so one with the channel G, antennas × ports, adds G Gᴴ / N. The strongest few fade; the rest add their mean power to each antenna.
/// </summary>
internal sealed class OtherSectors
{
    /// <summary>How many sectors reach the user through channels of their own.</summary>
    public const int Fading = 4;

    [ThreadStatic]
    private static ComplexMatrix? _stack;

    private readonly NetworkUser _user;
    private readonly Band _band;
    private readonly double[] _steadyPowers;

    public OtherSectors(Reception reception, Band downlink)
    {
        _user = reception.User;
        _band = downlink;
        SectorPower[] others = [.. reception.All.Skip(1).OrderByDescending(sector => sector.Mean)];
        Strongest = others[..Fading];
        _steadyPowers = OnAntennas(others[Fading..]);
        MeanPower = OnAntennas(others).Average();
        SirDb = Scalars.PowerToDb(OnAntennas([reception.From(0)[0]]).Average() / MeanPower);
    }

    /// <summary>The sectors that fade.</summary>
    public SectorPower[] Strongest { get; }

    /// <summary>On one antenna, from all the other sectors.</summary>
    public double MeanPower { get; }

    /// <summary>The mean power from a port of the first sector over <see cref="MeanPower"/>.</summary>
    public double SirDb { get; }

    /// <summary>The channels of <see cref="Strongest"/>.</summary>
    public SectorChannel[] Channels => field ??=
        [.. Strongest.Select(other => new SectorChannel(_user.Link(other.Site), other.Sector, _user.Link(other.Site).Rays, _band))];

    /// <summary>The interference at one instant. The whole band is worked out when its first frequency is read.</summary>
    public Interference At(double timeS)
    {
        ComplexMatrix[]? band = null;
        return new Interference(MeanPower, frequency => (band ??= Covariances(timeS))[frequency]);
    }

    private double[] OnAntennas(SectorPower[] sectors)
    {
        int polarizations = _band.Link.Array.Polarizations;
        return [.. Enumerable.Range(0, _band.Antennas.Count).Select(antenna => sectors.Sum(sector => sector.On(antenna, polarizations)))];
    }

    /// <summary>For each frequency, Σ G Gᴴ / N over the fading sectors, plus the steady powers on the diagonal.</summary>
    private ComplexMatrix[] Covariances(double timeS)
    {
        int antennas = _band.Antennas.Count;
        ComplexMatrix stack = Stack(timeS);
        var covariances = new ComplexMatrix[_band.Link.Subcarriers];
        for (int frequency = 0; frequency < covariances.Length; frequency++)
        {
            // The rows' Gram matrix is the conjugate of Σ G Gᴴ.
            var covariance = new ComplexMatrix(antennas, antennas);
            RowProducts.Gram(stack, frequency * antennas, covariance);
            covariance.Conjugate().Scale(1.0 / _band.Link.Array.Ports);
            for (int antenna = 0; antenna < antennas; antenna++)
            {
                covariance[antenna, antenna] += _steadyPowers[antenna];
            }

            covariances[frequency] = covariance;
        }

        return covariances;
    }

    /// <summary>This thread's matrix of (frequency × antennas + antenna) × (sector × padded ports + port): the G side by side.</summary>
    private ComplexMatrix Stack(double timeS)
    {
        int antennas = _band.Antennas.Count;
        int ports = _band.Link.Array.Ports;
        int width = ComplexMatrix.Padded(ports);

        // The last sector has no padding of its own, so the shape changes with the ports, and no stale values stay in the gaps.
        ComplexMatrix stack = (_stack ??= new ComplexMatrix()).Shape(_band.Link.Subcarriers * antennas, ((Fading - 1) * width) + ports);
        foreach ((int sector, SectorChannel channel) in Channels.Index())
        {
            ResponseView Of(int antenna) => new(stack, FirstRow: antenna, RowStep: antennas, FirstColumn: sector * width);
            channel.Write(timeS, [.. Enumerable.Range(0, antennas).Select(Of)]);
        }

        return stack;
    }
}
