using ChaosOpt.Evaluation;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Telemetry;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Studies;

/// <summary>
/// One epoch of a study: rounds on the island grains from a checkpoint on, until the study ends, is stopped or meets
/// a fault. Checkpoints go by the clock and are stored while later rounds run.
/// </summary>
internal sealed class Attempt
{
    /// <summary>
    /// How long a round may go on after a stop, so that the stop falls on a checkpoint and loses nothing.
    /// </summary>
    public static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(400);

    /// <summary>
    /// The most that a checkpoint's parts write at once. Large ones take turns, or they would hold every connection to
    /// the database until those that wait for one time out.
    /// </summary>
    private const int BytesAtOnce = 64 << 20;

    private readonly StudyPlan plan;
    private readonly StudyParts parts;
    private readonly StudyServices services;
    private readonly StudyTelemetry telemetry;
    private readonly long epoch;
    private readonly Coordinator coordinator;
    private readonly TableFeed? table;
    private readonly long[] partRounds;
    private readonly RoundReply?[] roundSoFar;
    private readonly HashSet<int> away = [];
    private readonly IReadOnlyList<VersionChange>? versionChanges;
    private long[] committedRounds;
    private int largestPart;
    private TimeSpan elapsed;
    private TimeSpan interval;
    private Deadline? deadline;
    private bool interrupted;
    private string? error;
    private long lost;

    private Attempt(
        StudyPlan plan,
        StudyParts parts,
        StudyRecord record,
        Checkpoint? from,
        StudyServices services,
        StudyTelemetry telemetry)
    {
        (this.plan, this.parts, epoch, this.services, this.telemetry) =
            (plan, parts, record.Epoch, services, telemetry);
        coordinator = new Coordinator(plan, from?.Coordinator.Copy());
        table = plan.Rules.KeepsEvaluations
            ? new TableFeed(services.Grains.Trials(parts.Key.Id), parts.Key.Incarnation, coordinator.State.Evaluations)
            : null;
        committedRounds = record.Checkpoint?.PartRounds ?? new long[parts.All.Count];
        partRounds = from is null ? new long[parts.All.Count] : [.. from.PartRounds];
        roundSoFar = new RoundReply?[plan.Islands];
        (lost, versionChanges) = (record.Result.LostTrials, from is null ? null : record.Result.VersionChanges);
        interval = services.Options.IntervalAfter(parts.All.Count, bytes: 0);

        // Workers' answers are read again rather than made again, so the time that they took stays spent.
        elapsed = plan.Rules.KeepsEvaluations
            ? TimeSpan.FromSeconds(record.Result.ElapsedSeconds)
            : from?.Elapsed ?? TimeSpan.Zero;
    }

    private EvaluationLog? Log => services.Options.LogOf(parts.Key.Id);

    private TimeSpan Elapsed => deadline?.Elapsed ?? elapsed;

    private long WithoutPoint => (plan.Inherited?.WithoutPoint ?? 0) + (table?.WithoutPoint ?? 0);

    public static async Task<Attempt> StartAsync(
        StudyPlan plan, StudyParts parts, StudyRecord record, StudyServices services, StudyTelemetry telemetry)
    {
        Checkpoint? from = record.Checkpoint;
        if (services.Options.LogOf(parts.Key.Id) is not { } log || await Task.Run(() => log.TryRewind(from?.Log)))
        {
            return new Attempt(plan, parts, record, from, services, telemetry);
        }

        // The log is to hold every evaluation. Those that it lacks come from the table, or are computed again.
        await Task.Run(log.Reset);
        var attempt = new Attempt(plan, parts, record, plan.Rules.KeepsEvaluations ? from : null, services, telemetry);
        await (attempt.table?.FillAsync(log) ?? Task.CompletedTask);
        return attempt;
    }

    public StudyResult Progress()
    {
        StudyResult result = coordinator.ToResult(parts.Key.Id, null, Elapsed);
        var progress = RoundProgress.Merge(roundSoFar.Select(island => island?.Progress));
        long computed = roundSoFar.Sum(island => island is { Progress: null } ? island.Evaluations : 0);
        return result with
        {
            Evaluations = result.Evaluations + computed + progress.Calls.Count,
            FailedEvaluations = result.FailedEvaluations + progress.Calls.Count(call => call.HasFailed),
            LostTrials = lost,
            TrialsWithoutPoint = WithoutPoint,
            VersionChanges = versionChanges,
            Best = progress.Best is { } best && best.Beats(coordinator.State.Best)
                ? plan.Problem.Describe(best)
                : result.Best,
        };
    }

    public PlotHistory CopyPlotHistory() => coordinator.State.PlotHistory.Copy();

    /// <summary>Gives the final result, or null after a stop.</summary>
    /// <param name="commit">Stores a checkpoint, once every part has stored its snapshot.</param>
    /// <param name="stop">Stops it for now.</param>
    public async Task<StudyResult?> RunAsync(Func<StudyResult, Checkpoint, Task> commit, CancellationToken stop)
    {
        using var graceOver = new CancellationTokenSource(Timeout.InfiniteTimeSpan, services.Clock);
        using CancellationTokenRegistration onStop = stop.Register(() => graceOver.CancelAfter(Grace));
        using var running = new Deadline(plan.Study.Stop.Time, elapsed, services.Clock, graceOver.Token);
        deadline = running;
        Task storing = Task.CompletedTask;
        TimeSpan checkpointed = elapsed;
        try
        {
            while (!stop.IsCancellationRequested)
            {
                await RunRoundAsync(running.Token);
                if (Verdict(stop) is { } reason)
                {
                    TimeSpan time = Elapsed;
                    await CompleteTableAsync(storing);
                    StudyResult result = await ConcludeAsync(reason, time);
                    return result with
                    {
                        LostTrials = lost,
                        TrialsWithoutPoint = WithoutPoint,
                        VersionChanges = versionChanges,
                        Message = error ?? result.Message,
                    };
                }

                bool due = storing.IsCompleted && Elapsed - checkpointed >= interval;
                if (!interrupted && (due || storing.IsFaulted || stop.IsCancellationRequested))
                {
                    await storing;
                    checkpointed = Elapsed;
                    storing = StoreAsync(await SnapshotAsync(), Progress(), commit);
                    await SendHomeAsync(storing);
                }
            }

            return null;
        }
        finally
        {
            (elapsed, deadline) = (Elapsed, null);
            Array.Clear(roundSoFar);

            // No write of this epoch may follow the next one's. A checkpoint that fails here costs only time.
            await storing.Quietly();
        }
    }

    /// <summary>Every answer that was paid for counts, also one that no island has used.</summary>
    private async Task CompleteTableAsync(Task storing)
    {
        if (table is null)
        {
            return;
        }

        await storing.Quietly();
        long counted = coordinator.State.Evaluations;
        List<TableRow> unused = await table.CompleteAsync(counted);
        coordinator.Adopt(unused);
        if (Log is { } log)
        {
            await Task.Run(() => log.Append([.. unused.Select((row, place) => row.ToRecord(counted + place + 1))]));
        }
    }

    /// <summary>Standard errors are computation, which has no place in a grain's turn.</summary>
    private Task<StudyResult> ConcludeAsync(StopReason reason, TimeSpan time) =>
        plan.Problem.HasResiduals || plan.Study.Objective is WorkerObjective { Noisy: true }
        ? services.Pool.Run(parts.Key.Id, () => coordinator.ToResult(parts.Key.Id, reason, time))
        : Task.FromResult(coordinator.ToResult(parts.Key.Id, reason, time));

    /// <summary>A round that a stop has cut short is not the unbroken run's, so it decides nothing.</summary>
    private StopReason? Verdict(CancellationToken stop) =>
        error is not null ? StopReason.Error
        : interrupted && stop.IsCancellationRequested ? null
        : coordinator.Verdict(deadline!.HasPassed && !stop.IsCancellationRequested ? StopReason.Time : null);

    private async Task RunRoundAsync(CancellationToken cut)
    {
        using Timing timing = telemetry.Round(coordinator.State);
        var fault = new TaskCompletionSource();
        Task<IslandReport?[]> round = Task.WhenAll(
            coordinator.PlanRound(Log is not null).Select((order, island) => RunIslandAsync(island, order, fault)));
        Task first = await Task.WhenAny(round.WaitAsync(cut), fault.Task);
        if (first.IsCanceled)
        {
            interrupted = true;
            await Task.WhenAll(parts.Islands.Select(island => island.InterruptAsync(epoch)));
        }

        await await Task.WhenAny(round, fault.Task);
        long before = coordinator.State.Evaluations;
        IslandReport?[] reports = coordinator.Merge(await round);
        Array.Clear(roundSoFar);
        table?.Add(reports);
        if (Log is { } log)
        {
            await Task.Run(() => log.Append(before, reports), CancellationToken.None);
        }

        telemetry.Merged(reports, coordinator.State, plan.Problem.Sign);
        if (coordinator.Gather(reports) is { } update)
        {
            int part = parts.Islands.Count;
            BeliefReply reply = await parts.Beliefs.UpdateAsync(new BeliefRequest(epoch, partRounds[part], update));
            coordinator.Learn(update, reply.Knowledge);
            (partRounds[part], parts.Silos[part]) = (update.Round, reply.Silo);
        }

        timing.Complete();
    }

    /// <summary>Asks until the island has its report. One island's fault ends the wait for all the others.</summary>
    private async Task<IslandReport?> RunIslandAsync(int island, IslandOrder? order, TaskCompletionSource fault)
    {
        if (order is null)
        {
            return null;
        }

        var request = new RoundRequest(epoch, partRounds[island], order);
        try
        {
            RoundReply reply;
            do
            {
                reply = await parts.Islands[island].RunAsync(request);
                roundSoFar[island] = reply;
                (parts.Silos[island], lost) = (reply.Silo, Math.Max(lost, reply.Lost));
            }
            while (reply is { Report: null, Error: null } && deadline is not null);

            _ = reply.IsAway ? away.Add(island) : away.Remove(island);
            error ??= reply.Error;
            partRounds[island] = order.Round;
            return reply.Report;
        }
        catch (Exception exception)
        {
            fault.TrySetException(exception);
            throw;
        }
    }

    private async Task<Checkpoint> SnapshotAsync()
    {
        var checkpoint = new Checkpoint(coordinator.State.Copy(), [.. partRounds], Elapsed, Log?.Mark());
        int[] sizes = await Task.WhenAll(Changed(checkpoint).Select(CopyAsync));
        largestPart = sizes.DefaultIfEmpty().Max();
        interval = services.Options.IntervalAfter(sizes.Length, sizes.Sum(size => (long)size));
        return checkpoint;

        async Task<int> CopyAsync(int part)
        {
            while (true)
            {
                if (await parts.All[part].SnapshotAsync(epoch, checkpoint.PartRounds[part]) is { } size)
                {
                    return size;
                }
            }
        }
    }

    private async Task StoreAsync(Checkpoint checkpoint, StudyResult shown, Func<StudyResult, Checkpoint, Task> commit)
    {
        using Timing timing = telemetry.Checkpoint(checkpoint.Coordinator.Round);
        foreach (int[] together in Changed(checkpoint).Chunk(1 + (BytesAtOnce / (largestPart + 1))))
        {
            await Task.WhenAll(together.Select(WriteAsync));
        }

        await (table?.SendAsync(checkpoint.Coordinator.Evaluations) ?? Task.CompletedTask);
        await commit(shown, checkpoint);
        committedRounds = checkpoint.PartRounds;
        timing.Complete();

        async Task WriteAsync(int part)
        {
            while (!await parts.All[part].StoreAsync(epoch, checkpoint.PartRounds[part], committedRounds[part]))
            {
            }
        }
    }

    /// <summary>
    /// Moves islands while no round runs and all that they hold is stored, so that a move undoes nothing.
    /// </summary>
    private async Task SendHomeAsync(Task storing)
    {
        if (away.Count > 0)
        {
            await storing;
            await Task.WhenAll(away.Select(island => parts.Islands[island].LeaveAsync(epoch)));
            away.Clear();
        }
    }

    /// <summary>The parts that have run since the committed checkpoint.</summary>
    private IEnumerable<int> Changed(Checkpoint checkpoint) => Enumerable.Range(0, parts.All.Count)
        .Where(i => checkpoint.PartRounds[i] != committedRounds[i] && checkpoint.PartRounds[i] > 0);
}
