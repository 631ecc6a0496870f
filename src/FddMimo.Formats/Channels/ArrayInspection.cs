using FddMimo.Channels;
using FddMimo.Simulation;

namespace FddMimo.Formats;

/// <summary>Describes a response pair, a channel matrix or any other array file.</summary>
internal static class ArrayInspection
{
    private const string Model = "y = H F s, with no conjugate";

    public static Inspection Of(ArrayFile file, Scenario scenario)
    {
        Inspection? found = ChannelFile.IsPair(file, scenario) ? Pair(file) : Matrix(file, scenario);
        found ??= new Inspection($"arrays ({file.Format})");
        return found with { Variables = file.Variables, Warnings = [.. file.Warnings, .. found.Warnings] };
    }

    private static Inspection Pair(ArrayFile file)
    {
        ResponsePairSource pair = ResponsePairFile.Read(file);
        ResponsePairFacts facts = pair.Facts;
        (string Name, double? Value)[] optional =
        [
            ("user_antennas", pair.UserAntennas > 1 ? pair.UserAntennas : null),
            ("vertical_spacing_m", facts.VerticalSpacingM),
            ("stacked_elements", facts.StackedElements),
            ("downtilt_deg", facts.DowntiltDeg),
        ];
        return new Inspection($"response pair ({file.Format})")
        {
            Receivers = pair.Users.Count,
            Covered = pair.Users.Count,
            CarrierHz = facts.DownlinkGhz * 1e9,
            Details =
            [
                ("antennas", pair.Ports), ("subcarriers", pair.Subcarriers), ("uplink_ghz", facts.UplinkGhz), ("downlink_ghz", facts.DownlinkGhz),
                ("subcarrier_khz", facts.SubcarrierKhz), ("columns", facts.Columns), ("rows", facts.Rows), ("polarizations", facts.Polarizations),
                ("spacing_m", facts.SpacingM), .. Time(pair.Recording),
                .. optional.Where(detail => detail.Value is not null),
            ],
            Conventions =
            [
                $"this is a {ChannelFile.Describe(pair)}",
                Model,
                "port = (polarisation x columns + column) x rows + row",
                "path loss and the element pattern are already in the values",
            ],
        };
    }

    /// <summary>Null unless <c>precode</c> would find a channel matrix. Pilots have their own name.</summary>
    private static Inspection? Matrix(ArrayFile file, Scenario scenario)
    {
        if (ArrayChoice.Of(scenario) != ArrayChoice.None || scenario.Has("base_station"))
        {
            return Understood(file, scenario);
        }

        string? name = ChannelMatrixFile.Variable(file);
        if (name is null or "Y" || file.Find(name) is { IsNumeric: false })
        {
            return null;
        }

        int[] shape = ComplexVariables.Shape(file, name);
        if (shape.Length > 3 && name != SionnaPaths.Coefficients(file) && ResponsePairFile.Axes(file, shape) is null)
        {
            _ = ComplexBlocks.Read(file, name);
            string[] conventions = ["the first axis is the users; precode needs --axes to name them all", Model];
            return Channels(file, shape[0]) with { Conventions = conventions };
        }

        try
        {
            return Understood(file, scenario);
        }
        catch (InputException refusal)
        {
            // Sound values with odd shapes or scalars beside them are what a user inspects a file for. Bad values are refused here.
            _ = ComplexBlocks.Read(file, name);
            return new Inspection($"arrays ({file.Format})") { Warnings = [refusal.Message] };
        }
    }

    private static Inspection Understood(ArrayFile file, Scenario scenario)
    {
        var choice = ArrayChoice.Of(scenario);
        var matrix = ChannelMatrixFile.Read(file, choice, scenario);
        StoredDownlinks stored = matrix.Source.Stored;
        List<(string, double?)> details = [("antennas", stored.Ports), ("realisations", stored.Realisations)];
        if (stored.Subcarriers > 1)
        {
            details.Add(("subcarriers", stored.Subcarriers));
        }

        return Channels(file, stored.Users) with
        {
            Paths = stored.DelaysS is null ? 0 : (long)stored.Users * stored.Rows,
            MaxPaths = stored.DelaysS is null ? 0 : stored.Rows,
            BaseStation = matrix.BaseStation,
            BaseStations = matrix.BaseStations,
            Details = [.. details, .. Time(matrix.Source.Recording)],
            Conventions = [matrix.Origin + (choice.Axes is null ? ", unless --axes says otherwise" : ""), Model],
            Warnings = matrix.RealWarning is string real ? [real] : [],
        };
    }

    private static Inspection Channels(ArrayFile file, int users) =>
        new($"channel matrix ({file.Format})") { Receivers = users, Covered = users };

    private static (string, double?)[] Time(Recording? clock) =>
        clock is null ? [] : [("time_samples", clock.Samples), ("sample_period_ms", clock.PeriodMs)];
}
