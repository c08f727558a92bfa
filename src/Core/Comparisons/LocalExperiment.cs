using ChaosOpt.Experiments;
using ChaosOpt.Trials;

namespace ChaosOpt.Comparisons;

/// <summary>Computes an experiment's runs in this process, with no host and no storage.</summary>
/// <param name="experiment">An experiment that has been checked.</param>
internal sealed class LocalExperiment(Experiment experiment)
{
    public string Id { get; } = ExperimentFile.IdOf(experiment, ExperimentFile.ToJson(StandIns.In(experiment)));

    public RunList Runs { get; } = new(experiment);

    /// <summary>Each run's record, once it has ended. One that is set beforehand is not computed again.</summary>
    public RunRecord?[] Records { get; } = new RunRecord?[experiment.Runs];

    /// <summary>Runs an experiment whose problems are computed, or have their own workers.</summary>
    /// <param name="experiment">An experiment that has been checked.</param>
    /// <param name="options">Threads and progress reports.</param>
    /// <param name="cancellation">Ends it early, with a result that holds the runs that have ended.</param>
    public static async Task<ExperimentResult> RunAsync(
        Experiment experiment, ExperimentOptions options, CancellationToken cancellation)
    {
        bool callsFunctions =
            experiment.Problems.Any(each => each.Study.Objective is FunctionObjective or WorkerObjective);
        int threads = options.Threads ?? (callsFunctions ? 1 : Environment.ProcessorCount);
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1, "options.Threads");
        var local = new LocalExperiment(experiment);
        await local.ComputeAsync(Enumerable.Range(0, experiment.Runs), threads, WorkAsync, Report, cancellation)
            .ConfigureAwait(false);
        return local.ToResult();

        Task<StudyResult> WorkAsync(int run, TrialSession session, int width, CancellationToken stop) =>
            WorkLoop.RunAsync(session, local.Runs.ProblemOf(run).Worker!, parallelism: 1, stop);

        void Report(int run, RunRecord record) => options.Progress?.Report(record);
    }

    /// <summary>Computes those of the runs that have no record.</summary>
    /// <param name="runs">Their numbers.</param>
    /// <param name="lanes">How many are under way at once.</param>
    /// <param name="work">Answers the trials of those that have workers.</param>
    /// <param name="ended">Hears of each run that ends.</param>
    /// <param name="cancellation">Ends the call early, with no exception.</param>
    public async Task ComputeAsync(
        IEnumerable<int> runs, int lanes, RunWorker? work, Action<int, RunRecord> ended, CancellationToken cancellation)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = lanes, CancellationToken = cancellation };
        try
        {
            await Parallel.ForEachAsync(runs.Where(run => Records[run] is null), options, OneAsync)
                .ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The runs that have ended are the answer.
        }

        async ValueTask OneAsync(int run, CancellationToken stop) => ended(
            run, Records[run] = await ExperimentRun.RunAsync(Runs, run, new(), stop, work).ConfigureAwait(false));
    }

    /// <summary>What the runs that have ended show.</summary>
    public ExperimentResult ToResult()
    {
        RunRecord[] ended = [.. Records.OfType<RunRecord>()];
        return new ExperimentResult(
            Id,
            ended.Length == Records.Length ? StudyStatus.Completed : StudyStatus.Cancelled,
            Records.Length,
            Comparison.Of(experiment.Name, ended));
    }
}
