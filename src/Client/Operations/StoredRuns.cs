using ChaosOpt.Comparisons;
using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Client.Operations;

/// <summary>A copy of an experiment's stored runs, which fetches only the pages that may have changed.</summary>
/// <param name="experiments">Where the experiment is.</param>
/// <param name="experiment">Any state of it.</param>
internal sealed class StoredRuns(ExperimentClient experiments, ExperimentState experiment)
{
    private readonly RunRecord?[] records = new RunRecord?[experiment.Runs];
    private int lastPage;

    /// <summary>The records of the runs that are stored now, in the experiment's order.</summary>
    /// <exception cref="StudyNotFoundException">It has been deleted.</exception>
    public async Task<IReadOnlyList<RunRecord>> ReadAsync(CancellationToken cancellation)
    {
        for (int page = lastPage; ; page++)
        {
            FinishedRun[] runs = await experiments
                .CallAsync(experiment.Id, grain => grain.ReadAsync(experiment.Incarnation, page), cancellation)
                .ConfigureAwait(false) ?? throw StudyNotFoundException.OfExperiment(experiment.Id);
            Array.ForEach(runs, each => records[each.Run] = each.Record);
            if (runs.Length < FinishedRun.PageSize)
            {
                lastPage = page;
                return [.. records.OfType<RunRecord>()];
            }
        }
    }

    /// <summary>What the runs that are stored now show.</summary>
    /// <param name="state">The experiment's state, from before this call.</param>
    /// <param name="cancellation">Ends the reading.</param>
    public async Task<ExperimentResult> CompareAsync(ExperimentState state, CancellationToken cancellation) => new(
        state.Id,
        state.Status,
        state.Runs,
        Comparison.Of(state.Name, await ReadAsync(cancellation).ConfigureAwait(false)));
}
