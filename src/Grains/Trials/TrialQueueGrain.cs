using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Trials;
using Orleans.Concurrency;
using Orleans.Storage;

namespace ChaosOpt.Grains.Trials;

/// <summary>Hosts a <see cref="TrialQueue"/> for as long as its study has not ended.</summary>
[Reentrant, GrainType("trial-queue"), CollectionAgeLimit(Minutes = 2)]
internal sealed class TrialQueueGrain(IGrainStorage storage, StudyHostOptions options, TimeProvider clock)
    : Grain, ITrialQueueGrain
{
    private readonly SerialQueue openings = new();
    private TrialQueue? open;
    private IGrainTimer? timer;

    public Task<QueueReply> AskAsync(QueueRequest request) => ServeAsync(
        queue => queue?.Incarnation == request.Incarnation
            ? queue.AskAsync(request.Request, request.Withdraws)
            : throw new InvalidOperationException("The study has ended."),
        request.Incarnation);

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

    public Task ForgetAsync(string incarnation) => openings.TakeAsync(async () =>
    {
        if (open?.Incarnation == incarnation)
        {
            await CloseAsync();
        }

        await TrialQueue.RemoveAsync(RecordsOf(incarnation));
        return true;
    });

    /// <summary>Serves a call on the open queue, or on null where the study has no use for one.</summary>
    private async Task<T> ServeAsync<T>(Func<TrialQueue?, Task<T>> call, string? incarnation = null)
    {
        try
        {
            return await call(Serves(incarnation) ? open : await openings.TakeAsync(() => OpenAsync(incarnation)));
        }
        catch (Exception error)
        {
            // A database's own exceptions cannot travel to a client that lacks its driver.
            throw new OrleansException(error.GetBaseException().Message);
        }
    }

    private bool Serves(string? incarnation) =>
        open is not null && (incarnation ?? open.Incarnation) == open.Incarnation;

    private async Task<TrialQueue?> OpenAsync(string? wanted)
    {
        if (Serves(wanted))
        {
            return open;
        }

        StudyReply study = await GrainFactory.Study(GrainKeys.ReadStudyId(this.GetPrimaryKeyString()))
            .WaitAsync(TimeSpan.Zero);
        bool isLive = study.Stalled || study.Result?.Status is StudyStatus.Running or StudyStatus.Paused;
        if (isLive && study.Queue is { } incarnation && !Serves(incarnation))
        {
            await CloseAsync();
            TrialQueue queue = open =
                await TrialQueue.OpenAsync(incarnation, RecordsOf(incarnation), options.WorkersSurvive, clock);
            TimeSpan tick = options.LeaseTime / Leases.TicksPerLease;
            timer = this.RegisterGrainTimer(
                () =>
                {
                    queue.Tick();
                    return Task.CompletedTask;
                },
                tick,
                tick);
        }

        return open;
    }

    private Task CloseAsync()
    {
        timer?.Dispose();
        (TrialQueue? closing, open) = (open, null);
        return closing?.CloseAsync() ?? Task.CompletedTask;
    }

    private GrainRecords RecordsOf(string incarnation) => new(GrainContext, storage, incarnation);
}
