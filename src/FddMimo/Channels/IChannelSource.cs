namespace FddMimo.Channels;

/// <summary>Where a drop's channels come from. One instance serves all threads.</summary>
public interface IChannelSource
{
    /// <summary>Fills in what the source knows, such as a file's carrier, and refuses what it cannot serve. Called before any work.</summary>
    /// <param name="requested">One grid point: the user's values over the general defaults.</param>
    /// <param name="given">The keys that the user set, such as <c>downlink_ghz</c>.</param>
    /// <exception cref="InputException">The settings do not suit this source.</exception>
    Settings Resolve(Settings requested, IReadOnlySet<string> given) => requested;

    /// <summary>The channels of <see cref="Settings.Users"/> users. All randomness must come from <paramref name="random"/>.</summary>
    IReadOnlyList<UserChannel> Draw(Settings settings, RadioLink link, DropRandom random);
}
