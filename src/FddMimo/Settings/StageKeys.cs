namespace FddMimo;

/// <summary>All that a drop's channels depend on, besides the source, the seed and the drop's index.</summary>
internal sealed record ChannelKey(RadioSettings Radio, CellSettings Cell, PropagationSettings Propagation, NetworkSettings Network)
{
    public static ChannelKey Of(Settings settings) => new(settings.Radio, settings.Cell, settings.Propagation, settings.Network);
}

/// <summary>All that the base station's uplink estimates depend on. Grid points with equal keys share them.</summary>
internal sealed record UplinkKey(ChannelKey Channel, TimeSettings Time, EstimationSettings Estimation)
{
    public static UplinkKey Of(Settings settings) => new(ChannelKey.Of(settings), settings.Time, settings.Estimation);
}

/// <summary>What a scheme's beliefs depend on, besides the <see cref="UplinkKey"/>. A record that the scheme does not read is null.</summary>
internal sealed record CsiKey(string Csi, FeedbackSettings Feedback, AllowanceSettings? Allowance, CodebookSettings? Codebook)
{
    /// <summary>For users with several antennas: the subbands whose eigenvectors the beliefs are scored against.</summary>
    public int? ScoredSubbands { get; init; }

    /// <summary>Where the base station turns several antennas into layers: the samples that share a precoder, and so its layers.</summary>
    public int? PrecodingSubcarriers { get; init; }
}
