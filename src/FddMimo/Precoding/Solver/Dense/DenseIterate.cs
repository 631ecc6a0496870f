using FddMimo.Numerics;

namespace FddMimo.Precoding.Solver.Dense;

/// <summary>A candidate precoder on <see cref="DenseMoments"/>: the beams' directions, and their powers.</summary>
/// <remarks>Write <see cref="Beams"/>, call <see cref="Measure"/>, then start the <see cref="Allocation"/>.</remarks>
internal sealed class DenseIterate(DenseMoments moments)
{
    /// <summary>Antennas × served users, each column of unit length.</summary>
    public ComplexMatrix Beams { get; } = new();

    public PowerAllocation Allocation { get; } = new();

    public double Objective => Allocation.Objective;

    /// <summary>Writes the gains of the live users' beams, ready for <see cref="PowerAllocation.Start"/>.</summary>
    public void Measure()
    {
        Allocation.Shape(moments.Live, moments.Live);
        for (int user = 0; user < moments.Live; user++)
        {
            Allocation.Describe(user, 1, moments[user].Weight);
        }

        moments.Matrices.QuadraticForms(Beams, Allocation.Gains, Allocation.Stride);
    }

    /// <summary>The objective under the true noise, with all beams scaled to this total power.</summary>
    public double ObjectiveAt(double power)
    {
        double sum = 0;
        for (int user = 0; user < Allocation.Users; user++)
        {
            sum += moments[user].WeightedRate(power * Allocation.Signal(user, user), power * Allocation.Interference(user));
        }

        return sum;
    }

    /// <summary>Takes the beams and powers of a precoder, antennas × all users. A silent user gets its first guess.</summary>
    /// <param name="precoder">F.</param>
    /// <param name="shares">Scratch, with a value for each live user.</param>
    /// <returns>False if the precoder is not finite or reaches nobody.</returns>
    public bool TryImport(ComplexMatrix precoder, Span<double> shares)
    {
        if (!double.IsFinite(precoder.Energy()))
        {
            return false;
        }

        for (int user = 0; user < moments.Live; user++)
        {
            int column = moments[user].Index;
            shares[user] = 0;
            for (int antenna = 0; antenna < precoder.Rows; antenna++)
            {
                shares[user] += precoder[antenna, column].Energy();
            }

            for (int antenna = 0; antenna < precoder.Rows; antenna++)
            {
                Beams[antenna, user] = shares[user] > 0 ? precoder[antenna, column] : moments.Guesses[antenna, user];
            }
        }

        moments.Matrices.Normalize(Beams);
        Measure();
        Allocation.Start(shares);
        return Allocation.Objective > 0;
    }

    /// <summary>Writes F, antennas × all users.</summary>
    public void Export(ComplexMatrix precoder)
    {
        precoder.Reset(precoder.Rows, precoder.Columns);
        for (int user = 0; user < Allocation.Users; user++)
        {
            double amplitude = Math.Sqrt(Allocation.Powers[user]);
            for (int antenna = 0; amplitude > 0 && antenna < precoder.Rows; antenna++)
            {
                precoder[antenna, moments[user].Index] = amplitude * Beams[antenna, user];
            }
        }
    }
}
