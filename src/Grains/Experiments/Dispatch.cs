using ChaosOpt.Grains.Interfaces;
using Orleans.Runtime.Placement;

namespace ChaosOpt.Grains.Experiments;

/// <summary>
/// Deals an experiment's missing runs out to a runner on each silo, the lowest numbers first, and gathers the records.
/// A silo gets more as it ends some, so a quick one does more. It runs on its grain's scheduler.
/// </summary>
internal sealed class Dispatch(
    IGrainFactory grains,
    StudyKey experiment,
    long epoch,
    IEnumerable<int> missing,
    ExperimentTelemetry telemetry,
    CancellationToken stop)
{
    /// <summary>The most runs that wait on one silo, which bounds a message.</summary>
    private const int LongestQueue = 400;

    private readonly PriorityQueue<int, int> backlog = new(missing.Select(run => (run, run)));
    private readonly Dictionary<SiloAddress, Task> feeds = [];
    private readonly HashSet<SiloAddress> failing = [];
    private readonly List<FinishedRun> gathered = [];
    private readonly TaskCompletionSource ended = new();
    private int dealt;

    /// <summary>Completes when no run is missing.</summary>
    public Task Ended => backlog.Count + dealt == 0 ? Task.CompletedTask : ended.Task;

    /// <summary>How many runs have ended here, on each silo.</summary>
    public Dictionary<string, int> Silos { get; } = [];

    /// <summary>How many calls have failed since the last run ended.</summary>
    public int Faults { get; private set; }

    public string? Fault { get; private set; }

    /// <summary>Feeds each of these silos, unless it is being fed.</summary>
    public void Use(IEnumerable<SiloAddress> silos)
    {
        foreach (SiloAddress silo in silos.Where(silo => feeds.GetValueOrDefault(silo)?.IsCompleted ?? true))
        {
            feeds[silo] = FeedAsync(silo);
        }
    }

    /// <summary>The records that have come since the last call.</summary>
    public FinishedRun[] TakeGathered()
    {
        FinishedRun[] runs = [.. gathered];
        gathered.Clear();
        return runs;
    }

    /// <summary>Tells the runners to stop. One that does not hear it stops when its lease ends.</summary>
    public void Release(IEnumerable<SiloAddress> silos)
    {
        foreach (SiloAddress silo in silos.Where(feeds.ContainsKey))
        {
            Runner(silo).ReleaseAsync(epoch).Ignore();
        }
    }

    private IRunnerGrain Runner(SiloAddress silo) => grains.GetGrain<IRunnerGrain>(RunnerGrain.Key(experiment, silo));

    private async Task FeedAsync(SiloAddress silo)
    {
        List<int> held = [];
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        try
        {
            int wanted = 1;
            while (!Ended.IsCompleted)
            {
                Resize(held, wanted);
                RunnerReply reply =
                    await Runner(silo).ExchangeAsync(epoch, [.. held], telemetry.Epoch).WaitAsync(stop);
                Gather(held, reply);
                failing.Remove(silo);
                if (reply.Silo != silo.Endpoint.ToString())
                {
                    // That silo has left, or cannot host runners yet. Its stand-in would double another's share.
                    await Runner(silo).ReleaseAsync(epoch).WaitAsync(stop);
                    return;
                }

                // Runs queue on a silo only while it gets through them quickly, so none waits long while others idle.
                wanted = reply.Width + Math.Min(4 * reply.Finished.Length, LongestQueue);
            }
        }
        catch (Exception error)
        {
            (Faults, Fault) = stop.IsCancellationRequested ? (Faults, Fault) : (Faults + 1, error.Message);
            if (!stop.IsCancellationRequested && failing.Add(silo))
            {
                telemetry.LostSilo(silo.Endpoint.ToString(), held.Count, error.Message);
            }
        }
        finally
        {
            Resize(held, 0);
        }
    }

    /// <summary>Takes runs from the backlog, or puts back the last ones, which have not started.</summary>
    private void Resize(List<int> held, int wanted)
    {
        dealt -= held.Count;
        while (held.Count > wanted)
        {
            backlog.Enqueue(held[^1], held[^1]);
            held.RemoveAt(held.Count - 1);
        }

        while (held.Count < wanted && backlog.TryDequeue(out int run, out _))
        {
            held.Add(run);
        }

        dealt += held.Count;
    }

    private void Gather(List<int> held, RunnerReply reply)
    {
        HashSet<int> open = [.. held];
        gathered.AddRange(reply.Finished.Where(each => open.Remove(each.Run)));
        int count = held.RemoveAll(run => !open.Contains(run));
        if (count > 0)
        {
            dealt -= count;
            Silos[reply.Silo] = Silos.GetValueOrDefault(reply.Silo) + count;
            (Faults, Fault) = (0, null);
        }

        if (backlog.Count + dealt == 0)
        {
            ended.TrySetResult();
        }
    }
}
