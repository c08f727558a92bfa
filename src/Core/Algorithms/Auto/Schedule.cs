using ChaosOpt.Algorithms.Cma;
using ChaosOpt.Algorithms.Fitting;
using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>
/// Decides whose turn it is. After an opening of the members that finish easy problems soonest, each gets a share of
/// the evaluations that depends on the problem's shape and on what it has achieved. None is ever shut out.
/// </summary>
internal sealed class Schedule(SearchContext context, PortfolioState state)
{
    /// <summary>What is left of an exploring member's share for each other one that leads it.</summary>
    private const double TrailingFactor = 0.4;

    /// <summary>Each win adds its usual share to a member that improves the best point, up to this multiple.</summary>
    private const int LargestWinFactor = 10;

    /// <summary>Puts a member that cannot converge in the rest of the budget behind all that can.</summary>
    private const double LastResortFactor = 1e6;

    /// <summary>With fewer discrete variables, small steps soon run out, and SHADE does better.</summary>
    private const int FewestForTabu = 6;

    private int N => context.Dimension;

    /// <summary>Whether the budget is so near its end that the best point should get its finish now.</summary>
    public bool IsLastCall =>
        context.Remaining > 0 && context.Remaining < Math.Min(context.Budget / 20, 30L * (N + 1)) && NeedsFinish;

    /// <summary>How long a run that is not in the lead may go on before the others are asked again.</summary>
    public long TurnLength => Math.Max(300L * N, context.Evaluator.Used);

    /// <summary>Whether the opening depends on it. Where workers evaluate, the answer is not worth its calls.</summary>
    public bool AsksForRuggedness => !context.IsExpensive && context.Space.Continuous.Length == N;

    /// <summary>
    /// How much longer a run may go on while it holds the best point. CMA-ES may creep for ever.
    /// </summary>
    public long Overtime(Solver run) =>
        run is CmaSolver && !context.IsFirstRelease ? 1000L * N : long.MaxValue / 2;

    private ProblemShape Shape => new(
        IsDiscrete: context.Space.Continuous is [],
        HasDiscrete: context.Space.Continuous.Length < N,
        IsFit: context.Evaluator.HasResiduals,
        context.IsExpensive,
        IsSeparable,
        FavoursDescents,
        IsRough: state.IsRough == true,
        IsRugged: state.IsRugged == true,
        state.HasNoTrend,
        HasSets: !context.IsFirstRelease && context.Space.HasSets);

    /// <summary>Constraints that keep out no better point than the best are no reason to search otherwise.</summary>
    private bool ConstraintsBind =>
        context.IsFirstRelease ? context.Evaluator.ConstraintRows > 0 : context.Evaluator.ConstraintsBind;

    private bool IsSeparable => state.IsSeparable == true && !ConstraintsBind;

    private bool NeedsFinish =>
        state[Member.Finish] is { } finish && !WouldWaste(finish)
        && MemberRecord.ClearlyBeats(context.Evaluator.BestFitness, state.Finished);

    /// <summary>A record for each member that takes part.</summary>
    public static List<MemberRecord> Enrol(SearchContext context, PortfolioOptions options) =>
    [
        .. from member in options.Members()
           where member != Member.TrustRegion || ModelsPay(context)
           where member != Member.Models || ModelSolver.Suits(context)
           where member != Member.LeastSquares || FitSolver.Suits(context)
           where member != Member.Tabu || context.Dimension - context.Space.Continuous.Length >= FewestForTabu
           select new MemberRecord { Member = member },
    ];

    public MemberRecord Next() => Opening() ?? state.Records.Where(each => each.Member != Member.Finish).MinBy(Debt)!;

    /// <summary>Finite differences of a rough output are worthless, and models would slow a long study.</summary>
    public bool WouldWaste(MemberRecord record) => record.Member switch
    {
        Member.Descent or Member.Hop or Member.Finish or Member.BeliefBox =>
            state.IsRough == true && context.Space.Continuous is not [],
        Member.Models => record.Spent >= ModelSolver.MostCalls,
        _ => false,
    };

    private static bool Explores(MemberRecord record) => MemberKind.Of(record).Explores;

    /// <summary>
    /// A model's step takes as long as thousands of a formula's evaluations, so it pays only where the budget is too
    /// short for every other member to converge. A fit has a better model in its residuals.
    /// </summary>
    private static bool ModelsPay(SearchContext context) =>
        context is { IsExpensive: false, IsOpenEnded: false, Evaluator.HasResiduals: false, Dimension: <= 20 }
        && context.Space.Continuous.Length == context.Dimension
        && context.Budget * context.Islands <= 300L * context.Dimension;

    /// <summary>
    /// Among many small basins, a population follows the trend where a descent would not.
    /// </summary>
    private MemberRecord? RuggedOpening()
    {
        Member explorer = IsSeparable ? Member.Sweep : context.Budget > 400L * N ? Member.LargeCma : Member.SmallCma;
        bool isDue = state.IsRugged == true && !IsLastCall && !FavoursDescents;
        return isDue && state[explorer] is { Runs: 0 } record ? record : null;
    }

    /// <summary>Continuous methods cannot remove a violation that is the discrete variables' doing.</summary>
    private MemberRecord? Repair() =>
        !context.Evaluator.BestFitness.IsFeasible && state[Member.Tabu] is { Spent: 0 } tabu ? tabu : null;

    private MemberRecord? Opening() =>
        (state[Member.Models] ?? state[Member.LeastSquares]) is { Runs: 0 } opener ? opener
        : state[Member.Models] is not null && NeedsFinish ? state[Member.Finish]
        : (state[Member.TrustRegion] ?? state[Member.Descent]) is { Runs: 0 } descent && !WouldWaste(descent) ? descent
        : Repair() is { } repair ? repair
        : RuggedOpening() is { } explorer ? explorer
        : NeedsFinish ? state[Member.Finish]
        : IsSeparable && state[Member.Sweep] is { Misses: 0 } sweep ? sweep
        : FavoursDescents || state.IsRugged == true ? null
        : state[Member.SmallCma] is { Spent: 0 } cma && CanConverge(cma) ? cma
        : null;

    /// <summary>Whether the problem tells a descent far more than it tells a population.</summary>
    private bool FavoursDescents =>
        state.HasSlopes && (context.Evaluator.HasResiduals || ConstraintsBind
            || context.Evaluator.Problem.Kinks.All.Any(kink => kink.Count > 2));

    /// <summary>A population needs many generations. With fewer, it is worth starting only if gradients fail.</summary>
    private bool CanConverge(MemberRecord record) =>
        record.Solver is not null || !state.HasSlopes || context.Remaining > EntryCost(record);

    /// <summary>
    /// What a population needs to pay. It stops growing where a descent gets only a few steps for that.
    /// </summary>
    private double EntryCost(MemberRecord record) => Math.Min(N, 100) * MemberKind.Of(record).EntryCost;

    /// <summary>What a member has had, and would need for one more run, against what it is due.</summary>
    private double Debt(MemberRecord record)
    {
        double had = Explores(record) ? record.Spent : record.Spent - record.SpentOnLastWin;
        double wanted = had + (EntryCost(record) / 2) + (10 * N);
        return wanted / Share(record) * (CanConverge(record) && !WouldWaste(record) ? 1 : LastResortFactor);
    }

    private double Share(MemberRecord record)
    {
        // The models go on from what they know, so a run that found nothing says that the next will not either.
        double usual = MemberKind.Of(record).Share(Shape) / (record.Member == Member.Models ? 1 + record.Misses : 1);
        return Explores(record)
            ? usual * PortableMath.Pow(
                TrailingFactor, state.Records.Count(other => Explores(other) && other.Leads(record)))
            : usual * Math.Min(LargestWinFactor, 1 + record.Wins);
    }
}
