namespace FddMimo.Reports;

/// <summary>What reports and saved campaigns say of the program that made them.</summary>
internal static class Product
{
    public static string Version { get; } = typeof(Settings).Assembly.GetName().Version!.ToString(3);
}
