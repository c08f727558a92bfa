using ChaosOpt.Fits;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Server;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Silo.Embedded;

/// <summary>
/// One study in a local store, new or resumed: on an embedded silo or, where it needs none, as a
/// <see cref="DirectRun"/>. Finish it or dispose of it after showing its result: only then does it count as finished,
/// so that a kill just before cannot lose the result.
/// </summary>
internal sealed class EmbeddedRun : IAsyncDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(100);

    private RunFolder? folder;
    private SqliteStore? store;
    private EvaluationLog? log;
    private EmbeddedSilo? silo;
    private DirectRun? direct;
    private EmbeddedSite? site;
    private StudyResult? latest;
    private StudyResult? final;

    private EmbeddedRun()
    {
    }

    public string Id { get; private set; } = "";

    /// <summary>Where the interrupted run stood that this one goes on from; null for a new run.</summary>
    public StudyResult? ResumedFrom { get; private set; }

    /// <summary>For a new run, the folders of interrupted runs of the same name that differ from this study.</summary>
    public IReadOnlyList<string> Namesakes { get; private set; } = [];

    /// <summary>Where the worker study that was in this run's folder is kept now; null where none was.</summary>
    public string? Displaced { get; private set; }

    /// <summary>Whether the unfinished run in its folder began before <c>tolerance</c> was added or removed.</summary>
    public bool ReplacesOtherTolerance { get; private set; }

    /// <summary>Whether it resumes a run with another tolerance than the study's, as version 0.1.0 left them.</summary>
    public bool KeepsOtherTolerance { get; private set; }

    public string Folder => folder!.ToString();

    /// <summary>How the study stood when this run had started it.</summary>
    public StudyResult? Latest => latest;

    /// <summary>The run, where it has no silo and so no <see cref="Grains"/>.</summary>
    public DirectRun? Direct => direct;

    public IGrainFactory Grains => silo!.Grains;

    /// <summary>The address of the study's page; null where the run serves no site.</summary>
    public Uri? Page => site?.PageOf(Id);

    /// <summary>
    /// The folder that keeps the studies which were submitted to the site; null where there are none.
    /// </summary>
    public string? GuestFolder => folder!.HasGuests ? folder.ToString() : null;

    /// <summary>The folder in which a study runs.</summary>
    public static string FolderOf(StudyPlan plan, string store) =>
        RunFolder.PathOf(store, plan.Study.Name, HashOf(plan));

    /// <summary>Opens the store, and starts the silo if the study needs one.</summary>
    /// <param name="plan">The study. One that was given no seed resumes with the seed that was drawn first.</param>
    /// <param name="options">Where and how it runs.</param>
    /// <exception cref="StudyException">The log cannot be used, or the study is running already.</exception>
    /// <exception cref="StoreException">The store cannot be used.</exception>
    /// <exception cref="SiloException">The site's port cannot be had.</exception>
    public static async Task<EmbeddedRun> StartAsync(StudyPlan plan, EmbeddedRunOptions options)
    {
        string hash = HashOf(plan);
        var run = new EmbeddedRun();
        try
        {
            await run.OpenAsync(plan, hash, options);
            return run;
        }
        catch (Exception error)
        {
            await run.DisposeAsync();
            if (error is StudyException or StoreException or SiloException)
            {
                throw;
            }

            throw new StoreException(
                $"The store {options.Store} cannot be used: {error.GetBaseException().Message}", error);
        }
    }

    /// <summary>
    /// Waits for the result. An interruption pauses the study, and gives the best so far. A pause through the site is
    /// waited out, and a study that is deleted there ends as cancelled.
    /// </summary>
    /// <exception cref="StudyException">The study is too large to be stored.</exception>
    public Task<StudyResult> WaitAsync(Action<StudyResult>? progress, CancellationToken interruption) =>
        direct is null ? FollowSiloAsync(progress, interruption) : RunDirectlyAsync(direct, progress, interruption);

    /// <summary>If this use of the result fails, the run stays stored, so a second try costs nothing.</summary>
    public async Task KeepOnFailureAsync(Task use)
    {
        (StudyResult? result, final) = (final, null);
        await use;
        final = result;
    }

    /// <summary>Notes that the result has been shown, if it is final, so that the same command runs anew.</summary>
    public void Finish()
    {
        try
        {
            if (final is not null)
            {
                folder!.Finish(final.ToJson());
                final = null;
            }
        }
        catch (IOException)
        {
            // The result is in the database, and the same command will show it once more.
        }
    }

    public async ValueTask DisposeAsync()
    {
        Finish();
        await (silo?.DisposeAsync() ?? default);
        direct?.Dispose();
        site?.Dispose();
        log?.Dispose();
        store?.Dispose();
        folder?.Dispose();
    }

    private static string HashOf(StudyPlan plan) => StudyFile.Hash(plan.Given, plan.Problem.Fit?.Data);

    private static async Task<StudyReply> PauseAsync(IStudyGrain study)
    {
        StudyReply before = await study.WaitAsync(TimeSpan.Zero);
        try
        {
            return await study.PauseAsync();
        }
        catch (Exception error) when (before.Result is { } shown)
        {
            // The best so far is still worth showing, and the last checkpoint still stands.
            return new StudyReply(shown with
            {
                Status = StudyStatus.Paused,
                StopReason = StopReason.Interrupted,
                Message = error.GetBaseException().Message,
            });
        }
    }

    /// <summary>Takes one study out of a database that must stay, on a silo that wakes no other.</summary>
    private static async Task DeleteAsync(RunFolder folder, string id)
    {
        using var store = new SqliteStore(folder.Database);
        await using EmbeddedSilo silo =
            await EmbeddedSilo.StartAsync(store, new StudyHostOptions { Threads = 1, WakesStudies = false });
        await silo.Grains.Study(id).DeleteAsync();
    }

    private async Task<StudyResult> FollowSiloAsync(Action<StudyResult>? progress, CancellationToken interruption)
    {
        IStudyGrain study = Grains.Study(Id);
        while (true)
        {
            bool interrupted = interruption.IsCancellationRequested;
            StudyReply reply = await (interrupted ? PauseAsync(study) : study.WaitAsync(ProgressInterval));
            StudyResult result = latest =
                reply.Result ?? latest! with { Status = StudyStatus.Cancelled, StopReason = StopReason.Cancelled };
            if (result.Status == StudyStatus.Paused && !interrupted && !reply.Stalled)
            {
                await Task.Delay(ProgressInterval, CancellationToken.None);
            }
            else if (result.Status != StudyStatus.Running)
            {
                final = reply.Stalled || result.Status == StudyStatus.Paused ? null : result;
                return result;
            }

            progress?.Invoke(result);
        }
    }

    private async Task<StudyResult> RunDirectlyAsync(
        DirectRun run, Action<StudyResult>? progress, CancellationToken interruption)
    {
        Task<StudyResult> running = Task.Run(() => run.RunAsync(interruption), CancellationToken.None);
        while (progress is not null
            && await Task.WhenAny(running, Task.Delay(ProgressInterval, CancellationToken.None)) != running)
        {
            progress(run.Progress());
        }

        StudyResult result = latest = await running;
        final = run.IsStalled || result.Status == StudyStatus.Paused ? null : result;
        return result;
    }

    private async Task OpenAsync(StudyPlan plan, string hash, EmbeddedRunOptions options)
    {
        folder = new RunFolder(options.Store, plan.Study.Name, hash);
        site = options.HttpPort is { } port ? new EmbeddedSite(port) : null;
        log = options.Log is null ? null : new EvaluationLog(options.Log, plan.Problem);
        StoredRun? before = plan.HasWorkers || plan.Study.Objective.SharesHash ? StoredRun.In(Folder) : null;
        string? parent = options.Parent?.StampIn(options.Store);

        // A run that has continued from that parent already has its trials and more.
        bool isRepeat = parent is not null && parent == before?.Origin?.Parent;
        bool isScaled = plan.Study.Objective.HasScaledTolerance;
        ReplacesOtherTolerance = !folder.IsFinished && before?.Origin?.HasScaledTolerance == !isScaled;
        plan = await ContinueAsync(plan, isRepeat ? before : options.Parent);
        if (options.Fresh || folder.IsFinished || ReplacesOtherTolerance || plan.Inherited is not null)
        {
            await ClearAsync(plan);
        }

        plan = plan.Reseed(folder.KeepSeed(plan.Seed));
        Id = StudyId.Of(plan.Study, plan.Problem.Fit?.Data);
        var host = new StudyHostOptions
        {
            Threads = options.Threads,
            Compiled = (Id, plan),
            Log = log is null ? null : (Id, log),
            Recoveries = 3,
            TraceLink = options.TraceLink,
        };
        if (plan.HasWorkers || site is not null || options.UsesSilo || File.Exists(folder.Database))
        {
            await StartOnSiloAsync(plan, host);
        }
        else
        {
            direct = new DirectRun(plan, Id, folder.Database, host, options.Clock);
            latest = direct.Progress();
        }

        Namesakes = ResumedFrom is null ? [.. folder.UnfinishedNamesakes()] : [];
        if (options.Source is { } file)
        {
            parent = ResumedFrom is null ? parent : before?.Origin?.Parent;
            folder.Mark(new RunOrigin(StoredRun.SourceOf(options.Store, file), DateTime.UtcNow, parent, isScaled));
        }
    }

    private async Task StartOnSiloAsync(StudyPlan plan, StudyHostOptions host)
    {
        (Study seeded, FitRows? rows) = (plan.Study, plan.Problem.Fit?.Data);
        store = new SqliteStore(folder!.Database);
        silo = await (site is null
            ? EmbeddedSilo.StartAsync(store, host with
            {
                MaxMemory = long.MaxValue,
                WakesStudies = false,
                WorkersSurvive = false,
                CollectsGarbage = true,
            })
            : site.StartAsync(
                store,
                host with { WorkersSurvive = seeded.Objective is not CommandObjective },
                new SubmissionFilter(folder, Id, StudyId.Hash(StudyText.Of(seeded, rows)))));

        IStudyGrain study = Grains.Study(Id);
        latest = ResumedFrom = (await study.ResumeAsync()).Result;
        if (ResumedFrom is null)
        {
            StudyReply reply = await study.SubmitAsync(StudyText.Of(seeded, rows));
            latest = reply.Refusal is { } refusal ? throw refusal.ToException() : reply.Result;
        }
        else if (seeded.Objective.SharesHash && await study.GetDefinitionAsync() is { } stored)
        {
            KeepsOtherTolerance = StudyText.HasScaledTolerance(stored) != seeded.Objective.HasScaledTolerance;
        }
    }

    /// <summary>To continue from an interrupted run of the very same study is to resume it.</summary>
    private async Task<StudyPlan> ContinueAsync(StudyPlan plan, StoredRun? parent)
    {
        if (parent is null || (parent.IsIn(Folder) && !folder!.IsFinished && !ReplacesOtherTolerance))
        {
            return plan;
        }

        await using RunReader reader = await RunReader.OpenAsync(parent);
        return plan.Continue(await reader.ReadRowsAsync());
    }

    /// <summary>Makes room for a new run. Trials that were paid for stay in a subfolder.</summary>
    private async Task ClearAsync(StudyPlan plan)
    {
        Displaced = plan.HasWorkers ? folder!.KeepCopy() : null;
        if (folder is { HasGuests: true, Seed: { } earlier })
        {
            await DeleteAsync(folder, StudyId.Of(plan.Study with { Seed = earlier }, plan.Problem.Fit?.Data));
        }

        folder!.Clear();
    }
}
