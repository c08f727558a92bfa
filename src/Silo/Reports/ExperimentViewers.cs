using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Comparisons;

namespace ChaosOpt.Silo.Reports;

/// <summary>
/// Keeps the runs of the experiments that are being looked at, so that a page's polls fetch only the new ones, and
/// compute no statistics twice.
/// </summary>
internal sealed class ExperimentViewers : IDisposable
{
    /// <summary>The runs of the largest experiment take some hundred megabytes.</summary>
    private const int MostKept = 3;

    private static readonly TimeSpan LongestIdle = TimeSpan.FromSeconds(30);

    /// <summary>The one that was last used comes last.</summary>
    private readonly List<Kept> kept = [];

    /// <summary>However many look on, the statistics take one thread from the runs.</summary>
    private readonly SemaphoreSlim turn = new(1);

    private readonly ExperimentClient experiments;
    private readonly TimeProvider clock;
    private readonly ITimer sweeper;

    public ExperimentViewers(ExperimentClient experiments, TimeProvider clock)
    {
        (this.experiments, this.clock) = (experiments, clock);
        sweeper = clock.CreateTimer(_ => Sweep(), null, LongestIdle, LongestIdle);
    }

    /// <summary>What the experiment's stored runs show now.</summary>
    /// <exception cref="StudyNotFoundException">There is no such experiment.</exception>
    public async Task<ExperimentResult> CompareAsync(string id, CancellationToken cancellation)
    {
        ExperimentState state = await experiments.GetStatusAsync(id, cancellation);
        await turn.WaitAsync(cancellation);
        try
        {
            Kept entry = Find(state);
            IReadOnlyList<RunRecord> runs = await entry.Runs.ReadAsync(cancellation);
            if (entry.Comparison?.Runs.Count != runs.Count)
            {
                entry.Comparison = Comparison.Of(state.Name, runs);
            }

            return new ExperimentResult(id, state.Status, state.Runs, entry.Comparison);
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose()
    {
        sweeper.Dispose();
        turn.Dispose();
    }

    private Kept Find(ExperimentState state)
    {
        lock (kept)
        {
            Kept entry = kept.Find(each => each.Incarnation == state.Incarnation)
                ?? new Kept(state.Incarnation, new StoredRuns(experiments, state));
            entry.Used = clock.GetTimestamp();
            kept.Remove(entry);
            kept.Add(entry);
            kept.RemoveRange(0, Math.Max(0, kept.Count - MostKept));
            return entry;
        }
    }

    private void Sweep()
    {
        lock (kept)
        {
            kept.RemoveAll(each => clock.GetElapsedTime(each.Used) >= LongestIdle);
        }
    }

    private sealed record Kept(string Incarnation, StoredRuns Runs)
    {
        public Comparison? Comparison { get; set; }

        public long Used { get; set; }
    }
}
