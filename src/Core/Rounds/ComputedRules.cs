namespace ChaosOpt.Rounds;

/// <summary>The rounds of a formula, a benchmark, a fit or a C# function.</summary>
internal sealed class ComputedRules(StudyPlan plan) : RoundRules
{
    /// <summary>The arithmetic of all islands in a full-sized round: about a fifth of a second.</summary>
    private const double WorkPerRound = 1.6e9;

    /// <summary>An island's share stays worth its messages, and is short enough for prompt progress.</summary>
    private const double LeastWorkPerOrder = 4e7, MostWorkPerOrder = 4e8;

    /// <summary>The operations that make a point costly. A fit's convergence is the surer, so it needs fewer.</summary>
    private const double CostlyFit = 4000, CostlyFormula = 1e5;

    private const long FirstQuota = 64;

    public override long EvaluationsPerVariable => 10_000;

    public override long OpenEndedBudgets => 1000;

    public override long FailureAllowance => Math.Clamp(plan.Horizon / 5, 50, 200_000);

    public override double Points => plan.Problem.Space.Dimension == 0 ? 1 : double.PositiveInfinity;

    public override StopReason WhenIslandsEnd => StopReason.Converged;

    public override bool KeepsEvaluations => false;

    /// <summary>A formula that is long only because it has many variables is not costly.</summary>
    public override bool IsCostly => plan.Problem.Cost
        >= (plan.Problem.HasResiduals ? CostlyFit : Math.Max(CostlyFormula, 200.0 * plan.Problem.Space.Dimension));

    /// <summary>
    /// Rounds start short and grow with the run, so that a target stops it promptly and migrants travel often while
    /// the search is young. They stop growing at a size that keeps checkpoints and pauses prompt.
    /// </summary>
    public override long Quota(long evaluations, int activeIslands)
    {
        double work = plan.Problem.Cost + plan.Options.Work(plan.Problem.Space.Dimension) + 100;
        double share = Math.Clamp(WorkPerRound / activeIslands, LeastWorkPerOrder, MostWorkPerOrder);
        long largest = (long)Math.Max(1, share / work);
        return Math.Min(Math.Max(FirstQuota, evaluations / activeIslands / 8), largest);
    }
}
