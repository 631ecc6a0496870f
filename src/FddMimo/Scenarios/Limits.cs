namespace FddMimo.Simulation;

/// <summary>The largest job that is accepted.</summary>
internal static class Limits
{
    public const int Antennas = 8192;
    public const int Users = 1024;
    public const int Paths = 1024;
    public const int Bits = 10_000;
    public const int Subcarriers = 4096;
    public const int Drops = 10_000_000;
    public const int Threads = 1024;
    public const int Layers = 2;
    public const int Schemes = 64;
    public const int Reports = 1_000_000;

    /// <summary>Soundings in a report period, and report periods in the feedback delay.</summary>
    public const int InstantsPerReport = 1000;

    /// <summary>Grid points times schemes.</summary>
    public const int Rows = 10_000;
}
