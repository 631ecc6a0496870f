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
        : this(link ?? throw new ArgumentNullException(nameof(link)), paths ?? throw new ArgumentNullException(nameof(paths)), null)
    {
    }

    /// <summary>Given paths, of which only the strongest are tracked if there are more than <paramref name="mostPaths"/>.</summary>
    internal UplinkEstimate(RadioLink link, PathSet paths, int? mostPaths)
    {
        (Link, PathsAreExact) = (link, true);
        _response = new(() => paths.Response(link, link.UplinkHz), LazyThreadSafetyMode.None);
        _paths = new(() => paths.Count > mostPaths ? paths.Select(paths.Strongest(mostPaths)) : paths, LazyThreadSafetyMode.None);
    }

    internal UplinkEstimate(RadioLink link, ComplexMatrix response, double noiseVariance, Func<PathSet> paths) =>
        (Link, NoiseVariance, _response, _paths) = (link, noiseVariance, new(response), new(paths, LazyThreadSafetyMode.None));

    /// <summary>The array, the bands and the noise levels.</summary>
    public RadioLink Link { get; }

    /// <summary>The uplink channel as the pilots show it, frequencies × ports.</summary>
    public ComplexMatrix Response => _response.Value;

    /// <summary>The noise variance of each entry of <see cref="Response"/>; 0 with the <c>ideal</c> estimator.</summary>
    public double NoiseVariance { get; }

    /// <summary>The tracked paths with their uplink gains, found on first use. There may be none.</summary>
    public PathSet Paths => _paths.Value;

    /// <summary>True when the paths were given, not estimated, so that their amplitudes hold for the downlink too.</summary>
    internal bool PathsAreExact { get; }

    /// <summary>Whether any scheme has asked for the paths.</summary>
    internal bool PathsWereUsed => _paths.IsValueCreated;

    /// <summary>The tracked paths' response less <see cref="Response"/>: what they leave unexplained, noise included.</summary>
    internal ComplexMatrix Residual()
    {
        ComplexMatrix residual = Paths.Response(Link, Link.UplinkHz);
        for (int f = 0; f < residual.Rows; f++)
        {
            residual.Row(f).Add(-1, Response.Row(f));
        }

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
