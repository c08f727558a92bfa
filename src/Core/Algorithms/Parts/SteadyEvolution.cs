using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Parts;

/// <summary>
/// Differential evolution with no generations: the members take turns to propose a trial, and a trial replaces its
/// member as soon as its result is told. A member that has no valid result yet proposes a random point.
/// </summary>
/// <param name="context">The search's context.</param>
/// <param name="members">The population, which its owner saves.</param>
internal sealed class SteadyEvolution(SearchContext context, Batch members) : IProposer
{
    /// <summary>F; null to draw it from 0.4 to 0.9 for each trial.</summary>
    public double? Weight { get; init; }

    /// <summary>CR.</summary>
    public required double Crossover { get; init; }

    /// <summary>Whether a donor is x + F(best − x) + F(x_b − x_c), as opposed to x_a + F(x_b − x_c).</summary>
    public bool FollowsBest { get; init; }

    /// <summary>What its trials are credited to.</summary>
    public string? Name { get; init; }

    public double[] Propose(long number, IReadOnlyList<PendingTrial> pending)
    {
        context.Evaluator.Asker = Name;
        RandomStream random = context.Random;
        int target = members.MemberOf(number);
        int[] others = [.. Enumerable.Range(0, members.Count).Where(i => i != target && !members[i].IsFailed)];
        if (members[target].IsFailed || others.Length < 3)
        {
            return context.RandomPoint();
        }

        for (int i = 0; i < 3; i++)
        {
            int drawn = i + random.NextIndex(others.Length - i);
            (others[i], others[drawn]) = (others[drawn], others[i]);
        }

        double[] trial = members.Points.Column(target);
        double[]? best = FollowsBest ? context.Evaluator.Best?.Position : null;
        double weight = Weight ?? random.NextDouble(0.4, 0.9);
        int forced = random.NextIndex(trial.Length);
        for (int j = 0; j < trial.Length; j++)
        {
            Span<double> x = members.Points.Row(j);
            double origin = best is null ? x[others[0]] : trial[j] + (weight * (best[j] - trial[j]));
            bool takes = random.NextDouble() < Crossover || j == forced;
            trial[j] = takes ? origin + (weight * (x[others[1]] - x[others[2]])) : trial[j];
        }

        return trial;
    }

    public void Tell(PendingTrial trial, Observation result)
    {
        (int target, Candidate found) = (members.MemberOf(trial.Number), result.Candidate);
        if (!members[target].Beats(found.Fitness))
        {
            members.Set(target, found.Position, found.Fitness);
        }
    }

    /// <summary>Whether the members' points agree to that share of every range.</summary>
    public bool HasCollapsed(double tolerance)
    {
        for (int j = 0; j < context.Dimension; j++)
        {
            ReadOnlySpan<double> row = members.Points.Row(j)[..members.Count];
            foreach (double x in row)
            {
                if (Math.Abs(x - row[0]) > tolerance * context.Space.Width[j])
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Forgets a population that has converged, so that its members draw random points again.</summary>
    public void RestartIfCollapsed()
    {
        for (int member = HasCollapsed(1e-9) ? 0 : members.Count; member < members.Count; member++)
        {
            members[member] = Fitness.Failed;
        }
    }
}
