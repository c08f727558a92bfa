namespace ChaosOpt.Beliefs;

/// <summary>What one island, or all of them, tell the belief space after a round.</summary>
/// <param name="Accepted">The best share of the survivors.</param>
/// <param name="CauchySurvivors">s1: the round's Cauchy children that survived their generation.</param>
/// <param name="LocalSurvivors">s2: the same for the local operator.</param>
/// <param name="Converged">Whether the stop rule has been met in this era.</param>
internal sealed record Contribution(
    IReadOnlyList<Sample> Accepted, long CauchySurvivors, long LocalSurvivors, bool Converged)
{
    /// <summary>The islands' contributions as one, in their order. It has converged when all of them have.</summary>
    public static Contribution Merge(IReadOnlyList<Contribution> parts) => new(
        [.. parts.SelectMany(part => part.Accepted)],
        parts.Sum(part => part.CauchySurvivors),
        parts.Sum(part => part.LocalSurvivors),
        parts.Count > 0 && parts.All(part => part.Converged));
}

/// <summary>One round's news for the belief space.</summary>
/// <param name="Round">The round's number.</param>
/// <param name="Evaluations">The study's evaluations after it.</param>
/// <param name="Contribution">What all islands have contributed.</param>
internal sealed record BeliefUpdate(long Round, long Evaluations, Contribution Contribution);
