namespace FddMimo.Simulation;

/// <summary>
/// One drop, report by report. It keeps the instants that are still needed, so that all schemes hear the same soundings and
/// memory does not grow with the number of reports.
/// </summary>
/// <param name="start">The cell at time 0.</param>
/// <param name="time">The clock.</param>
internal sealed class Timeline(Cell start, TimeSettings time)
{
    private readonly Dictionary<long, Cell> _instants = [];
    private readonly Dictionary<object, object>?[] _userStates = new Dictionary<object, object>?[start.Channels.Count];

    /// <summary>The number of the present report, n.</summary>
    public int Report { get; private set; } = -1;

    /// <summary>n T, when the present report is measured.</summary>
    public double TimeS => time.ReportTimeS(Report);

    /// <summary>The soundings since the report before, up to and at <see cref="TimeS"/>.</summary>
    public IReadOnlyList<(double TimeS, Cell Cell)> Soundings { get; private set; } = [];

    /// <summary>Goes on to the next report; false after the last.</summary>
    public bool Advance()
    {
        if (++Report == time.Reports)
        {
            return false;
        }

        Soundings = [.. time.SoundingTimesS(Report).Select(timeS => (timeS, At(timeS)))];
        foreach (long past in _instants.Keys.Where(tick => tick < Cell.Tick(TimeS)).ToArray())
        {
            _instants.Remove(past);
        }

        return true;
    }

    /// <summary>What a user keeps for all the schemes that go through this timeline. See <see cref="Feedback.Tracking.ISharesUserState"/>.</summary>
    public Dictionary<object, object> UserState(int user) => _userStates[user] ??= [];

    public Cell At(double timeS)
    {
        if (timeS == 0)
        {
            return start;
        }

        if (!_instants.TryGetValue(Cell.Tick(timeS), out Cell? cell))
        {
            cell = start.At(timeS);
            _instants[Cell.Tick(timeS)] = cell;
        }

        return cell;
    }
}
