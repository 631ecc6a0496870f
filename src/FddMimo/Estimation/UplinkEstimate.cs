using FddMimo.Channels;
using FddMimo.Numerics;

namespace FddMimo.Estimation;

/// <summary>Everything the base station knows of one user before feedback. It holds nothing of the downlink. Not for use by two threads at once.</summary>
public sealed class UplinkEstimate
{
    private readonly Lazy<ComplexMatrix> _response;
    private readonly Lazy<PathSet> _paths;
    private readonly Dictionary<Type, object> _derived = [];

    /// <summary>What a base station knows when it is given the paths, with their uplink gains.</summary>
    public UplinkEstimate(RadioLink link, PathSet paths)
        : this(link ?? throw new ArgumentNullException(nameof(link)), () => paths.Response(link, link.UplinkHz), 0, _ => paths)
    {
        ArgumentNullException.ThrowIfNull(paths);
        PathsAreExact = true;
    }

    /// <summary>A response that is at hand, and the way to its paths.</summary>
    internal UplinkEstimate(RadioLink link, ComplexMatrix response, double noiseVariance, Func<PathSet> paths)
        : this(link, () => response, noiseVariance, _ => paths())
    {
    }

    /// <summary>A sounding that costs nothing until it is read, as most are not by a scheme without memory.</summary>
    internal UplinkEstimate(RadioLink link, Func<ComplexMatrix> response, double noiseVariance, Func<UplinkEstimate, PathSet> paths)
    {
        Link = link;
        NoiseVariance = noiseVariance;
        _response = new(response, LazyThreadSafetyMode.None);
        _paths = new(() => paths(this), LazyThreadSafetyMode.None);
    }

    /// <summary>The array, the bands and the noise levels.</summary>
    public RadioLink Link { get; }

    /// <summary>The uplink channel as the pilots show it, frequencies × ports.</summary>
    public ComplexMatrix Response => _response.Value;

    /// <summary>The noise variance of each entry of <see cref="Response"/>; 0 with the <c>ideal</c> estimator.</summary>
    public double NoiseVariance { get; }

    /// <summary>The tracked paths with their uplink gains, found on first use. There may be none.</summary>
    public PathSet Paths => _paths.Value;

    /// <summary>True when the paths were given, not estimated, so that their amplitudes hold for the downlink too.</summary>
    internal bool PathsAreExact { get; init; }

    /// <summary>The most paths that the base station may track; null for all that it finds.</summary>
    internal int? MostPaths { get; init; }

    /// <summary>True when the channel has no uplink. <see cref="Response"/> and <see cref="Paths"/> then throw.</summary>
    internal bool IsAbsent { get; init; }

    /// <summary>The soundings of all of the user's antennas, this one first. They share one oscillator.</summary>
    internal IReadOnlyList<UplinkEstimate> Antennas
    {
        get => field ?? [this];
        set;
    }

    /// <summary>A stream that the user can draw from too, as if from an agreed seed. Derive from it, and leave it as it is.</summary>
    internal DropRandom SharedRandom
    {
        get => field ??= new DropRandom(0, 0);
        set;
    }

    /// <summary>The noise variance of each downlink pilot: σ²/P, or 0 where this sounding is free of noise too.</summary>
    internal double PilotNoise => NoiseVariance > 0 ? Link.DownlinkNoise : 0;

    /// <summary>Whether any scheme has asked for the paths.</summary>
    internal bool PathsWereUsed => _paths.IsValueCreated;

    /// <summary>The tracked paths' response less <see cref="Response"/>: what they leave unexplained, noise included.</summary>
    internal ComplexMatrix Residual()
    {
        ComplexMatrix residual = Paths.Response(Link, Link.UplinkHz);
        residual.AddScaled(-1, Response);
        return residual;
    }

    /// <summary>A product of this estimate alone, made once for all the schemes and budgets that share it.</summary>
    internal T Derived<T>(Func<UplinkEstimate, T> make)
        where T : class
    {
        if (!_derived.TryGetValue(typeof(T), out object? value))
        {
            _derived[typeof(T)] = value = make(this);
        }

        return (T)value;
    }
}
