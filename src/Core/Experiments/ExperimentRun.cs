using ChaosOpt.Rounds;

namespace ChaosOpt.Experiments;

/// <summary>One run of an experiment, computed round by round on its caller's task scheduler.</summary>
internal static class ExperimentRun
{
    /// <summary>The run's record. A fault of the search fails this run alone, and its record says so.</summary>
    /// <param name="runs">The experiment's runs.</param>
    /// <param name="run">Which of them.</param>
    /// <param name="slices">Shares the thread.</param>
    /// <param name="cancellation">Abandons the run.</param>
    /// <param name="work">Answers the run's trials until it has ended, where its study has workers.</param>
    /// <exception cref="OperationCanceledException">It was cancelled, and has no record.</exception>
    public static async Task<RunRecord> RunAsync(
        RunList runs, int run, TimeSlices slices, CancellationToken cancellation, RunWorker? work = null)
    {
        (StudyPlan plan, RunRecord blank) = runs.Plan(run);
        var recorder = new RunRecorder(blank with { Budget = plan.Budget });
        TimeSpan before = slices.Busy;
        try
        {
            if (plan.HasWorkers)
            {
                await using var session = new LocalSession(new(plan) { Improved = recorder.Improved }, cancellation);
                StudyResult result = await work!(run, session, plan.Width!.Value, cancellation);
                cancellation.ThrowIfCancellationRequested();
                return recorder.Finish(result);
            }

            var rounds = new LocalRounds(plan, recorder.Improved);
            StopReason? reason = null;
            while (reason is null)
            {
                await slices.ShareAsync();
                await rounds.RunAsync(log: false, cancellation);
                cancellation.ThrowIfCancellationRequested();
                reason = rounds.Coordinator.Verdict(null);
            }

            return recorder.Finish(rounds.Coordinator.ToResult("", reason, slices.Busy - before));
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return recorder.Fail(error.Message);
        }
    }
}

/// <summary>Answers the trials of one run, and gives its result.</summary>
/// <param name="run">The run's number.</param>
/// <param name="session">Its trials.</param>
/// <param name="width">How many calls it can keep busy.</param>
/// <param name="cancellation">Abandons the run.</param>
internal delegate Task<StudyResult> RunWorker(int run, TrialSession session, int width, CancellationToken cancellation);
