namespace FddMimo.Channels;

/// <summary>The rule for drawing users from a file that holds a fixed number of them.</summary>
internal static class Population
{
    /// <summary>The users of a drop: as asked, or by default no more than there are.</summary>
    public static int Users(Settings requested, IReadOnlySet<string> given, int available) =>
        available == 0 ? throw new InputException("channel: no receiver has any path; choose another base station or file")
        : given.Contains("users") && requested.Users > available
            ? throw new InputException($"users: a drop of {requested.Users} needs more than the {available} that the channel file covers; ask for at most {available}")
            : Math.Min(requested.Users, available);
}
