namespace FddMimo.Testing;

/// <summary>Third-party files that may not be redistributed. Tests that need them are skipped where they are absent.</summary>
internal static class OutsideData
{
    /// <summary>The full path of a file or folder below <c>FDDMIMO_TEST_DATA</c>, such as <c>data/nist-qd</c>.</summary>
    public static string Find(string relative)
    {
        string? root = Environment.GetEnvironmentVariable("FDDMIMO_TEST_DATA");
        string path = Path.Combine(root ?? "", relative);
        Assert.SkipWhen(string.IsNullOrEmpty(root) || !Path.Exists(path), $"FDDMIMO_TEST_DATA does not hold {relative}");
        return path;
    }
}
