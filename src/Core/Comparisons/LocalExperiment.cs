using ChaosOpt.Experiments;

namespace ChaosOpt.Comparisons;

/// <summary>Computes an experiment's runs in this process, with no host and no storage.</summary>
internal static class LocalExperiment
{
    /// <param name="experiment">An experiment that has been checked.</param>
    /// <param name="options">Threads and progress reports.</param>
    /// <param name="cancellation">Ends it early, with a result that holds the runs that have ended.</param>
    public static async Task<ExperimentResult> RunAsync(
        Experiment experiment, ExperimentOptions options, CancellationToken cancellation)
    {
        int threads = options.Threads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1, "options.Threads");
        var runs = new RunList(experiment);
        var records = new RunRecord?[experiment.Runs];
        var lanes = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        try
        {
            await Parallel.ForAsync(0, records.Length, lanes, ComputeAsync).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The runs that have ended are the answer.
        }

        RunRecord[] ended = [.. records.OfType<RunRecord>()];
        return new ExperimentResult(
            ExperimentFile.IdOf(experiment, ExperimentFile.ToJson(experiment)),
            ended.Length == records.Length ? StudyStatus.Completed : StudyStatus.Cancelled,
            records.Length,
            Comparison.Of(experiment.Name, ended));

        async ValueTask ComputeAsync(int run, CancellationToken stop)
        {
            RunRecord record = await ExperimentRun.RunAsync(runs, run, new TimeSlices(), stop).ConfigureAwait(false);
            records[run] = record;
            options.Progress?.Report(record);
        }
    }
}
