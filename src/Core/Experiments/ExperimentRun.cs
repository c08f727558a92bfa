using ChaosOpt.Rounds;

namespace ChaosOpt.Experiments;

/// <summary>One run of an experiment, computed round by round on its caller's task scheduler.</summary>
internal static class ExperimentRun
{
    /// <summary>The run's record. A fault of the search fails this run alone, and its record says so.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled, and has no record.</exception>
    public static async Task<RunRecord> RunAsync(
        RunList runs, int run, TimeSlices slices, CancellationToken cancellation)
    {
        (StudyPlan plan, RunRecord blank) = runs.Plan(run);
        var recorder = new RunRecorder(blank with { Budget = plan.Budget });
        TimeSpan before = slices.Busy;
        try
        {
            var rounds = new LocalRounds(plan, recorder.Improved);
            StopReason? reason = null;
            while (reason is null)
            {
                await slices.ShareAsync();
                await rounds.RunAsync(scheduler: null, cancellation);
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
