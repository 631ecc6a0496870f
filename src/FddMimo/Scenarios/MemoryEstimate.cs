using FddMimo.Channels;
using FddMimo.Channels.Cdl;
using FddMimo.Channels.Network;
using FddMimo.Feedback;
using FddMimo.Feedback.Tracking.Prediction;
using FddMimo.Numerics;
using static System.FormattableString;

namespace FddMimo.Simulation;

/// <summary>An upper estimate of the memory that a job needs. An instance counts the complex values of one drop's cell.</summary>
/// <param name="settings">Any grid point of that cell.</param>
/// <param name="source">Decides how many paths a user has, and what is kept to move it.</param>
internal sealed class MemoryEstimate(Settings settings, IChannelSource source)
{
    /// <summary>The runtime, its heap's nursery and the reports.</summary>
    public const double FixedBytes = 150e6;

    // 16 bytes, and as much again for garbage not yet collected.
    private const double BytesPerValue = 32;

    private const int MostErrorVectors = 1024;
    private const int UsualComponents = 40;

    // The longest past that a tracker keeps, in soundings or in measurements.
    private const int Window = 32;

    private readonly double _ports = settings.Antennas;
    private readonly double _users = settings.Users;
    private readonly double _frequencies = settings.Subcarriers;
    private readonly double _antennas = settings.Cell.UserAntennas;

    /// <summary>The paths that a user has; null if estimates find any number, as they do under calibration errors.</summary>
    private int? KnownPaths => source switch
    {
        _ when settings.Cell.HasCalibrationErrors => null,
        SparseSource => settings.Paths,
        RaySource rays => Math.Min(rays.MostRays, settings.Paths ?? int.MaxValue),
        _ => null,
    };

    /// <summary>The most paths that the base station tracks, if the settings limit them. In sparse they give the truth.</summary>
    private int? MostPaths => source is SparseSource ? KnownPaths : settings.Paths;

    /// <summary>A user's paths times the polarisations.</summary>
    private double Gains => settings.Polarizations
        * (settings.Estimation.IsIdeal && KnownPaths is int given ? given : Math.Max(KnownPaths ?? 0, MostPaths ?? UsualComponents));

    /// <summary>A belief's mean and error vectors. Estimates on a panel, a band or a rich channel add those of all they miss.</summary>
    private double BeliefRows
    {
        get
        {
            bool few = KnownPaths is not null && (settings.Estimation.IsIdeal || new RadioLink(settings).IsLinearNarrowband);
            return Math.Min(few ? Gains : MostErrorVectors, _ports) + 1;
        }
    }

    private double Response => _frequencies * (_ports + ComplexMatrix.Lanes);

    private double Paths => Gains * ((3 * _ports) + _frequencies + (2 * Gains));

    public static double Bytes(DropPlan plan, IChannelSource source, int threads) =>
        Bytes(plan.Cells.Max(cell => new MemoryEstimate(cell.Settings, source).Values(cell.Kinds)), threads);

    /// <summary>Refuses a simulation that this machine's memory cannot hold.</summary>
    public static void Require(DropPlan plan, IChannelSource source, int threads) => Require(Bytes(plan, source, threads), threads);

    /// <summary>The same for one drop and one report.</summary>
    public static void Require(Settings settings, IChannelSource source) =>
        Require(Bytes(new MemoryEstimate(settings, source).Values([]), 1), 1);

    private static double Bytes(double valuesPerThread, int threads) => FixedBytes + (threads * BytesPerValue * valuesPerThread);

    private static void Require(double needed, int threads)
    {
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            throw new InputException(Invariant($"this job needs about {needed / 1e9:0.#} GB of memory on {threads} thread(s) ")
                + Invariant($"and {available / 1e9:0.#} GB is available; lower antennas, users, paths, subcarriers or threads, ")
                + "or with several reports sweep fewer values");
        }
    }

    private static int Layers(CsiWork kind) => kind.Settings.Feedback.Layers;

    private double Values(CsiWork[] kinds)
    {
        double longestDelayMs = kinds.Select(kind => kind.Settings.FeedbackDelayMs).DefaultIfEmpty().Max();
        double perUser = Responses(longestDelayMs) + KeptBySource() + Paths + Trackers(kinds);
        double interferers = settings.Network.Sites > 1 ? OtherSectors.Fading * Response * _antennas : 0;
        return (_users * perUser) + interferers + Solver(kinds.Select(Layers).DefaultIfEmpty(1).Max());
    }

    private double Solver(int layers)
    {
        double rows = _users * layers * BeliefRows;
        double span = Math.Min(rows, _ports);
        return (7 * rows * _ports) + (5 * span * span) + (5 * _users * layers * rows);
    }

    /// <summary>A user's soundings of a report period, and its channels up to the time of use, are held together.</summary>
    private double Responses(double delayMs)
    {
        TimeSettings time = settings.Time;
        double instants = (time.ReportPeriodMs / time.SoundingPeriodMs) + (delayMs / time.ReportPeriodMs);
        return 6 * Response * _antennas * (time.Reports == 1 ? 1 : Math.Max(1, instants));
    }

    /// <summary>What gives a user's channel at any time: plane waves, or rays with their gains and steering vectors.</summary>
    private double KeptBySource()
    {
        const int Rays = 500;
        double rayField = (Rays * 16) + Math.Min(Rays * _ports / settings.Polarizations, RayField.MostKeptEntries);
        return source switch
        {
            RayleighSource when settings.SpeedKmh > 0 => 2 * RayleighSource.Waves * Response * _antennas,
            CdlSource when settings.SpeedKmh > 0 => 2 * rayField,
            INetworkSource => (settings.Network.Sites > 1 ? 2 + OtherSectors.Fading : 2) * rayField,
            _ => 0,
        };
    }

    /// <summary>What the kinds of CSI keep of one user. With several reports they go through time together, else in turn.</summary>
    private double Trackers(CsiWork[] kinds)
    {
        if (settings.Time.Reports == 1)
        {
            return kinds.Select(State).DefaultIfEmpty().Max();
        }

        // The trackers of the uplink share its soundings, and the user has one predictor for each delay.
        bool keepsSoundings = kinds.Any(kind => kind.Scheme is { NeedsUplink: true, Feedback: ITrackingScheme });
        int predictors = kinds.Where(kind => kind.Scheme.Feedback is PredictedCodebookScheme)
            .Select(kind => kind.Settings.FeedbackDelayMs)
            .Distinct()
            .Count(delayMs => delayMs > 0);
        double predictor = ((Window + 12) * _ports * Fft.LengthFor(settings.Subcarriers)) + (_ports * _ports);
        double pasts = _antennas * ((keepsSoundings ? Window * Response : 0) + (predictors * predictor));
        double beliefs = Response + (2 * BeliefRows * _ports);
        return pasts + kinds.Where(kind => kind.Scheme.Feedback is not null).Sum(kind => State(kind) + (Layers(kind) * beliefs));
    }

    /// <summary>One user's filters under one kind of CSI.</summary>
    private double State(CsiWork kind)
    {
        if (kind.Scheme.Feedback == FeedbackSchemes.TrackedPhase)
        {
            // Each gain's phase has a grid for each alias of its Doppler shift.
            return Layers(kind) * (Paths + (2048 * Gains));
        }

        if (kind.Scheme.Feedback != FeedbackSchemes.TrackedAngleDelay)
        {
            return 0;
        }

        // An estimated path has a halo of up to six points, and the rank exceeds 64 only if the components do.
        double points = (KnownPaths ?? UsualComponents) * (settings.Estimation.IsIdeal && KnownPaths is not null ? 1 : 7);
        double rank = Math.Max(Math.Min(points, 64), KnownPaths ?? MostPaths ?? 0);
        rank = Math.Min(rank, _frequencies * _ports / settings.Polarizations);

        // Each polarisation mode has a covariance of two instants and its forecast, and each model its lags and predictors.
        bool sharesPilots = kind.Settings.Feedback.DownlinkPilots == PilotMode.Full;
        double modes = settings.Polarizations * (sharesPilots ? _antennas : Layers(kind));
        double models = sharesPilots ? 1 : Layers(kind);
        return (7 * modes * rank * rank) + (models * rank * ((24 * rank) + (3 * (_ports + _frequencies))));
    }
}
