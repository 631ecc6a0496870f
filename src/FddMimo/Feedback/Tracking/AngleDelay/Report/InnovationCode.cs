using System.Numerics;
using FddMimo.Numerics;

namespace FddMimo.Feedback.Tracking;

/// <summary>What a report says.</summary>
/// <param name="Values">As they were quantised.</param>
/// <param name="Errors">The error variance of each.</param>
internal sealed record Innovations(Complex[] Values, double[] Errors);

/// <summary>
/// A code of fixed length for uncorrelated complex values of zero mean. Its fields are the level, which says how much larger than
/// expected they came out; the values, in a <see cref="TreeCode"/>; and zeros up to the length.
/// </summary>
internal sealed class InnovationCode
{
    // By the width of the field. A faded reference or a wrong prediction makes the values much too large, never much too small.
    private static readonly double[][] LevelsDb = [[0], [-1.5, 7], [-4, -0.5, 3.5, 12], [-5.5, -2.6, -0.8, 0.8, 2.7, 5.3, 9.5, 16]];

    // The user searches at so many of the nearest levels.
    private const int LevelsTried = 3;

    private readonly int _length;
    private readonly int _levelBits;
    private readonly double[] _variances;
    private readonly TreeCode _tree;

    /// <param name="variances">The values' expected energies, largest first.</param>
    /// <param name="length">All of its bits.</param>
    /// <param name="levelBits">Those of the level, from <see cref="LevelBits"/>.</param>
    public InnovationCode(double[] variances, int length, int levelBits)
    {
        _length = length;
        _levelBits = levelBits;
        _variances = variances;
        double[] realAndImaginary = [.. variances.SelectMany(variance => new[] { variance / 2, variance / 2 })];
        _tree = new TreeCode(realAndImaginary, length - levelBits);
    }

    /// <summary>The width of the level's field in a report of the given length.</summary>
    public static int LevelBits(int budget) => budget switch
    {
        < 4 => 0,
        < 8 => 1,
        < 32 => 2,
        _ => 3,
    };

    /// <summary>The user's side: appends the fields to a report.</summary>
    public void Write(Complex[] values, BitReport report)
    {
        double[] parts = [.. values.SelectMany(value => new[] { value.Real, value.Imaginary })];
        double energy = values.Zip(_variances, (value, variance) => value.Energy() / variance / values.Length).Sum();
        double[] levelsDb = LevelsDb[_levelBits];
        double foundDb = Scalars.PowerToDb(energy);
        (int level, int[] choices, _) = Enumerable.Range(0, levelsDb.Length)
            .OrderBy(candidate => Math.Abs(levelsDb[candidate] - foundDb))
            .Take(LevelsTried)
            .Select(candidate => Search(parts, candidate))
            .MinBy(result => result.Error);

        report.Append((ulong)level, _levelBits);
        _tree.Write(choices, report);
        report.AppendWide(0, _length - _levelBits - _tree.Length);
    }

    /// <summary>The base station's side: reads the fields from a position on.</summary>
    public Innovations Read(BitReport report, int position)
    {
        double power = Scalars.PowerFromDb(LevelsDb[_levelBits][report.Read(ref position, _levelBits)]);
        double[] parts = _tree.Read(report, ref position);
        _ = report.ReadWide(ref position, _length - _levelBits - _tree.Length);
        Complex[] values = [.. _variances.Select((_, i) => Math.Sqrt(power) * new Complex(parts[2 * i], parts[(2 * i) + 1]))];
        double[] errors = [.. _variances.Select((_, i) => power * (_tree.Errors[2 * i] + _tree.Errors[(2 * i) + 1]))];
        return new Innovations(values, errors);
    }

    private (int Level, int[] Choices, double Error) Search(double[] parts, int level)
    {
        double power = Scalars.PowerFromDb(LevelsDb[_levelBits][level]);
        (int[] choices, double error) = _tree.Search(Array.ConvertAll(parts, part => part / Math.Sqrt(power)));
        return (level, choices, power * error);
    }
}
