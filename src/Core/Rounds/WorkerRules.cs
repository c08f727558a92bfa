using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Rounds;

/// <summary>The rounds of a study that workers evaluate.</summary>
internal sealed class WorkerRules(StudyPlan plan, WorkerObjective objective) : RoundRules
{
    public override long EvaluationsPerVariable => 100;

    public override long OpenEndedBudgets => 10;

    /// <summary>Twenty calls spread over the box will most likely find a valid tenth of it.</summary>
    public override long FailureAllowance => Math.Clamp(plan.Horizon / 5, Math.Clamp(plan.Horizon / 2, 10, 20), 50);

    public override double Points { get; } = plan.Problem.Space.Dimension == 0 ? 1
        : objective.Noisy ? double.PositiveInfinity
        : plan.Problem.Space.Size;

    public override StopReason WhenIslandsEnd => plan.Options.Restart ? StopReason.Exhausted : StopReason.Converged;

    public override bool KeepsEvaluations => true;

    public override string NoEvaluationInTime => "No worker answered before the time was up.";

    /// <summary>
    /// Calls are slow, so rounds stay short. A few calls in each still even out the islands' waits, and a lone island,
    /// which meets a target by itself, spares its workers the pause between rounds.
    /// </summary>
    public override long Quota(long evaluations, int activeIslands) => activeIslands == 1
        ? Math.Clamp(evaluations / 4, 1, 128)
        : Math.Clamp(evaluations / activeIslands / 16, 8, 32);

    /// <summary>
    /// Islands do not know of each other's trials within a round, so the study counts their calls itself, in island
    /// order. A point that several asked for counts for the first. Where islands met their first valid answers in this
    /// round, the first one's number of constraints holds, and the calls of an island with another number fail.
    /// </summary>
    public override IslandReport?[] Settle(IslandReport?[] reports, CoordinatorState state)
    {
        HashSet<Guid> counted = [.. state.CountedEarly];
        Fitness studyBest = state.Best?.Fitness ?? Fitness.Failed;
        int? usual = reports.Select(report => report?.ConstraintRows).FirstOrDefault(rows => rows is not null);
        IslandReport?[] settled =
            [.. reports.Select((report, island) => report is null ? null : Count(report, island))];
        state.CountedEarly = [.. reports.SelectMany(report => report?.Pending ?? []).Where(counted.Contains)];
        return settled;

        IslandReport Count(IslandReport report, int island)
        {
            string? miscount = report.ConstraintRows is { } own && own != usual
                ? plan.Problem.Answers!.Miscount(own, usual!.Value)
                : null;
            var counters =
                new RoundCounters(0, default) { StudyBest = studyBest, Log = report.Log is null ? null : [] };
            foreach (WorkerCall call in report.Calls.Where(call => counted.Add(call.Key)))
            {
                counters.Count((miscount is null ? call : Fail(call, miscount)) with { Island = island });
            }

            return (miscount is null ? report : report with { Best = null, Contribution = null }).With(counters);
        }
    }

    public override bool Rejects(Candidate best, IslandOrder order) =>
        !best.IsKnown && best.Constraints.Length != order.ConstraintRows;

    private static WorkerCall Fail(WorkerCall call, string cause) =>
        call with { Fitness = Fitness.Failed, Answer = Answer.Failed(cause) };
}
