using ChaosOpt.Beliefs;
using ChaosOpt.Known;
using ChaosOpt.Space;
using ChaosOpt.Trials;
using static System.FormattableString;

namespace ChaosOpt.Rounds;

/// <summary>
/// The rules of a study's rounds: what each island is told, how the reports merge, and when the study is over. They
/// never look at the clock or the machine, and both the in-process runner and the study grain follow them.
/// </summary>
internal sealed class Coordinator(StudyPlan plan, CoordinatorState? saved = null)
{
    public CoordinatorState State { get; } = saved ?? CoordinatorState.New(plan);

    /// <summary>Hears of every improvement, before the history is thinned.</summary>
    public Action<HistoryPoint>? Improved { get; init; }

    private RoundRules Rules => plan.Rules;

    /// <summary>A study that version 0.1.0 began has none, since it would know only the later calls.</summary>
    private Recommender? Recommender =>
        plan.Study.Objective is WorkerObjective { Noisy: true }
            && (State.NoisyTrials is not null || OwnEvaluations == 0)
            ? field ??= new Recommender(plan, State)
            : null;

    private bool AllFailed => State.Failures == State.Evaluations;

    /// <summary>The evaluations that the study has made itself, as opposed to having taken them over.</summary>
    private long OwnEvaluations => State.Evaluations - plan.InheritedCount;

    /// <summary>
    /// The stop rule that is met. It ends the study once the trials that are out have been collected.
    /// </summary>
    private StopReason? RuleMet =>
        State.Fault is not null ? StopReason.Error
        : State.Best is { Fitness: { IsFeasible: true } best } && best.Value <= plan.Target ? StopReason.Target
        : State.Obstacle is not null || (AllFailed && OwnEvaluations >= Rules.FailureAllowance)
            ? StopReason.NoValidEvaluation
        : OwnEvaluations + (plan.Known?.Answered ?? 0) >= Rules.Points ? StopReason.Exhausted
        : State.Evaluations >= plan.Budget || State.IsSpent ? StopReason.Evaluations
        : PatienceLeft <= 0 ? StopReason.Patience
        : null;

    /// <summary>Patience starts with the first valid point.</summary>
    private long SinceImprovement => State.Best is null ? 0 : State.Evaluations - State.LastImprovement;

    private long? PatienceLeft => plan.Study.Stop.Patience - SinceImprovement;

    private Fitness BestFitness => State.Best?.Fitness ?? Fitness.Failed;

    /// <summary>Why the study is over after the round that was merged last; null where it goes on.</summary>
    /// <param name="outside">A reason that only the runner knows of: the time is up, or a cancellation.</param>
    public StopReason? Verdict(StopReason? outside) =>
        (State.Pending.Count == 0 || State.IsSpent ? RuleMet : null) ?? outside
        ?? (State.IslandsFinished.Contains(false) ? null : Rules.WhenIslandsEnd);

    /// <summary>The next round's order for each island; null for an island that sits it out.</summary>
    public IslandOrder?[] PlanRound(bool log = false)
    {
        int active = State.IslandsFinished.Count(finished => !finished);
        long unclaimed = (plan.Budget ?? long.MaxValue) - State.Evaluations - State.Pending.Values.Sum();
        bool drains = RuleMet is not null && (State.Pending.Count > 0 || plan.Inherited is not null);
        (long share, long spare) = Math.DivRem(drains ? 0 : unclaimed, active);

        // A lone island stops exactly where patience ends. One of several finishes its step, as another may improve.
        bool stopsItself = active == 1 && !drains && PatienceLeft is not null;
        long patient = !stopsItself && PatienceLeft is > 0 and long left ? ((left - 1) / active) + 1 : long.MaxValue;
        long quota = plan.Beliefs?.Quota ?? Math.Min(Rules.Quota(OwnEvaluations, active), patient);
        Candidate?[] migrants = Migration.Route(plan.Topology, State.IslandBests);
        var orders = new IslandOrder?[plan.Islands];
        for (int island = 0; island < orders.Length; island++)
        {
            long limit = State.IslandsFinished[island] ? 0 : share + (spare-- > 0 ? 1 : 0);
            limit += State.Pending.GetValueOrDefault(island);
            orders[island] = limit == 0 ? null : new IslandOrder
            {
                Round = State.Round + 1,
                Quota = Math.Min(quota, limit),
                Limit = limit,
                StudyBest = BestFitness,
                Migrant = migrants[island],
                Knowledge = State.Knowledge,
                FailureAllowance = AllFailed ? (Rules.FailureAllowance - OwnEvaluations + active - 1) / active : null,
                SinceImprovement = stopsItself ? SinceImprovement : null,
                Drains = drains,
                ConstraintRows = State.ConstraintRows,
                Log = log,
            };
        }

        return orders;
    }

    /// <summary>Merges a round's reports in island order, as if the islands had taken turns.</summary>
    /// <returns>The reports as they have counted.</returns>
    public IslandReport?[] Merge(IslandReport?[] reports)
    {
        reports = Rules.Settle(reports, State);
        State.Round++;
        for (int island = 0; island < reports.Length; island++)
        {
            if (reports[island] is not { } report)
            {
                continue;
            }

            foreach (HistoryPoint point in report.Improvements)
            {
                if (State.History is [] || point.Value < State.History[^1].Value)
                {
                    HistoryPoint overall = point with { Evaluations = State.Evaluations + point.Evaluations };
                    History.Add(State.History, overall);
                    Improved?.Invoke(InUsersTerms(overall));
                }
            }

            State.PlotHistory.Add(island, report, State.Evaluations);
            Recommender?.Add(report.Calls);
            State.Evaluations += report.Evaluations;
            State.Failures += report.Failures;
            State.FirstFailure ??= report.FirstFailure;
            State.FirstFailedPoint ??= report.FirstFailedPoint;
            State.ConstraintRows ??= report.ConstraintRows;
            State.IsSpent |= report.IsSpent;
            State.Obstacle ??= report.Obstacle;
            State.Fault ??= report.Fault;
            State.Pending.Remove(island);
            if (report.Pending.Count > 0)
            {
                State.Pending[island] = report.Pending.Count;
            }

            State.Minima = report.Minima?.Aggregate(State.Minima ?? [], plan.Problem.Ties!.Add) ?? State.Minima;
            State.IslandBests[island] = report.Best;
            State.IslandsFinished[island] = report.Finished;
            if (report.Best is { } best && best.Beats(State.Best))
            {
                foreach (Point2D move in report.Moves.Where(move => move.Fitness.Beats(BestFitness)))
                {
                    State.PlotHistory.Follow(move, plan.Problem.Space);
                }

                State.Best = best;
                State.LastImprovement = State.Evaluations - report.Evaluations + report.LastImprovement;
            }
        }

        return reports;
    }

    /// <summary>
    /// Counts trials that were paid for and that no island used, at the study's end. Another version asked for them,
    /// or their answers came just too late.
    /// </summary>
    public void Adopt(IReadOnlyList<TableRow> unused)
    {
        if (unused.Count == 0)
        {
            return;
        }

        var trials = new InheritedTrials(plan.Study, plan.Problem, unused, State.ConstraintRows);
        foreach (InheritedPoint trial in trials.Points.Where(trial => trial.Fitness.Beats(BestFitness)))
        {
            State.Best = trial.ToCandidate(trials.ConstraintRows) with
            {
                Position = plan.Problem.Space.Anchor(trial.Slots),
            };
            if (trial.Fitness.IsFeasible)
            {
                History.Add(State.History, new HistoryPoint(State.Evaluations + trial.Number, trial.Fitness.Value));
            }
        }

        State.Evaluations += unused.Count;
        State.Failures += trials.Failures;
    }

    /// <summary>
    /// What the belief space is to hear of the round that was merged last; null where the study has none. Its answer
    /// goes to <see cref="Learn"/> before the next round is planned.
    /// </summary>
    public BeliefUpdate? Gather(IReadOnlyList<IslandReport?> reports) => plan.Beliefs is null ? null : new(
        State.Round,
        State.Evaluations,
        Contribution.Merge([.. reports.Select(report => report?.Contribution).OfType<Contribution>()]));

    /// <summary>Takes in the belief space's answer to an update.</summary>
    public void Learn(BeliefUpdate update, Knowledge knowledge)
    {
        State.Knowledge = knowledge;
        State.PlotHistory.Beliefs.Add(update, knowledge, plan.Problem.Space);
    }

    /// <summary>
    /// The study as users see it: running where there is no reason to stop. A completed fit takes passes over its data.
    /// </summary>
    public StudyResult ToResult(string id, StopReason? reason, TimeSpan elapsed)
    {
        StudyStatus status = reason switch
        {
            null => StudyStatus.Running,
            StopReason.Interrupted => StudyStatus.Paused,
            StopReason.Cancelled => StudyStatus.Cancelled,
            StopReason.Error or StopReason.NoValidEvaluation => StudyStatus.Failed,
            _ => State.Best is null ? StudyStatus.Failed : StudyStatus.Completed,
        };
        bool noneValid = status == StudyStatus.Failed && reason != StopReason.Error && State.Evaluations > 0;

        // A fit's guesses stray outside its model's domain as a matter of course.
        bool explains = reason is not null
            && (plan.Problem.Fit is null || State.Best is null || 2 * State.Failures > State.Evaluations);
        string? cause = State.FirstFailure
            ?? (explains && State.FirstFailedPoint is { } slots ? plan.Problem.ExplainFailure(slots) : null);
        string? firstFailure = cause is null ? null : $"The first failure: {cause}";
        TieReport? ties = reason is not (null or StopReason.Target) && State is { Minima: { } minima, Best: { } lowest }
            ? new TieReport(plan.Problem, minima, lowest)
            : null;
        (Candidate? chosen, ValueEstimate? estimate) =
            (reason is null ? null : Recommender?.Choose()) ?? (ties?.Chosen ?? State.Best, null);
        Solution? best = chosen is null ? null : plan.Problem.Describe(chosen) with { Estimate = estimate };
        string? silence = reason == StopReason.Time && State.Evaluations == 0 ? Rules.NoEvaluationInTime : null;
        string? warning = reason is null || best is null ? null
            : plan.Problem.WarnOfRunaway(best) ?? plan.Problem.WarnOfTolerance(best);
        string? fault = !noneValid ? State.Fault ?? State.Obstacle ?? firstFailure ?? silence
            : !AllFailed ? "None of the valid trials is within this study's bounds. Raise the budget."
            : Invariant($"No evaluation was valid: all {State.Evaluations:N0} failed. ")
            + (firstFailure ?? "The objective was infinite or not a number, or a constraint was not a number.");
        return new StudyResult
        {
            Id = id,
            Name = plan.Study.Name,
            Algorithm = plan.Algorithm.Name,
            Seed = plan.Seed,
            Status = status,
            StopReason = noneValid ? StopReason.NoValidEvaluation : reason,
            Evaluations = State.Evaluations,
            FailedEvaluations = State.Failures,
            InheritedTrials = plan.InheritedCount,
            ElapsedSeconds = elapsed.TotalSeconds,
            Best = best,
            Fit = status != StudyStatus.Completed ? plan.Problem.Statistics?.Outline(best)
                : plan.Problem.Statistics?.Complete(best!) is { } summary ? ties?.Warn(summary) ?? summary
                : null,
            Known = plan.Known?.Summarize(chosen),
            History = [.. (ties?.Trim(State.History) ?? State.History).Select(InUsersTerms)],
            Goal = plan.Problem.Objective.Goal,
            Islands = plan.Islands,
            Concurrency = plan.Width,
            Budget = plan.Budget,
            Version = ProductVersion.Current,
            Message = fault is null || warning is null ? fault ?? warning : $"{warning}\n{fault}",
        };
    }

    private HistoryPoint InUsersTerms(HistoryPoint point) => point with { Value = plan.Problem.Sign * point.Value };
}
