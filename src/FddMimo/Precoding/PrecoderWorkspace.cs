using FddMimo.Feedback;
using FddMimo.Numerics;
using FddMimo.Precoding.Solver;

namespace FddMimo.Precoding;

/// <summary>
/// The memory that precoders work in. It grows to the largest problem it has seen, after which a solve allocates nothing.
/// Results never depend on what it was used for before. Not for use by two threads at once.
/// </summary>
public sealed class PrecoderWorkspace
{
    private readonly GramSpace _gramSpace = new();
    private readonly BasisSpace _basisSpace = new();

    /// <summary>Creates an empty workspace.</summary>
    public PrecoderWorkspace() => Space = _gramSpace;

    /// <summary>A destination for callers that keep no precoder beyond the next solve.</summary>
    internal ComplexMatrix Output { get; } = new();

    internal Moments Moments { get; } = new();

    internal Space Space { get; private set; }

    internal Iterate Current { get; private set; } = new();

    /// <summary>The next iterate, until it is accepted.</summary>
    internal Iterate Trial { get; private set; } = new();

    internal RzfStart Rzf { get; } = new();

    internal InterferencePrices Prices { get; } = new();

    internal GpipStep Gpip { get; } = new();

    internal RobustAscent Ascent { get; } = new();

    internal ZeroForcing ZeroForcing { get; } = new();

    internal AntennaPricing AntennaPricing { get; } = new();

    /// <summary>Loads the beliefs and picks the cheapest coordinates that are accurate for them.</summary>
    /// <returns>False if there is nobody to serve.</returns>
    internal bool Load(ReadOnlySpan<Belief> beliefs, PrecoderOptions options, bool useErrors, bool inAntennas = false, ReadOnlySpan<double> antennaGains = default)
    {
        Moments.Load(beliefs, options, useErrors, antennaGains);
        if (Moments.Users == 0)
        {
            return false;
        }

        Space = !inAntennas && _gramSpace.TryLoad(Moments) ? _gramSpace : _basisSpace.Load(Moments, inAntennas);
        Current.Attach(Moments, Space);
        Trial.Attach(Moments, Space);
        return true;
    }

    /// <summary>Starts from <paramref name="previous"/> if that is given and reaches anybody, else from the least leakage or from RZF.</summary>
    internal void Start(ComplexMatrix? previous, bool byLeakage)
    {
        if (!(previous is not null && Current.TryImport(previous)) && !(byLeakage && Ascent.TryStart(this)))
        {
            Rzf.Compute(this);
        }
    }

    internal void Accept() => (Current, Trial) = (Trial, Current);
}
