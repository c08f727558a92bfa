namespace ChaosOpt.Algorithms.Auto;

/// <summary>
/// Decides whose turn it is. After an opening of the members that finish easy problems soonest, each gets a share of
/// the evaluations that depends on the problem's shape and on what it has achieved. None is ever shut out.
/// </summary>
internal sealed class Schedule(SearchContext context, PortfolioState state)
{
    private int N => context.Dimension;

    /// <summary>Whether the budget is so near its end that the best point should get its finish now.</summary>
    public bool IsLastCall =>
        context.Remaining > 0 && context.Remaining < Math.Min(context.Budget / 20, 30L * (N + 1)) && NeedsFinish;

    /// <summary>How long a run that is not in the lead may go on before the others are asked again.</summary>
    public long TurnLength => Math.Max(300L * N, context.Evaluator.Used);

    private bool NeedsFinish =>
        state[Member.Finish] is not null && MemberRecord.ClearlyBeats(context.Evaluator.BestFitness, state.Finished);

    public MemberRecord Next() => Opening() ?? state.Records.Where(each => each.Member != Member.Finish).MinBy(Debt)!;

    /// <summary>Sweeps and hops improve the best point; the other members find points of their own.</summary>
    private static bool Explores(MemberRecord record) =>
        record.Member is not (Member.Sweep or Member.Hop or Member.Finish);

    private MemberRecord? Opening() =>
        state[Member.Descent] is { Runs: 0 } descent ? descent
        : NeedsFinish ? state[Member.Finish]
        : state.IsSeparable == true && state[Member.Sweep] is { Misses: 0 } sweep ? sweep
        : state[Member.SmallCma] is { Spent: 0 } cma && CanConverge(cma) && !FavoursDescents ? cma
        : null;

    /// <summary>Whether the problem tells a descent far more than it tells a population.</summary>
    private bool FavoursDescents =>
        state.HasSlopes && (context.Evaluator.HasResiduals || context.Evaluator.ConstraintRows > 0);

    /// <summary>A population needs many generations. With fewer, it is worth starting only if gradients fail.</summary>
    private bool CanConverge(MemberRecord record) =>
        record.Solver is not null || !state.HasSlopes || context.Remaining > EntryCost(record.Member);

    /// <summary>
    /// What a population needs to pay. It stops growing where a descent gets only a few steps for that.
    /// </summary>
    private double EntryCost(Member member) => Math.Min(N, 100) * member switch
    {
        Member.Shade => 500,
        Member.LargeCma => 200,
        Member.SmallCma => 100,
        _ => 0,
    };

    /// <summary>What a member has had, and would need for one more run, against what it is due.</summary>
    private double Debt(MemberRecord record)
    {
        double had = Explores(record) ? record.Spent : record.Spent - record.SpentOnLastWin;
        return (had + (EntryCost(record.Member) / 2) + (10 * N)) / Share(record) * (CanConverge(record) ? 1 : 1e6);
    }

    private double Share(MemberRecord record)
    {
        bool discrete = context.Space.Continuous is [], mixed = context.Space.Continuous.Length < N;
        bool fit = context.Evaluator.HasResiduals;
        double usual = record.Member switch
        {
            Member.Descent => discrete ? 0.01 : !FavoursDescents ? 1 : fit ? 12 : 6,
            Member.Sweep => state.IsSeparable == true ? 1 : 0.05,
            Member.Hop => fit ? 4 : mixed ? 2 : FavoursDescents ? 1 : 0.2,
            Member.SmallCma => 1,
            Member.LargeCma => 3,
            _ => discrete ? 16 : mixed ? 2 : 0.3,
        };
        return Explores(record)
            ? usual * Math.Pow(0.4, state.Records.Count(other => Explores(other) && other.Leads(record)))
            : usual * Math.Min(10, 1 + record.Wins);
    }
}
