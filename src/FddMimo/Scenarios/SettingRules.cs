namespace FddMimo.Simulation;

/// <summary>What must hold between the array, the band, the estimator and the weights of one grid point.</summary>
internal static class SettingRules
{
    /// <summary>Derives the number of ports and the element, and refuses settings that contradict each other.</summary>
    public static Settings Complete(Settings settings, IReadOnlySet<string> given, double[]? weights)
    {
        long perColumn = (long)settings.Rows * settings.Polarizations;
        long ports = (settings.Columns * perColumn) ?? settings.Antennas;
        string layout = $"{settings.Rows} rows x {settings.Polarizations} polarizations";
        Refuse(ports % perColumn != 0, $"antennas: {ports} is not a multiple of {layout}; set columns, or change antennas");
        Refuse(
            given.Contains("antennas") && ports != settings.Antennas,
            $"antennas: {settings.Antennas} is not {settings.Columns} columns x {layout}; leave out antennas or columns");
        Refuse(ports > Limits.Antennas, $"columns: {settings.Columns} columns x {layout} is over the limit of {Limits.Antennas} ports; use fewer");

        Estimator estimator = settings.Estimation.Estimator;
        bool linear = perColumn == 1 && settings.Subcarriers == 1;
        Refuse(
            estimator is not (Estimator.Ideal or Estimator.Nomp) && !linear,
            $"estimator: {estimator.Name()} needs a linear array on one frequency; use nomp");
        Refuse(
            estimator != Estimator.Ideal && linear && ports < 3,
            $"estimator: {estimator.Name()} needs at least 3 antennas; add antennas, or use ideal");
        Refuse(
            (settings.Subcarriers - 1) * settings.SubcarrierKhz > 1e6 * Math.Min(settings.UplinkGhz, settings.DownlinkGhz),
            "subcarrier_khz: the band is wider than its carrier frequency; lower subcarriers or subcarrier_khz");
        if (weights is not null)
        {
            Refuse(weights.Length != settings.Users, $"weights: there are {weights.Length} for {settings.Users} users; give one per user");
            Refuse(weights.Sum() == 0, "weights: all are 0; make at least one positive");
        }

        Element element = settings.Propagation.Element ?? DefaultElement(settings);
        return settings with { Antennas = (int)ports, Propagation = settings.Propagation with { Element = element } };
    }

    /// <summary>The element of an array whose channel names none: 3GPP's for a panel, and isotropic for a line.</summary>
    public static Element DefaultElement(Settings settings) =>
        settings.Rows > 1 || settings.Polarizations > 1 ? Element.Tr38901 : Element.Isotropic;

    private static void Refuse(bool isWrong, string message)
    {
        if (isWrong)
        {
            throw new InputException(message);
        }
    }
}
