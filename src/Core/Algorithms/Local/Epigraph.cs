using ChaosOpt.Formulas;
using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Local;

/// <summary>
/// Makes a linearization with <see cref="Kinks"/> smooth. Each kink gets a variable that is added to its output, and
/// that each of its gaps must stay below. Slopes are listed as the objective's, the constraints' and the gaps'.
/// </summary>
internal sealed class Epigraph(Kinks kinks, SparseVector[] slopes)
{
    /// <summary>How many of the rows are the study's constraints.</summary>
    public int Constraints { get; } = slopes.Length - 1 - kinks.GapCount;

    /// <summary>The slopes with the kinks' variables, which follow the others and have steps of like size.</summary>
    public SparseVector[] Extend(int size)
    {
        SparseVector[] extended = [.. slopes];
        foreach ((int place, Kink kink) in kinks.All.Index())
        {
            double steepest = GapsOf(kink).Select(row => 1 + row).Append(kink.Output)
                .Max(output => Dense.MaxAbs(slopes[output].Values));
            extended[kink.Output] = extended[kink.Output].With(size + place, steepest);
            foreach (int row in GapsOf(kink))
            {
                extended[1 + row] = extended[1 + row].With(size + place, -steepest);
            }
        }

        return extended;
    }

    /// <summary>What the linearization adds to an output over a step, from rows with those values.</summary>
    public double Rise(int output, double[] values, double[] step)
    {
        double rise = slopes[output].Dot(step);
        foreach (Kink kink in kinks.All.Where(each => each.Output == output))
        {
            rise += GapsOf(kink).Max(row => values[row] + slopes[1 + row].Dot(step));
        }

        return rise;
    }

    /// <summary>Makes each kink's multipliers add up to its output's. Only then is the Lagrangian smooth.</summary>
    public void Balance(double[] multipliers)
    {
        foreach (Kink kink in kinks.All)
        {
            Span<double> shares = multipliers.AsSpan(Constraints + kink.First, kink.Count);
            double whole = kink.Output == 0 ? 1 : multipliers[kink.Output - 1], sum = Dense.Sum(shares);
            Dense.Scale(shares, sum > 0 ? whole / sum : 0);
        }
    }

    private IEnumerable<int> GapsOf(Kink kink) => Enumerable.Range(Constraints + kink.First, kink.Count);
}
