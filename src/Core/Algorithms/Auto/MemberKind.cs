using System.Text.Json;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>The table of the portfolio's members. A new <see cref="Auto.Member"/> is one more row.</summary>
/// <param name="Member">What it is stored as.</param>
/// <param name="IsEnabled">Reads its option.</param>
/// <param name="BeginAsync">How each of its runs begins.</param>
/// <param name="Share">Its weight in the division of the evaluations, before its results count.</param>
/// <param name="EntryCost">The evaluations for each variable that a run needs to be of use.</param>
/// <param name="Explores">Whether it finds points of its own. The others improve the best point.</param>
internal sealed record MemberKind(
    Member Member,
    Func<PortfolioOptions, bool> IsEnabled,
    Func<Starts, MemberRecord, ValueTask<(Fitness Found, Solver? Solver)>> BeginAsync,
    Func<ProblemShape, double> Share,
    int EntryCost = 0,
    bool Explores = true)
{
    /// <summary>Where two members are due the same, the earlier one goes first.</summary>
    public static IReadOnlyList<MemberKind> All { get; } =
    [
        new(
            Member.Descent,
            options => options.Descent,
            (starts, record) => starts.DescentAsync(record),
            shape => shape.IsDiscrete ? 0.01 : !shape.FavoursDescents ? 1 : shape.IsFit ? 12 : 6),
        new(
            Member.Sweep,
            options => options.Sweep,
            (starts, record) => starts.SweepAsync(record),
            shape => shape.IsSeparable ? 1 : 0.05,
            Explores: false),
        new(
            Member.Hop,
            options => options.Hop,
            (starts, record) => starts.HopAsync(record),
            shape => shape.HasSets ? 8 : shape.IsFit ? 4 : shape.HasDiscrete ? 2
                : shape.FavoursDescents || !shape.IsExpensive ? 1 : 0.2,
            Explores: false),
        new(
            Member.SmallCma,
            options => options.SmallCma,
            (starts, record) => Unevaluated(starts.SmallCma(record)),
            _ => 1,
            EntryCost: 100),
        new(
            Member.LargeCma,
            options => options.LargeCma,
            (starts, record) => Unevaluated(starts.LargeCma(record)),
            shape => shape.IsRugged ? 6 : 3,
            EntryCost: 200),
        new(
            Member.Shade,
            options => options.Shade,
            (starts, record) => Unevaluated(starts.Shade(record)),
            shape => shape.IsDiscrete ? 16 : shape.HasDiscrete ? 2 : shape.HasNoTrend ? 20 : 0.3,
            EntryCost: 500),
        new(
            Member.BeliefBox,
            options => options.BeliefBox,
            (starts, record) => starts.BeliefBoxAsync(record),
            shape => shape.HasDiscrete ? 0.05 : shape.IsRugged ? 2 : 0.5,
            EntryCost: 200,
            Explores: false),
        new(
            Member.Tabu,
            options => options.Tabu,
            (starts, record) => starts.TabuAsync(record),
            shape => shape.IsDiscrete ? 16 : 1,
            EntryCost: 20),

        new(
            Member.Models,
            options => options.Models,
            (starts, record) => Unevaluated(starts.ModelRun()),
            shape => shape.IsRough ? 8 : shape.HasDiscrete ? 2 : 0.3),

        new(
            Member.TrustRegion,
            options => options.TrustRegion,
            (starts, record) => Unevaluated(starts.TrustRegion(record)),
            _ => 1),

        new(
            Member.LeastSquares,
            options => options.Residuals,
            (starts, record) => Unevaluated(starts.Fit(record)),
            _ => 12),

        // It has no share: it runs whenever there is a new best point.
        new(
            Member.Finish,
            options => options.Finish,
            (starts, record) => starts.FinishAsync(record),
            _ => 0,
            Explores: false),
    ];

    private static Dictionary<Member, MemberKind> ByMember { get; } = All.ToDictionary(kind => kind.Member);

    /// <summary>What results and logs call it.</summary>
    public string Name { get; } = JsonNamingPolicy.KebabCaseLower.ConvertName(Member.ToString());

    public static MemberKind Of(MemberRecord record) => ByMember[record.Member];

    private static ValueTask<(Fitness, Solver?)> Unevaluated(Solver solver) => new((Fitness.Failed, solver));
}

/// <summary>What the members' shares depend on.</summary>
/// <param name="IsDiscrete">Whether no variable is continuous.</param>
/// <param name="HasDiscrete">Whether some or all variables are discrete.</param>
/// <param name="IsFit">Whether the objective has residuals.</param>
/// <param name="IsExpensive">Whether workers evaluate.</param>
/// <param name="IsSeparable">Whether the variables' effects have been seen to add up.</param>
/// <param name="FavoursDescents">Whether the problem tells a descent far more than it tells a population.</param>
/// <param name="IsRough">Whether the output has been seen to be rounded, jittery or noisy.</param>
/// <param name="IsRugged">Whether there are many small basins.</param>
/// <param name="HasNoTrend">Whether it has many basins, and their trend does not lead to the good ones.</param>
/// <param name="HasSets">Whether the variables describe a set of like things, such as atoms.</param>
internal readonly record struct ProblemShape(
    bool IsDiscrete,
    bool HasDiscrete,
    bool IsFit,
    bool IsExpensive,
    bool IsSeparable,
    bool FavoursDescents,
    bool IsRough,
    bool IsRugged,
    bool HasNoTrend,
    bool HasSets);
