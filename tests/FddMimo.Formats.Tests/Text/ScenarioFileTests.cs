using System.Text;

namespace FddMimo.Formats.Tests.Text;

public sealed class ScenarioFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Values_become_invariant_text_with_their_lines()
    {
        File.WriteAllText(_folder["s.toml"], "# it's a note\r\ndrops = 1_000\r\nnoise_dbm\u00A0= −92.3\r\n\"schemes\" = [“phase+zf”,\r\n 'a−b']\r\nchannel = 'C:\\new'\r\nx = true", Encoding.Unicode);
        Assert.Equal(
            ["2 drops 1000", "3 noise_dbm -92.3", "4 schemes phase+zf a−b", @"6 channel C:\new", "7 x true"],
            ScenarioFile.Read(_folder["s.toml"]).Select(entry => $"{entry.Line} {entry.Key} {string.Join(' ', entry.Values)}"));
    }

    [Theory]
    [InlineData("uplink_ghz = 3,5", "decimal comma")]
    [InlineData(@"channel = ""C:\data\scene""", "backslash")]
    [InlineData(@"channel = ""C:\new\table.csv""", "backslash")]
    [InlineData("estimator = nomp", "without quotes")]
    [InlineData("downlink_dbm = 40 dBm", "no unit")]
    [InlineData("drops =", "has no value")]
    [InlineData("My scenario", "is not a setting")]
    [InlineData("[array]\nrows = 2", "no [tables]")]
    [InlineData("array.rows = 2", "no tables")]
    [InlineData("array = { rows = 2 }", "holds a table")]
    [InlineData("bits = [[1], [2]]", "list inside a list")]
    [InlineData("bits = []", "empty list")]
    [InlineData("bits = 2020-01-01", "a date")]
    [InlineData("bits = 10:10:30", "a range in quotes")]
    [InlineData("snr_db = -10:5:20", "a range without quotes")]
    [InlineData("seed = 2", "already set on line 1")]
    public void A_fault_is_refused_with_its_line_and_cause(string line, string cause) =>
        Samples.AssertRefused(() => ScenarioFile.Read(_folder.Write("s.toml", $"seed = 1\n{line}\n")), "s.toml, line 2:", cause);

    [Theory]
    [InlineData("[")]
    [InlineData("{a=")]
    public void Deep_nesting_is_refused(string opening) =>
        Samples.AssertRefused(() => ScenarioFile.Read(_folder.Write("s.toml", "a = " + string.Concat(Enumerable.Repeat(opening, 100_000)))), "s.toml");

    [Fact]
    public void A_file_above_the_limit_is_refused() =>
        Samples.AssertRefused(() => ScenarioFile.Read(_folder.Write("s.toml", new string('#', (1 << 20) + 1))), "limit of 1 MiB");

    [Theory]
    [InlineData(@"C:\new\table.csv")]
    [InlineData("a \"b\" 'c' # “d” − \t\n\r\u007F é 📡\\")]
    [InlineData("")]
    public void Quoted_text_reads_back(string text) =>
        Assert.Equal([text], ScenarioFile.Read(_folder.Write("s.toml", $"channel = {ScenarioFile.Quote(text)}"))[0].Values);
}
