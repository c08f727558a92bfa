using System.Runtime.CompilerServices;
using System.Threading.RateLimiting;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains.Computing;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;
using static System.FormattableString;

namespace ChaosOpt.Silo.Reports;

/// <summary>
/// Gives computed studies' trials by replaying them on the silo's compute threads, in turns with the studies that run.
/// It keeps each replay's place for a while, so that reading page after page computes every trial once.
/// </summary>
internal sealed class Replays : IDisposable
{
    /// <summary>A replay holds the state of all its study's islands, and a round's evaluations.</summary>
    private const int MostKept = 8, MostAtOnce = 4;

    /// <summary>The numbers of one page, which is shorter where points are long.</summary>
    private const int PageNumbers = 100_000;

    private static readonly TimeSpan LongestIdle = TimeSpan.FromMinutes(1);

    private readonly List<(Replay Replay, long Used)> kept = [];
    private readonly SemaphoreSlim readers = new(MostAtOnce);
    private readonly ConcurrencyLimiter downloads = new(new() { PermitLimit = MostAtOnce });
    private readonly StudyOperations studies;
    private readonly PlanCache plans;
    private readonly ComputePool pool;
    private readonly TimeProvider clock;
    private readonly ITimer sweeper;

    public Replays(StudyOperations studies, PlanCache plans, ComputePool pool, TimeProvider clock)
    {
        (this.studies, this.plans, this.pool, this.clock) = (studies, plans, pool, clock);
        sweeper = clock.CreateTimer(_ => Sweep(), null, LongestIdle, LongestIdle);
    }

    /// <summary>Up to so many trials after the first so many.</summary>
    /// <exception cref="StudyException">They lie too far beyond any replay's place.</exception>
    public async Task<TrialPage> ReadAsync(string id, long after, int most, CancellationToken cancellation)
    {
        StudySnapshot study = await studies.GetSnapshotAsync(id, cancellation);
        long total = study.State.Result.Evaluations;
        if (after >= total)
        {
            return new([], total, total);
        }

        await readers.WaitAsync(cancellation);
        try
        {
            Replay replay = Take(study.Key, after) ?? await StartAsync(study.Key, cancellation);
            if (after - replay.Made > replay.Reach)
            {
                Keep(replay);
                throw new StudyException("cursor", Invariant(
                    $"This study's trials are computed again, and a page can start at most {replay.Reach:N0} trials ")
                    + "beyond the last one read in the past minute. Read the pages in order, or get all the trials "
                    + $"from trials.csv or with 'chaosopt trials {id}'.");
            }

            TrialRecord[] trials = await AdvanceAsync(replay, after, Math.Min(most, total - after), cancellation);
            Keep(replay);
            return new(trials, total, total);
        }
        finally
        {
            readers.Release();
        }
    }

    /// <summary>A place among the downloads, each of which has a replay of its own for as long as it lasts.</summary>
    /// <exception cref="ClusterException">There is none.</exception>
    public IDisposable AdmitDownload() => downloads.AttemptAcquire() is { IsAcquired: true } place ? place
        : throw new ClusterException($"This silo is replaying {MostAtOnce} studies for downloads. Try again later.")
        {
            IsFull = true,
        };

    /// <summary>Every trial so far, computed no faster than it is read.</summary>
    public async IAsyncEnumerable<TrialRecord> ReadAllAsync(
        string id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        StudySnapshot study = await studies.GetSnapshotAsync(id, cancellation);
        Replay replay = await StartAsync(study.Key, cancellation);
        while (Math.Min(TrialPage.Largest, study.State.Result.Evaluations - replay.Made) is > 0 and var most
            && await AdvanceAsync(replay, replay.Made, most, cancellation) is [_, ..] trials)
        {
            foreach (TrialRecord trial in trials)
            {
                yield return trial;
            }
        }
    }

    public void Dispose()
    {
        sweeper.Dispose();
        readers.Dispose();
        downloads.Dispose();
    }

    private async Task<Replay> StartAsync(StudyKey study, CancellationToken cancellation) =>
        new(study, await plans.GetAsync(study, await studies.GetDefinitionAsync(study.Id, cancellation)));

    private async Task<TrialRecord[]> AdvanceAsync(Replay replay, long after, long most, CancellationToken cancellation)
    {
        long end = after + Math.Min(most, replay.LongestPage);
        while (!await pool.Run(replay.Study.Id, () => replay.Advance(after, end, cancellation)).WaitAsync(cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return [.. replay.Page.TakeWhile(trial => trial.Number <= end)];
    }

    /// <summary>The replay that is nearest to that place and not beyond it. It is the caller's alone.</summary>
    private Replay? Take(StudyKey study, long after)
    {
        lock (kept)
        {
            Replay? nearest = kept.Select(each => each.Replay)
                .Where(replay => replay.Study == study && replay.Made - replay.Page.Count <= after)
                .MaxBy(replay => replay.Made);
            kept.RemoveAll(each => each.Replay == nearest);
            return nearest;
        }
    }

    private void Keep(Replay replay)
    {
        lock (kept)
        {
            if (replay.Made > 0)
            {
                kept.Add((replay, clock.GetTimestamp()));
                kept.RemoveRange(0, Math.Max(0, kept.Count - MostKept));
            }
        }
    }

    private void Sweep()
    {
        lock (kept)
        {
            kept.RemoveAll(each => clock.GetElapsedTime(each.Used) >= LongestIdle);
        }
    }

    /// <summary>A replay under way. It holds its last page, so that a call can be repeated.</summary>
    private sealed class Replay(StudyKey study, StudyPlan plan)
    {
        /// <summary>So many turns on a compute thread make up the longest jump.</summary>
        private const int Turns = 32;

        private readonly IEnumerator<TrialRecord> trials = TrialReplay.Read(plan, long.MaxValue).GetEnumerator();

        public StudyKey Study => study;

        public long Reach { get; } = TrialReplay.Reach(plan);

        public long LongestPage => Math.Clamp(PageNumbers / (plan.Problem.Layout.SlotCount + 1), 1, Reach);

        public long Made { get; private set; }

        public List<TrialRecord> Page { get; } = [];

        /// <summary>Works for one turn on the page between those counts. True once it has all that there are.</summary>
        public bool Advance(long after, long end, CancellationToken cancellation)
        {
            Page.RemoveAll(trial => trial.Number <= after);
            long pause = Math.Min(end, Made + 1 + (Reach / Turns));
            while (Made < pause && !cancellation.IsCancellationRequested)
            {
                if (!trials.MoveNext())
                {
                    return true;
                }

                if (++Made > after)
                {
                    Page.Add(trials.Current);
                }
            }

            return Made >= end;
        }
    }
}
