namespace ChaosOpt;

/// <summary>A study stops at the first of these rules that is met.</summary>
public sealed record StopRules
{
    /// <summary>
    /// The budget over all islands, which is never exceeded. With neither this nor <see cref="Time"/>, it is 10,000
    /// for each variable, or 100 where workers evaluate. With no rule at all, <c>auto</c> may converge sooner on a
    /// costly formula or fit.
    /// </summary>
    public long? Evaluations { get; init; }

    /// <summary>Stops once a feasible value is at least this good.</summary>
    public double? Target { get; init; }

    /// <summary>Stops after this much running time. The result then depends on the speed of the machine.</summary>
    public TimeSpan? Time { get; init; }

    /// <summary>
    /// Stops after this many evaluations with no better point. While no point is feasible, a lower violation is better.
    /// One island stops exactly there; several finish their steps first.
    /// </summary>
    public long? Patience { get; init; }
}
