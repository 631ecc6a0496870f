namespace FddMimo;

/// <summary>The array, the bands and the powers. <see cref="Settings"/> describes each.</summary>
internal sealed record RadioSettings
{
    public int Antennas { get; init; } = 64;

    public double UplinkGhz { get; init; } = 10;

    public double DownlinkGhz { get; init; } = 12;

    public double DownlinkDbm { get; init; } = 40;

    public double UplinkDbm { get; init; } = 23;

    public double NoiseDbm { get; init; } = -113;

    public int Pilots { get; init; } = 16;

    public int? Columns { get; init; }

    public int Rows { get; init; } = 1;

    public int Polarizations { get; init; } = 1;

    public double? SpacingM { get; init; }

    public int Subcarriers { get; init; } = 1;

    public double SubcarrierKhz { get; init; } = 360;

    /// <summary>Whether true channels steer each frequency with its own wavelength.</summary>
    public Switch BeamSquint { get; init; }

    /// <summary>The elements, one above the other, that feed one port.</summary>
    public int StackedElements { get; init; } = 1;

    /// <summary>How far below the horizon a port's stacked elements are steered.</summary>
    public double DowntiltDeg { get; init; }

    /// <summary>Between elements that stand above each other; null for <see cref="SpacingM"/>.</summary>
    public double? VerticalSpacingM { get; init; }

    /// <summary>P/σ² in both directions, on channels scaled to a mean gain of 1 per port; null to use the powers and the path loss.</summary>
    public double? SnrDb { get; init; }
}

/// <summary>Who is in the cell, how they move, and where the array faces. <see cref="Settings"/> describes each.</summary>
internal sealed record CellSettings
{
    public int Users { get; init; } = 16;

    public int? Paths { get; init; }

    public double BoresightDeg { get; init; }

    public double SpeedKmh { get; init; }

    public double TurnDegPerS { get; init; }

    /// <summary>1, 2 or 4.</summary>
    public int UserAntennas { get; init; } = 1;

    /// <summary>The standard deviation of the gain by which a port's receive chain differs from its transmit chain.</summary>
    public double CalibrationDb { get; init; }

    /// <summary>The same for the phase.</summary>
    public double CalibrationDeg { get; init; }

    public bool HasCalibrationErrors => CalibrationDb > 0 || CalibrationDeg > 0;
}

/// <summary>How the built-in sources draw a channel.</summary>
internal sealed record PropagationSettings
{
    public PhaseSource Phases { get; init; }

    /// <summary>A scenario resolves null by the kind of array.</summary>
    public Element? Element { get; init; }

    public Terrain PathLoss { get; init; }

    /// <summary>Null is never, except for the CDL models with a direct path.</summary>
    public LineOfSight? LineOfSight { get; init; }

    public double SiteDistanceM { get; init; } = 500;

    public double DelaySpreadNs { get; init; } = 300;

    /// <summary>The RMS azimuth spread of departure of a CDL channel; null keeps the table's.</summary>
    public double? AngleSpreadDeg { get; init; }
}

/// <summary>What only the channels <c>uma</c>, <c>umi</c> and <c>rma</c> read.</summary>
internal sealed record NetworkSettings
{
    /// <summary>1 for an isolated sector; 7 or 19 sites of three sectors wrap around.</summary>
    public int Sites { get; init; } = 1;

    /// <summary>The probability that a user is in a building.</summary>
    public double IndoorShare { get; init; }

    /// <summary>The speed of the users that are outdoors; null for that of the others.</summary>
    public double? OutdoorSpeedKmh { get; init; }

    /// <summary>Whose tables of TR 38.901 apply: 16 for V16.1, or 19.</summary>
    public int Release { get; init; } = 16;

    public Reciprocity Reciprocity { get; init; }
}
