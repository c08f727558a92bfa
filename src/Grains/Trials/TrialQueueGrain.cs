using ChaosOpt.Grains.Computing;
using ChaosOpt.Grains.Health;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Grains.Telemetry;
using ChaosOpt.Trials;
using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Storage;

namespace ChaosOpt.Grains.Trials;

/// <summary>Hosts a <see cref="TrialQueue"/> for as long as its study has not ended, and its table for good.</summary>
[Reentrant, Immovable, GrainType("trial-queue"), CollectionAgeLimit(Minutes = 2)]
internal sealed class TrialQueueGrain(
    IGrainStorage storage,
    PlanCache plans,
    ComputePool pool,
    StudyHostOptions options,
    SiloHealth health,
    SiloSpans spans,
    TimeProvider clock) : Grain, ITrialQueueGrain
{
    private readonly SerialQueue openings = new();
    private TrialQueue? open;
    private IGrainTimer? timer;

    private string Id => GrainKeys.ReadStudyId(this.GetPrimaryKeyString());

    private IStudyGrain Study => GrainFactory.Study(Id);

    public Task<QueueReply> AskAsync(QueueRequest request) => ServeAsync(
        queue => Live(queue, request.Incarnation).AskAsync(request.Request, request.Withdraws), request.Incarnation);

    public Task<Lease> LeaseAsync(WorkerIdentity worker, int most, TimeSpan longest) => ServeAsync(async queue =>
        queue is null
            ? new Lease([], options.LeaseTime, IsClosed: true)
            : new Lease(await queue.LeaseAsync(worker, most, longest), options.LeaseTime));

    public Task<TimeSpan> HeartbeatAsync(WorkerIdentity worker, string[] trials) => ServeAsync(queue =>
    {
        queue?.Heartbeat(worker, trials.Select(TrialId.Parse));
        return Task.FromResult(options.LeaseTime);
    });

    public Task<bool> AnswerAsync(string worker, string trial, Answer answer) =>
        ServeAsync(async queue => queue is not null && await queue.AnswerAsync(worker, TrialId.Parse(trial), answer));

    public Task LeaveAsync(string worker) => ServeAsync(async queue =>
    {
        await (queue?.LeaveAsync(worker) ?? Task.CompletedTask);
        return true;
    });

    public Task<WorkerEntry[]> GetWorkersAsync() => ServeAsync(queue => Task.FromResult(queue?.ListWorkers() ?? []));

    public Task<long> RecordAsync(CountedCalls counted) =>
        ServeAsync(queue => Live(queue, counted.Incarnation).Table.RecordAsync(counted), counted.Incarnation);

    public Task<long> CompleteAsync(string incarnation) =>
        ServeAsync(queue => Live(queue, incarnation).Table.CompleteAsync(), incarnation);

    public Task<RowPage> ReadAsync(string incarnation, long after, int most) => Plainly(async () =>
    {
        StudyReply study = await Study.WaitAsync(TimeSpan.Zero);
        if (!IsLive(study))
        {
            await SealAsync(incarnation);
        }
        else if (await openings.TakeAsync(() => OpenAsync(incarnation)) is { } queue
            && queue.Incarnation == incarnation)
        {
            return await queue.Table.ReadAsync(after, most);
        }

        return await ReadStoredAsync(incarnation, after, most);
    });

    public Task<RowPage> ReadStoredAsync(string incarnation, long after, int most) => Plainly(async () =>
    {
        var table = new TrialTable(RecordsOf(incarnation));
        long count = await table.CountAsync();
        return new RowPage([.. await table.ReadAsync(after, most)], count, count);
    });

    public Task InheritAsync(string incarnation, RowPage rows) => Plainly(() => openings.TakeAsync(async () =>
    {
        await new TrialTable(RecordsOf(incarnation)).AppendAsync(rows.Settled, rows.Rows);
        return true;
    }));

    public Task SealAsync(string incarnation) => openings.TakeAsync(async () =>
    {
        if (open?.Incarnation != incarnation && await Journal.ExistsAsync(RecordsOf(incarnation)))
        {
            await OpenAsync(await Study.WaitAsync(TimeSpan.Zero), incarnation);
        }

        if (open?.Incarnation == incarnation)
        {
            try
            {
                await open.CompleteTableAsync();
            }
            finally
            {
                await CloseAsync();
            }
        }

        await TrialQueue.RemoveAsync(RecordsOf(incarnation));
        return true;
    });

    public Task ForgetAsync(string incarnation) => openings.TakeAsync(async () =>
    {
        if (open?.Incarnation == incarnation)
        {
            await CloseAsync();
        }

        await TrialQueue.RemoveAsync(RecordsOf(incarnation));
        await new TrialTable(RecordsOf(incarnation)).RemoveAsync();
        return true;
    });

    private static bool IsLive(StudyReply study) =>
        study.Stalled || study.Result?.Status is StudyStatus.Running or StudyStatus.Paused;

    private static TrialQueue Live(TrialQueue? queue, string incarnation) =>
        queue?.Incarnation == incarnation ? queue : throw new InvalidOperationException("The study has ended.");

    private static async Task<T> Plainly<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (Exception error)
        {
            // A database's own exceptions cannot travel to a client that lacks its driver.
            throw new OrleansException(error.GetBaseException().Message);
        }
    }

    /// <summary>Serves a call on the open queue, or on null where the study has no use for one.</summary>
    private Task<T> ServeAsync<T>(Func<TrialQueue?, Task<T>> call, string? incarnation = null) => Plainly(async () =>
        await call(Serves(incarnation) ? open : await openings.TakeAsync(() => OpenAsync(incarnation))));

    private bool Serves(string? incarnation) =>
        open is not null && (incarnation ?? open.Incarnation) == open.Incarnation;

    private async Task<TrialQueue?> OpenAsync(string? wanted)
    {
        if (!Serves(wanted) && await Study.WaitAsync(TimeSpan.Zero) is { Queue: { } incarnation } study
            && IsLive(study) && !Serves(incarnation))
        {
            await OpenAsync(study, incarnation);
        }

        return open;
    }

    private async Task OpenAsync(StudyReply study, string incarnation)
    {
        if (study.Queue != incarnation)
        {
            return;
        }

        await CloseAsync();
        (var key, StudyResult result) = (new StudyKey(Id, incarnation), study.Result!);
        var queued = new QueuedStudy(
            key, result.Budget, result.InheritedTrials, result.Best?.Variables, () => plans.GetAsync(key), pool)
        {
            Spans = TrialSpans.Under(study.TraceParent, Id, spans),
        };
        TrialQueue queue = open =
            await TrialQueue.OpenAsync(queued, RecordsOf(incarnation), options.WorkersSurvive, clock);
        TimeSpan tick = options.LeaseTime / Leases.TicksPerLease;
        timer = this.RegisterGrainTimer(
            () =>
            {
                queue.Tick(storeFails: health.Store is not null);
                if (queue.IsRemoved)
                {
                    DeactivateOnIdle();
                }

                return Task.CompletedTask;
            },
            tick,
            tick);
    }

    private Task CloseAsync()
    {
        // The timer holds the queue, and so every answer, even once it is disposed of.
        timer?.Dispose();
        (TrialQueue? closing, open, timer) = (open, null, null);
        return closing?.CloseAsync() ?? Task.CompletedTask;
    }

    private GrainRecords RecordsOf(string incarnation) => new(GrainContext, storage, incarnation);
}
