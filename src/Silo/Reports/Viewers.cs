using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains.Computing;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Views;

namespace ChaosOpt.Silo.Reports;

/// <summary>
/// Keeps a <see cref="StudyViewer"/> for each study that is being looked at, so that a page's polls neither fetch its
/// definition nor compute its pictures again.
/// </summary>
internal sealed class Viewers : IDisposable
{
    /// <summary>A fit's viewer holds all its data.</summary>
    private const int MostKept = 16;

    private static readonly TimeSpan LongestIdle = TimeSpan.FromSeconds(30);

    private readonly Dictionary<StudyKey, (Task<StudyViewer> Viewer, long Used)> kept = [];
    private readonly StudyOperations studies;
    private readonly PlanCache plans;
    private readonly TimeProvider clock;
    private readonly ITimer sweeper;

    /// <summary>However many look on, the silo's threads stay free for its calls.</summary>
    private readonly SemaphoreSlim painters = new(2);

    public Viewers(StudyOperations studies, PlanCache plans, TimeProvider clock)
    {
        (this.studies, this.plans, this.clock) = (studies, plans, clock);
        sweeper = clock.CreateTimer(_ => Sweep(), null, LongestIdle, LongestIdle);
    }

    /// <summary>What the function makes of the study as it stands now.</summary>
    /// <exception cref="StudyNotFoundException">There is no such study.</exception>
    public async Task<string> DrawAsync(string id, Func<StudyReport, Task<string>> draw, CancellationToken cancellation)
    {
        StudySnapshot snapshot = await studies.GetSnapshotAsync(id, cancellation);
        StudyViewer viewer = await Find(snapshot.Key).WaitAsync(cancellation);
        await painters.WaitAsync(cancellation);
        try
        {
            return await Task.Run(() => draw(new StudyReport(viewer, snapshot)), cancellation);
        }
        finally
        {
            painters.Release();
        }
    }

    public void Dispose()
    {
        sweeper.Dispose();
        painters.Dispose();
    }

    private Task<StudyViewer> Find(StudyKey study)
    {
        lock (kept)
        {
            Task<StudyViewer> viewer = kept.GetValueOrDefault(study).Viewer is { IsFaulted: false } known
                ? known
                : Task.Run(() => CreateAsync(study));
            kept[study] = (viewer, clock.GetTimestamp());
            if (kept.Count > MostKept)
            {
                kept.Remove(kept.MinBy(each => each.Value.Used).Key);
            }

            return viewer;
        }
    }

    private async Task<StudyViewer> CreateAsync(StudyKey study)
    {
        // Asked for here, a study that has just been deleted, or a silo that has died, gets the usual treatment.
        string definition = await studies.GetDefinitionAsync(study.Id, CancellationToken.None);
        return new StudyViewer(await plans.GetAsync(study, definition), clock);
    }

    private void Sweep()
    {
        lock (kept)
        {
            foreach ((StudyKey study, (_, long used)) in kept)
            {
                if (clock.GetElapsedTime(used) >= LongestIdle)
                {
                    kept.Remove(study);
                }
            }
        }
    }
}
