using FddMimo.Numerics;

namespace FddMimo.Channels;

/// <summary>The truth about one user in one drop. Only pilots, the user's side and the evaluation read it.</summary>
public sealed class UserChannel
{
    private readonly RadioLink? _link;

    /// <summary>A channel known only by its responses, each frequencies × ports. Its paths have to be estimated.</summary>
    public UserChannel(ComplexMatrix uplink, ComplexMatrix downlink)
    {
        ArgumentNullException.ThrowIfNull(uplink);
        ArgumentNullException.ThrowIfNull(downlink);
        (Uplink, Downlink) = (uplink, downlink);
    }

    /// <summary>A channel made of a few paths, which the <c>ideal</c> estimator hands to the base station.</summary>
    /// <param name="link">The array and the bands.</param>
    /// <param name="uplink">The paths with their uplink gains.</param>
    /// <param name="downlinkGains">Paths × polarisations: the same paths' downlink gains.</param>
    public UserChannel(RadioLink link, PathSet uplink, ComplexMatrix downlinkGains)
    {
        ArgumentNullException.ThrowIfNull(link);
        ArgumentNullException.ThrowIfNull(uplink);
        UplinkPaths = uplink;
        DownlinkPaths = new PathSet(uplink.Geometry, downlinkGains);
        _link = link;
        Downlink = DownlinkPaths.Response(link, link.DownlinkHz);
    }

    /// <summary>The uplink response, frequencies × ports.</summary>
    public ComplexMatrix Uplink
    {
        get => field ??= UplinkPaths!.Response(_link!, _link!.UplinkHz);
        private init;
    }

    /// <summary>The downlink response, frequencies × ports. The user receives this row times a column of F, with no conjugate.</summary>
    public ComplexMatrix Downlink { get; }

    internal PathSet? UplinkPaths { get; }

    internal PathSet? DownlinkPaths { get; }
}
