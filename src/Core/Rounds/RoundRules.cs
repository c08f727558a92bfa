using ChaosOpt.Space;

namespace ChaosOpt.Rounds;

/// <summary>The rules in which computed studies and workers' studies differ. A study's plan picks one set.</summary>
internal abstract class RoundRules
{
    /// <summary>The budget for each variable, where a study states neither a budget nor a time.</summary>
    public abstract long EvaluationsPerVariable { get; }

    /// <summary>How many such budgets algorithms plan for, where only time limits a study.</summary>
    public abstract long OpenEndedBudgets { get; }

    /// <summary>How long a study goes on without one valid evaluation: the valid region may just be small.</summary>
    public abstract long FailureAllowance { get; }

    /// <summary>How many evaluations leave no point untried.</summary>
    public abstract double Points { get; }

    /// <summary>Why a study has stopped whose islands have all ended.</summary>
    public abstract StopReason WhenIslandsEnd { get; }

    /// <summary>Whether a recovery reads evaluations again instead of making them again.</summary>
    public abstract bool KeepsEvaluations { get; }

    /// <summary>Whether the default budget would take so much arithmetic that it is only a cap.</summary>
    public virtual bool IsCostly => false;

    /// <summary>What to say where the time was up before the first evaluation.</summary>
    public virtual string? NoEvaluationInTime => null;

    public static RoundRules For(StudyPlan plan) =>
        plan.Study.Objective is WorkerObjective objective ? new WorkerRules(plan, objective) : new ComputedRules(plan);

    /// <summary>An island's evaluations in the next round, after so many of the study's.</summary>
    public abstract long Quota(long evaluations, int activeIslands);

    /// <summary>The islands' reports as the study counts them.</summary>
    public virtual IslandReport?[] Settle(IslandReport?[] reports, CoordinatorState state) => reports;

    /// <summary>
    /// Whether the study has not taken an island's best point for valid, so that it must start again.
    /// </summary>
    public virtual bool Rejects(Candidate best, IslandOrder order) => false;
}
