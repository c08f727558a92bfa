using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Trials;

namespace ChaosOpt.Evaluation;

/// <summary>
/// Fills a batch's output rows from workers' answers. Unlike a computed value, an answer may be a repeat that costs
/// nothing, and may bring constraints of its own.
/// </summary>
internal sealed class WorkerOutputs(IslandRecord record, TrialCaller workers)
{
    private Problem Problem => record.Problem;

    private RoundCounters Counters => record.Counters;

    public TrialCaller Caller => workers;

    /// <summary>Gets the answers for a batch whose formulas have been computed, and enters them.</summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public async ValueTask AskAsync(Batch batch, LaneMatrix points) => Enter(
        batch,
        points,
        await workers.AskAsync(points, batch.Count, (soFar, isWhole) => ShowProgress(batch, points, soFar, isWhole)));

    /// <summary>Enters what became of each member of a batch whose formulas have been computed.</summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public void Enter(Batch batch, LaneMatrix points, Outcome?[] outcomes)
    {
        for (int member = 0; member < outcomes.Length; member++)
        {
            outcomes[member] = outcomes[member] is { } outcome ? Write(points, member, outcome) : null;
        }

        try
        {
            record.Enter(batch, points, batch.Count, outcomes);
        }
        finally
        {
            ShowProgress(batch, points, [], isWhole: false);
        }
    }

    /// <summary>Writes a member's rows, and gives its outcome with the answer as the study takes it.</summary>
    private Outcome Write(LaneMatrix points, int member, Outcome outcome)
    {
        // A known result has no answer, and keeps the rows that the formulas gave it.
        Answer? answer = outcome.Known is null ? Complete(points.Column(member), outcome.Answer) : null;
        bool isValid = answer is { Failure: null };
        Counters.ConstraintRows ??= isValid ? answer!.Constraints.Count : null;
        record.MakeRoomForConstraints();
        record.Outputs[OutputRows.Value, member] = answer?.Value ?? double.NaN;
        for (int row = isValid ? 0 : Problem.Constraints.Count; row < record.ConstraintRows; row++)
        {
            record.Outputs[OutputRows.Constraint(row), member] = isValid ? answer!.Constraints[row] : double.NaN;
        }

        return outcome with { Answer = answer ?? outcome.Answer };
    }

    private Answer Complete(double[] slots, Answer given) =>
        Problem.Answers!.Complete(slots, given, Counters.ConstraintRows);

    /// <summary>
    /// Shows the answers that have come so far. The search learns nothing of it, and patience only where they have no
    /// gaps, since which come first is a matter of timing.
    /// </summary>
    private void ShowProgress(Batch batch, LaneMatrix points, Outcome?[] outcomes, bool isWhole)
    {
        PatienceCounter? patience = isWhole ? Counters.Patience : null;
        List<CallProgress> calls =
            [.. Counters.Calls.Select(call => new CallProgress(call.Key, call.Fitness.IsFailed))];
        Candidate? leader = record.Best;
        foreach ((int member, Outcome? outcome) in outcomes.Index().Where(each => each.Item is { IsRepeat: false }))
        {
            Answer answer = Complete(points.Column(member), outcome!.Answer);
            var candidate = new Candidate(batch.Points.Column(member), Problem.Judge(answer), [.. answer.Constraints])
            {
                Outputs = answer.Outputs,
            };
            calls.Add(new CallProgress(outcome.Key, candidate.Fitness.IsFailed));
            patience?.See(calls.Count, candidate.Fitness);
            leader = candidate.Beats(leader) ? candidate : leader;
        }

        Counters.Progress = new RoundProgress(calls, leader);
    }
}
