using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;

namespace ChaosOpt.Trials;

/// <summary>
/// Enters workers' answers in an island's ledger, in the order of their batch. Unlike a computed value, an answer
/// may be a repeat that costs nothing, and may bring constraints of its own.
/// </summary>
internal sealed class WorkerAccounts(Ledger ledger, TrialCaller workers)
{
    private Problem Problem => ledger.Problem;

    private Tally Tally => ledger.Tally;

    private LaneMatrix Outputs => ledger.Outputs;

    /// <summary>Sets the fitness of a batch whose formulas have been computed.</summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public async ValueTask AskAsync(Batch batch, LaneMatrix points)
    {
        Outcome?[] outcomes = await workers.AskAsync(points, batch.Count, Tally, soFar => Peek(batch, soFar));
        for (int member = 0; member < outcomes.Length; member++)
        {
            if (outcomes[member] is { } outcome)
            {
                Account(batch, points, member, outcome);
            }
        }

        Tally.Glimpse = new Glimpse([.. Tally.Calls], ledger.Best);
        if (outcomes.Contains(null) || ledger.HasMetTarget || Tally.Cancellation.IsCancellationRequested)
        {
            throw new StepCutShortException();
        }
    }

    /// <summary>Shows the answers that have come so far. The search learns nothing of it.</summary>
    private void Peek(Batch batch, Outcome?[] outcomes)
    {
        List<WorkerCall> calls = [.. Tally.Calls];
        Candidate? leader = ledger.Best;
        foreach ((int member, Outcome? outcome) in outcomes.Index().Where(each => each.Item is { IsRepeat: false }))
        {
            Candidate? valid =
                AnswerRules.Judge(Problem, Outputs, batch, member, outcome!.Answer, Tally.ConstraintRows).Valid;
            calls.Add(new WorkerCall(outcome.Key, valid is null));
            leader = valid is not null && valid.Beats(leader) ? valid : leader;
        }

        Tally.Glimpse = new Glimpse(calls, leader);
    }

    private void Account(Batch batch, LaneMatrix points, int member, Outcome outcome)
    {
        // A known result has no constraint values of a worker's, and cannot beat the best, which started from them.
        (Candidate? valid, string? failure) = outcome.Known is not null
            ? default
            : AnswerRules.Judge(Problem, Outputs, batch, member, outcome.Answer, Tally.ConstraintRows);
        Fitness fitness = batch[member] = outcome.Known ?? valid?.Fitness ?? Fitness.Failed;
        Tally.ConstraintRows ??= valid?.Constraints.Length;
        ledger.MakeRoomForConstraints();
        for (int row = Problem.Constraints.Count; row < ledger.ConstraintRows; row++)
        {
            Outputs[1 + row, member] = valid?.Constraints[row] ?? double.NaN;
        }

        if (outcome.IsRepeat)
        {
            Tally.Repeats++;
        }
        else
        {
            ledger.Used++;
            Tally.Evaluations++;
            Tally.Failures += valid is null ? 1 : 0;
            Tally.FirstFailure ??= failure;
            Tally.Calls.Add(new WorkerCall(outcome.Key, valid is null));
            if (Tally.Log is not null)
            {
                ledger.Log(Tally.Log, batch, points, member + 1, first: member);
            }
        }

        if (fitness.Beats(ledger.BestFitness))
        {
            ledger.KeepAsBest(batch, member);
            if (fitness.IsFeasible && fitness.Beats(Tally.StudyBest))
            {
                Tally.Improvements.Add(new HistoryPoint(Tally.Evaluations, fitness.Value));
            }
        }
    }
}
