using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Trials;
using static System.FormattableString;

namespace ChaosOpt.Evaluation;

/// <summary>
/// Fills a batch's output rows from workers' answers. Unlike a computed value, an answer may be a repeat that costs
/// nothing, and may bring constraints of its own.
/// </summary>
internal sealed class WorkerOutputs(IslandRecord record, TrialCaller workers)
{
    private Problem Problem => record.Problem;

    private RoundCounters Counters => record.Counters;

    public static string Miscount(Problem problem, int rows, int usual) =>
        Invariant($"The number of constraint values in an answer changed from {usual - problem.Constraints.Count} ")
        + Invariant($"to {rows - problem.Constraints.Count}.");

    /// <summary>Gets the answers for a batch whose formulas have been computed, and enters them.</summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public async ValueTask AskAsync(Batch batch, LaneMatrix points)
    {
        Outcome?[] outcomes =
            await workers.AskAsync(points, batch.Count, Counters, soFar => ShowProgress(batch, points, soFar));
        for (int member = 0; member < outcomes.Length; member++)
        {
            outcomes[member] = outcomes[member] is { } outcome ? Write(member, outcome) : null;
        }

        try
        {
            record.Enter(batch, points, batch.Count, outcomes);
        }
        finally
        {
            ShowProgress(batch, points, []);
        }
    }

    /// <summary>
    /// Writes a member's rows, and gives its outcome with the cause where it does not count as valid.
    /// </summary>
    private Outcome Write(int member, Outcome outcome)
    {
        // A known result has no constraint values of a worker's.
        Answer? answer = outcome.Known is null ? Complete(member, outcome.Answer) : null;
        bool isValid = answer is { Failure: null };
        Counters.ConstraintRows ??= isValid ? answer!.Constraints.Count : null;
        record.MakeRoomForConstraints();
        record.Outputs[OutputRows.Value, member] = answer?.Value ?? double.NaN;
        for (int row = Problem.Constraints.Count; row < record.ConstraintRows; row++)
        {
            record.Outputs[OutputRows.Constraint(row), member] = isValid ? answer!.Constraints[row] : double.NaN;
        }

        return outcome with { Answer = answer ?? outcome.Answer };
    }

    /// <summary>The answer with the formulas' constraint values before its own, or the failure that it is.</summary>
    private Answer Complete(int member, Answer answer)
    {
        double[] constraints = [.. new double[Problem.Constraints.Count], .. answer.Constraints];
        record.Outputs.ReadConstraints(member, constraints.AsSpan(0, Problem.Constraints.Count));
        return answer.Failure is not null ? answer
            : Counters.ConstraintRows is { } usual && usual != constraints.Length
                ? Answer.Failed(Miscount(Problem, constraints.Length, usual))
            : constraints.Any(double.IsNaN) ? Answer.Failed("A constraint's formula is not a number.")
            : new Answer(answer.Value, constraints, failure: null);
    }

    /// <summary>Shows the answers that have come so far. The search learns nothing of it.</summary>
    private void ShowProgress(Batch batch, LaneMatrix points, Outcome?[] outcomes)
    {
        List<WorkerCall> calls = [.. Counters.Calls];
        Candidate? leader = record.Best;
        foreach ((int member, Outcome? outcome) in outcomes.Index().Where(each => each.Item is { IsRepeat: false }))
        {
            Answer answer = Complete(member, outcome!.Answer);
            double[] constraints = [.. answer.Constraints];
            Fitness fitness = Problem.Judge(answer.Value, constraints);
            var candidate = new Candidate(batch.Points.Column(member), fitness, constraints);
            calls.Add(new WorkerCall(outcome.Key, points.Column(member), fitness, answer.Failure));
            leader = candidate.Beats(leader) ? candidate : leader;
        }

        Counters.Progress = new RoundProgress(calls, leader);
    }
}
