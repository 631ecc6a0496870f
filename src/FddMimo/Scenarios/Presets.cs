using FddMimo.Antennas;

namespace FddMimo.Simulation;

/// <summary>Named sets of settings. Any setting that the user gives takes the place of the preset's.</summary>
internal static class Presets
{
    public const string DenseUrban = "dense-urban";

    /// <summary>The set-up of 3GPP's studies of CSI feedback. The manual's page on the network gives the reason for each value.</summary>
    private static readonly (string Key, string Value)[] DenseUrbanSettings =
    [
        ("channel", "uma"),
        ("sites", "19"),
        ("site_distance_m", "200"),
        ("indoor_share", "0.8"),
        ("users", "10"),
        ("speed_kmh", "3"),
        ("outdoor_speed_kmh", "30"),

        ("downlink_ghz", "2"),
        ("subcarriers", "52"),
        ("subcarrier_khz", "180"),
        ("downlink_dbm", "41"),
        ("uplink_dbm", "23"),
        ("noise_dbm", "-95"),
        ("pilots", "12"),
        ("estimator", "nomp"),
        ("downlink_pilots", "full"),

        ("columns", "8"),
        ("rows", "2"),
        ("polarizations", "2"),
        ("stacked_elements", "4"),
        ("downtilt_deg", "12"),
        ("user_antennas", "4"),
        ("layers", "2"),

        ("reports", "32"),
        ("feedback_delay_ms", "4"),
        ("precoding_subcarriers", "4"),
        ("scheduler", "fair"),
        ("rate_cap", "7.4"),

        ("schemes", "perfect+wmmse,tracked-angle-delay+robust,predicted-etype2+robust,etype2+robust"),
        ("combination", "1,3,6,8"),
        ("bits", "70,140,280"),
        ("drops", "16"),
    ];

    /// <summary>A preset's key that gives way, not only to itself, but also to a key that would contradict it.</summary>
    private static readonly (string Key, string Rival)[] Rivals =
    [
        ("columns", "antennas"),
        ("bits", "bits_per_path"),
        ("outdoor_speed_kmh", "speed_kmh"),
    ];

    /// <summary>A copy of the scenario, with what it leaves open filled in from its preset, if it names one.</summary>
    public static Scenario Apply(Scenario given)
    {
        Scenario scenario = given.Copy();
        if (!given.Has("preset"))
        {
            return scenario;
        }

        foreach ((string key, string value) in DenseUrbanSettings)
        {
            Fill(key, value);
        }

        // These follow the carrier: the bands of NR's band n1 are in this ratio, and elements stand 0.8 wavelengths above each other.
        if (scenario.Values("downlink_ghz") is [string carrier])
        {
            double downlinkGhz = SettingDefinition.Number(carrier);
            Fill("uplink_ghz", SettingDefinition.Spell(Math.Round(0.91 * downlinkGhz, 6)));
            Fill("vertical_spacing_m", SettingDefinition.Spell(Math.Round(0.8 * AntennaArray.SpeedOfLight / (downlinkGhz * 1e9), 6)));
        }

        return scenario;

        void Fill(string key, string value)
        {
            bool isTaken = given.Keys.Contains(key) || Rivals.Any(pair => pair.Key == key && given.Has(pair.Rival));
            bool isMoot = (key == "layers" && given.Values("user_antennas").Contains("1"))
                || (key == "downtilt_deg" && given.Values("stacked_elements").Contains("1"))
                || (key == "downlink_pilots" && given.Has("schemes") && !given.Values("schemes").Any(IsTracked));
            if (!isTaken && !isMoot)
            {
                scenario.Set(key, value);
            }
        }
    }

    /// <summary>The preset's <c>downlink_pilots</c> is meant for this scheme. The phase schemes would refuse it on a panel.</summary>
    private static bool IsTracked(string scheme) => scheme.StartsWith("tracked-angle-delay", StringComparison.OrdinalIgnoreCase);
}
