using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using ChaosOpt.Algorithms;
using ChaosOpt.Client.Workers;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;

namespace ChaosOpt.Client.Operations;

/// <summary>
/// All that users can do with a cluster's studies, over the grains of a client or of a silo.
/// <see cref="ChaosOptClient"/> documents each operation.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore with no wait handle holds nothing to release.")]
internal sealed class StudyOperations(Caller caller)
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>How long a silo holds a call for a result: well below the time-out of a call.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    /// <summary>A burst of submissions waits here, where nothing times out and is sent again.</summary>
    private readonly SemaphoreSlim submissions = new(8);

    public StudyOperations(IGrainFactory grains, TimeSpan patience, TimeProvider clock)
        : this(Caller.Local(grains, patience, clock))
    {
    }

    public WorkerOperations Workers { get; } = new(caller);

    /// <inheritdoc cref="Caller.Programs"/>
    public RunningCalls Programs => caller.Programs;

    public TrialOperations Trials => field ??= new(this, caller);

    public Task<StudyState> SubmitAsync(Study study, string? id, CancellationToken cancellation) =>
        SubmitAsync(study, id, parent: null, cancellation);

    /// <summary>Submits a study that continues from another one's trials, or from none.</summary>
    public async Task<StudyState> SubmitAsync(Study study, string? id, string? parent, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(study);
        if (id is null)
        {
            // Drawn before the first try, so that every try names the same study.
            study = StudyPlan.WithSeed(study);
        }

        string text = StudyText.Of(study);
        bool mayMeetTwin = id is null && study.Objective.SharesHash;
        id = id is null ? StudyId.Of(study, parent: parent) : StudyId.IsValid(id) ? id : throw StudyId.Invalid();
        await submissions.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            StudyReply reply = await SendAsync(id).ConfigureAwait(false);
            if (mayMeetTwin && reply.Refusal is { Taken: true })
            {
                // The same study with, or without, a stated tolerance came first.
                id = StudyId.Of(study, parent: id);
                reply = await SendAsync(id).ConfigureAwait(false);
            }

            return reply.Refusal switch
            {
                null => StudyState.Of(id, reply),
                { Full: true } full => throw new ClusterException(full.Cause) { IsFull = true },
                var refusal => throw refusal.ToException(),
            };
        }
        finally
        {
            submissions.Release();
        }

        Task<StudyReply> SendAsync(string to) => CallAsync(to, grain => grain.SubmitAsync(text, parent), cancellation);
    }

    public async Task<StudyState> GetStatusAsync(string id, CancellationToken cancellation)
    {
        StudyState state =
            await AskAsync(id, study => study.WaitAsync(TimeSpan.Zero), cancellation).ConfigureAwait(false);
        return await WithWorkersAsync(state, cancellation).ConfigureAwait(false);
    }

    /// <summary>The state, with what the study's pictures need.</summary>
    public async Task<StudySnapshot> GetSnapshotAsync(string id, CancellationToken cancellation)
    {
        PlotHistoryReply reply = await CallAsync(id, study => study.GetPlotHistoryAsync(), cancellation)
            .ConfigureAwait(false)
            ?? throw new StudyNotFoundException(id);
        StudyState state = await WithWorkersAsync(StudyState.Of(id, reply.State), cancellation).ConfigureAwait(false);
        return new StudySnapshot(state, new StudyKey(id, reply.Incarnation), reply.PlotHistory, reply.TraceUrl);
    }

    public Task<TrialSession> JoinAsync(string id, CancellationToken cancellation) =>
        JoinAsync(id, delivered: null, cancellation);

    /// <summary>Joins as a worker that is told the id of each trial whose answer has been delivered.</summary>
    public async Task<TrialSession> JoinAsync(string id, Action<string>? delivered, CancellationToken cancellation) =>
        (await GetStatusAsync(id, cancellation).ConfigureAwait(false)).Workers is null
            ? throw WorkLoop.NoWorkers()
            : new ClusterSession(this, id, caller.Clock, delivered);

    /// <summary>Works for a study until it ends. <see cref="WorkLoop.RunAsync"/> has the rules.</summary>
    public async Task<StudyResult> WorkAsync(
        string id,
        Func<Point, CancellationToken, Task<Answer>> objective,
        int parallelism,
        CancellationToken cancellation)
    {
        WorkLoop.Check(objective, parallelism);
        TrialSession session = await JoinAsync(id, cancellation).ConfigureAwait(false);
        await using (session.ConfigureAwait(false))
        {
            return await WorkLoop.RunAsync(session, objective, parallelism, cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>The study as it was submitted.</summary>
    public async Task<Study> GetStudyAsync(string id, CancellationToken cancellation) =>
        StudyText.Read(await GetDefinitionAsync(id, cancellation).ConfigureAwait(false));

    /// <summary>The text in which the study is stored.</summary>
    public async Task<string> GetDefinitionAsync(string id, CancellationToken cancellation) =>
        await CallAsync(id, study => study.GetDefinitionAsync(), cancellation).ConfigureAwait(false)
        ?? throw new StudyNotFoundException(id);

    public Task<StudyState> PauseAsync(string id, CancellationToken cancellation) =>
        AskAsync(id, study => study.PauseAsync(), cancellation);

    public Task<StudyState> ResumeAsync(string id, CancellationToken cancellation) =>
        AskAsync(id, study => study.ResumeAsync(), cancellation);

    public Task<StudyState> CancelAsync(string id, CancellationToken cancellation) =>
        AskAsync(id, study => study.CancelAsync(), cancellation);

    public async Task DeleteAsync(string id, CancellationToken cancellation)
    {
        int tries = 0;
        StudyReply reply = await CallAsync(id, Delete, cancellation).ConfigureAwait(false);

        // A try that seemed to fail may have done the work.
        if (reply.Result is null && tries == 1)
        {
            throw new StudyNotFoundException(id);
        }

        Task<StudyReply> Delete(IStudyGrain study)
        {
            tries++;
            return study.DeleteAsync();
        }
    }

    public async IAsyncEnumerable<StudyState> WatchAsync(
        string id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        StudyState shown = await GetStatusAsync(id, cancellation).ConfigureAwait(false);
        yield return shown;
        while (!shown.HasEnded)
        {
            StudyState state = await WaitAsync(id, WatchInterval, cancellation).ConfigureAwait(false);
            state = await WithWorkersAsync(state, cancellation).ConfigureAwait(false);
            if (Gist(state) != Gist(shown))
            {
                yield return shown = state;
            }
        }

        static (StudyStatus, bool, long, int?, string?) Gist(StudyState state) =>
            (state.Result.Status, state.Queued, state.Result.Evaluations, state.Workers?.Count, state.Fault);
    }

    public async Task<StudyResult> WaitForResultAsync(string id, CancellationToken cancellation)
    {
        while (true)
        {
            if (await WaitAsync(id, LongestWait, cancellation).ConfigureAwait(false) is { HasEnded: true } state)
            {
                // Answers are still of use to a study that will be resumed.
                await (state.IsStalled ? Programs.Idle : Task.CompletedTask).ConfigureAwait(false);
                return state.Result;
            }
        }
    }

    /// <summary>A page of the list. Only the last one is short, and it may be empty.</summary>
    /// <param name="status">Only the studies with this status; null for all.</param>
    /// <param name="cursor">Where the page before it ended; null for the first.</param>
    /// <param name="size">How many studies, from 1 to <see cref="StudyPage.Largest"/>.</param>
    /// <param name="cancellation">Ends the call.</param>
    public async Task<StudyPage> ListAsync(
        StudyStatus? status, string? cursor, int size, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, StudyPage.Largest);
        ListPlace? after = cursor is null ? null : StudyPage.Place(cursor);
        List<StudySummary> studies = [];
        while (true)
        {
            IndexLine[][] shards = await caller.CallAsync(
                grains => Task.WhenAll(grains.Index().Select(shard => shard.ListAsync(status, after, size))),
                cancellation).ConfigureAwait(false);
            IndexLine[] lines = [.. shards.SelectMany(each => each).OrderBy(ListPlace.Of, ListPlace.Order).Take(size)];
            StudyEntry?[] entries =
                await Task.WhenAll(lines.Select(line => ReadAsync(line, cancellation))).ConfigureAwait(false);
            foreach ((IndexLine line, StudyEntry? entry) in lines.Zip(entries))
            {
                after = ListPlace.Of(line);
                if (entry is not null && (status ?? entry.Status) == entry.Status)
                {
                    studies.Add(StudySummary.Of(entry));
                }

                if (studies.Count == size)
                {
                    return new StudyPage(studies, StudyPage.Cursor(after));
                }
            }

            if (lines.Length < size)
            {
                return new StudyPage(studies, null);
            }
        }
    }

    private async Task<StudyState> WithWorkersAsync(StudyState state, CancellationToken cancellation)
    {
        if (state.Workers is null || state.HasEnded)
        {
            return state;
        }

        WorkerEntry[] lines = await Workers.ListAsync(state.Id, cancellation).ConfigureAwait(false);
        // A worker whose calls only poll is idle as well.
        int idle = lines.Sum(line => Math.Max(line.Idle, line.Running == 0 ? 1 : 0));
        string? advice = state.Result is { Status: StudyStatus.Running, Concurrency: { } concurrency } && idle > 0
            ? AlgorithmCatalogue.Find(state.Result.Algorithm)
                .AdviseOnIdleWorkers(concurrency, idle + lines.Sum(line => line.Running))
            : null;
        return state with { Workers = [.. lines.Select(WorkerState.Of)], Advice = advice };
    }

    /// <summary>An open line may be out of date, or stand for a submission that never came through.</summary>
    private Task<StudyEntry?> ReadAsync(IndexLine line, CancellationToken cancellation) => line.IsOpen
        ? CallAsync(line.Entry.Id, study => study.GetEntryAsync(), cancellation)
        : Task.FromResult<StudyEntry?>(line.Entry);

    /// <summary>
    /// The state at the study's end, or after a while. A paused study answers at once, so the wait is here.
    /// </summary>
    private async Task<StudyState> WaitAsync(string id, TimeSpan longest, CancellationToken cancellation)
    {
        long start = caller.Clock.GetTimestamp();
        StudyState state = await AskAsync(id, study => study.WaitAsync(longest), cancellation).ConfigureAwait(false);
        if (!state.HasEnded && WatchInterval - caller.Clock.GetElapsedTime(start) is { Ticks: > 0 } rest)
        {
            await Task.Delay(rest, caller.Clock, cancellation).ConfigureAwait(false);
        }

        return state;
    }

    private async Task<StudyState> AskAsync(
        string id, Func<IStudyGrain, Task<StudyReply>> call, CancellationToken cancellation) =>
        StudyState.Of(id, await CallAsync(id, call, cancellation).ConfigureAwait(false));

    public Task<T> CallAsync<T>(string id, Func<IStudyGrain, Task<T>> call, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(id);
        return StudyId.IsValid(id)
            ? caller.CallAsync(grains => call(grains.Study(id)), cancellation)
            : throw new StudyNotFoundException(id);
    }
}
