namespace FddMimo.Cli.Tests;

public sealed class PresetTests : IDisposable
{
    private const string Small = "simulate --preset dense-urban --users 3 --columns 2 --subcarriers 8 --reports 8 --combination 1,3 --bits 20";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_preset_resumes_and_reruns_from_its_scenario_to_the_same_bytes_on_any_number_of_threads()
    {
        Tool first = Tool.Succeed($"{Small} --drops 1 --threads 1 --out", _folder["resumed"]);
        Assert.DoesNotContain("warning", first.Error, StringComparison.Ordinal);
        Assert.Contains("Release 16", first.Error, StringComparison.Ordinal);
        Assert.Contains("100 % is etype2+robust", Tool.Succeed($"{Small} --drops 3 --threads 1 --out", _folder["resumed"]).Out, StringComparison.Ordinal);
        Tool.Succeed("simulate --threads 2", _folder["resumed/scenario.toml"], "--out", _folder["again"]);
        string[] names = ["results.csv", "drops.csv", "net_rate_against_etype2.svg", "network_layout.svg", "network_sir.svg"];
        Assert.All(names, name => Tool.AssertSameFile(_folder["again"], _folder["resumed"], name));
    }

    [Fact]
    public void A_setting_overrides_the_preset_and_takes_its_rivals_with_it()
    {
        Tool.Succeed("simulate --preset dense-urban --antennas 8 --speed-kmh 0 --user-antennas 1 --downlink-ghz 4"
            + " --users 2 --subcarriers 1 --reports 2 --schemes perfect --drops 1 --out", _folder.Root);
        string[] lines = File.ReadAllLines(_folder["scenario.toml"]);
        Assert.Subset(lines.ToHashSet(), new HashSet<string> { "antennas = 8", "outdoor_speed_kmh = \"auto\"", "layers = 1", "uplink_ghz = 3.64", "sites = 19" });
    }

    [Fact]
    public void The_preset_asks_for_shared_pilots_only_on_behalf_of_the_tracked_scheme()
    {
        Tool.Succeed($"{Small} --drops 1 --schemes phase+robust --out", _folder.Root);
        Assert.Contains("downlink_pilots = \"beamformed\"", File.ReadAllLines(_folder["scenario.toml"]));
    }

    [Fact]
    public void The_preset_knows_the_tracked_scheme_in_any_case()
    {
        Tool.Succeed($"{Small} --drops 1 --schemes Tracked-Angle-Delay --out", _folder.Root);
        Assert.Contains("downlink_pilots = \"full\"", File.ReadAllLines(_folder["scenario.toml"]));
    }

    [Theory]
    [InlineData("--channel cdl-c", "only the channels uma")]
    [InlineData("--reports 1", "scheduler:")]
    [InlineData("--sites 3", "sites:")]
    public void Settings_that_contradict_the_preset_are_refused(string flags, string cause) =>
        Tool.Refuse(cause, $"simulate --preset dense-urban {flags} --out", _folder.Root);
}
