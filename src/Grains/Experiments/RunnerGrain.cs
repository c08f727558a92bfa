using ChaosOpt.Experiments;
using ChaosOpt.Grains.Computing;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Telemetry;
using Orleans.Concurrency;
using Orleans.Placement;

namespace ChaosOpt.Grains.Experiments;

/// <summary>Computes an experiment's runs on one silo. It stores nothing, and every call may be repeated.</summary>
[Alias("runner")]
internal interface IRunnerGrain : IGrainWithStringKey
{
    /// <summary>Has it hold just these runs, waits briefly for some to end, and gives those that have.</summary>
    /// <param name="epoch">The driver's epoch. An older one than the last is refused.</param>
    /// <param name="runs">The runs, in the order in which to start them.</param>
    /// <param name="traceParent">The span that opened the epoch; null where it is not traced.</param>
    [Alias("exchange")]
    Task<RunnerReply> ExchangeAsync(long epoch, int[] runs, string? traceParent);

    /// <summary>Drops all of its runs, unless a later epoch has given them.</summary>
    [Alias("release")]
    Task ReleaseAsync(long epoch);
}

/// <summary>A runner's answer.</summary>
/// <param name="Finished">The runs that have ended.</param>
/// <param name="Width">How many it computes at once.</param>
/// <param name="Silo">Where it is.</param>
[GenerateSerializer, Immutable, Alias("runner-reply")]
internal sealed record RunnerReply(FinishedRun[] Finished, int Width, string Silo);

/// <inheritdoc cref="IRunnerGrain"/>
[Reentrant, Immovable, RandomPlacement, GrainType("runner")]
internal sealed class RunnerGrain(
    ComputePool pool, StudyHostOptions options, TimeProvider clock, SiloSpans spans, StudyMetrics metrics)
    : Grain, IRunnerGrain
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(250);

    /// <summary>How long it computes with no word from a coordinator, which may have been cancelled unheard.</summary>
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(30);

    private Task<RunScheduler>? opening;
    private long epoch;
    private long heard;
    private bool released;

    public static string Key(StudyKey experiment, SiloAddress silo) =>
        $"runner/{silo.ToParsableString()}/{experiment.Incarnation}/{experiment.Id}";

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        heard = clock.GetTimestamp();
        this.RegisterGrainTimer(
            () => clock.GetElapsedTime(heard) > Lease ? ReleaseAsync(epoch) : Task.CompletedTask, Lease, Lease / 3);
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        Drop();
        return Task.CompletedTask;
    }

    public async Task<RunnerReply> ExchangeAsync(long epoch, int[] runs, string? traceParent)
    {
        if (epoch < this.epoch)
        {
            throw new OrleansException("A later coordinator has taken over.");
        }

        (this.epoch, heard, released) = (epoch, clock.GetTimestamp(), false);
        Task<RunScheduler> open = opening = opening is null or { IsFaulted: true } ? OpenAsync() : opening;
        await BrieflyAsync(open);
        if (!open.IsCompleted || released || epoch < this.epoch)
        {
            return new RunnerReply([], 1, this.SiloName());
        }

        RunScheduler lanes = await open;
        lanes.Telemetry.Epoch = traceParent;
        await BrieflyAsync(lanes.Hold(runs));
        return new RunnerReply(lanes.Finished(), lanes.Width, this.SiloName());
    }

    public Task ReleaseAsync(long epoch)
    {
        if (epoch >= this.epoch)
        {
            Drop();
            DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }

    private async Task BrieflyAsync(Task task) => await task.WaitAsync(LongestWait, clock).Quietly();

    private void Drop()
    {
        released = true;
        if (opening is { IsCompletedSuccessfully: true })
        {
            _ = opening.Result.Hold([]);
        }
    }

    private async Task<RunScheduler> OpenAsync()
    {
        string[] parts = this.GetPrimaryKeyString().Split('/', 4);
        (string incarnation, string id) = (parts[2], parts[3]);
        try
        {
            string definition = await GrainFactory.Experiment(id).GetDefinitionAsync(incarnation)
                ?? throw new InvalidOperationException($"The experiment {id} has been deleted.");
            Experiment experiment = await pool.Run(incarnation, () => ExperimentFile.Parse(definition));
            double fitting = options.MaxMemory / ExperimentAdmission.BytesOfRun(experiment);
            int width = (int)Math.Clamp(fitting, 1, options.Threads);
            var telemetry = new RunTelemetry(id, experiment, spans, metrics);
            return new RunScheduler(incarnation, new RunList(experiment), width, pool, telemetry);
        }
        catch (StudyException error)
        {
            // Core's exceptions cannot travel to another silo.
            throw new OrleansException(error.Message);
        }
    }
}
