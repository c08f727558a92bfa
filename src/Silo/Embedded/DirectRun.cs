using System.Text.Json;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Grains.Studies;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Server;
using ChaosOpt.Silo.Storage;
using ChaosOpt.Text;

namespace ChaosOpt.Silo.Embedded;

/// <summary>
/// Runs a new computed study without a silo, whose start would take longer than many studies do. Meanwhile another
/// thread stores what the grains would, so a silo can read the study, or go on from its last checkpoint.
/// </summary>
internal sealed class DirectRun : IDisposable
{
    private readonly StudyPlan plan;
    private readonly StudyKey key;
    private readonly EvaluationLog? log;
    private readonly StudyHostOptions options;
    private readonly TimeProvider clock;
    private readonly LocalRounds rounds;
    private readonly DirectStore store;
    private StudyRecord record;
    private Task storing;
    private volatile Standing standing;

    /// <summary>Begins to store the study in a database that does not exist yet.</summary>
    public DirectRun(StudyPlan plan, string id, string database, StudyHostOptions options, TimeProvider clock)
    {
        PoolTuning.Apply(busyThreads: options.Threads);
        (this.plan, this.options, this.clock, key, log) = (plan, options, clock, StudyKey.New(id), options.LogOf(id));
        StudyRecord first = record = StudyRecord.New(plan, key, clock.GetUtcNow()) with { Epoch = 1 };
        store = new DirectStore(database, key);
        storing = Task.Run(() => store.Create(plan, first));
        rounds = new LocalRounds(plan, improved: null, threads: options.Threads);
        standing = new Standing(record.Result, Round: 0);
    }

    /// <summary>Whether it has stopped for a fault. It can go on from its last checkpoint.</summary>
    public bool IsStalled { get; private set; }

    /// <summary>
    /// Has another thread load and compile what storing needs, which takes about as long as a short study does.
    /// </summary>
    public static void WarmUp() => new Thread(() =>
    {
        StudyId.Hash("");
        StateJson.Write<Slot<StudyRecord>?>(null);
        JsonSerializer.Serialize<StudyResult?>(null, StudyResult.JsonOptions);
    })
    { IsBackground = true }.Start();

    /// <summary>How it stands, with the evaluations of the round under way. Any thread may ask.</summary>
    public StudyResult Progress()
    {
        (StudyResult result, long round) = standing;
        return result with { Evaluations = result.Evaluations + rounds.EvaluationsIn(round + 1) };
    }

    /// <summary>What a report needs, once it has stopped with that result.</summary>
    public StudySnapshot Snapshot(StudyResult result) => new(
        StudyState.Of(key.Id, new StudyReply(result) { Submitted = record.Submitted, TimeLimit = record.TimeLimit }),
        key,
        rounds.Coordinator.State.PlotHistory,
        TraceUrl: null);

    /// <summary>Computes until the study ends or is stopped, and gives the result once that is stored.</summary>
    /// <exception cref="StudyException">The study is too large to be stored.</exception>
    public async Task<StudyResult> RunAsync(CancellationToken stop)
    {
        try
        {
            StudyResult result = await ComputeAsync(stop);
            await storing;
            store.Write(record with
            {
                Result = result,
                Checkpoint = result.Status == StudyStatus.Paused ? record.Checkpoint : null,
                PlotHistory = rounds.Coordinator.State.PlotHistory,
            });
            return result;
        }
        catch (Exception error) when (error is not StudyException)
        {
            IsStalled = true;
            string cause = (error as StoreException ?? error.GetBaseException()).Message;
            return standing.Result with { Status = StudyStatus.Failed, StopReason = StopReason.Error, Message = cause };
        }
    }

    public void Dispose()
    {
        storing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        store.Dispose();
    }

    private async Task<StudyResult> ComputeAsync(CancellationToken stop)
    {
        using var graceOver = new CancellationTokenSource(Timeout.InfiniteTimeSpan, clock);
        using CancellationTokenRegistration onStop = stop.Register(() => graceOver.CancelAfter(Attempt.Grace));
        using var deadline = new Deadline(plan.Study.Stop.Time, TimeSpan.Zero, clock, graceOver.Token);
        Coordinator coordinator = rounds.Coordinator;
        TimeSpan due = options.IntervalAfter(plan.Islands, bytes: 0);
        log?.Reset();
        while (!stop.IsCancellationRequested)
        {
            long before = coordinator.State.Evaluations;
            IslandReport?[] reports = await rounds.RunAsync(log is not null, deadline.Token);
            log?.Append(before, reports);
            standing = new Standing(coordinator.ToResult(key.Id, null, deadline.Elapsed), coordinator.State.Round);

            // A round that a stop has cut short is not the unbroken run's, so it decides nothing.
            bool isCut = deadline.Token.IsCancellationRequested, stops = stop.IsCancellationRequested;
            if (isCut && stops)
            {
                break;
            }

            if (coordinator.Verdict(deadline.HasPassed && !stops ? StopReason.Time : null) is { } reason)
            {
                return coordinator.ToResult(key.Id, reason, deadline.Elapsed);
            }

            if (stops || storing.IsFaulted || (storing.IsCompleted && deadline.Elapsed >= due))
            {
                await storing;
                due = deadline.Elapsed + BeginCheckpoint(deadline.Elapsed);
            }
        }

        return standing.Result with { Status = StudyStatus.Paused, StopReason = StopReason.Interrupted };
    }

    /// <summary>Copies the state, which is stored while later rounds run, and gives the time to the next.</summary>
    private TimeSpan BeginCheckpoint(TimeSpan elapsed)
    {
        CoordinatorState state = rounds.Coordinator.State.Copy();
        byte[]?[] parts = rounds.Save();
        long[] partRounds = Array.ConvertAll(parts, part => part is null ? 0 : state.Round);
        StudyRecord next = record = record with
        {
            Result = standing.Result,
            Checkpoint = new Checkpoint(state, partRounds, elapsed, log?.Mark()),
        };
        storing = Task.Run(() => store.Write(next, parts));
        return options.IntervalAfter(parts.Length, parts.Sum(part => part?.LongLength ?? 0));
    }

    private sealed record Standing(StudyResult Result, long Round);
}
