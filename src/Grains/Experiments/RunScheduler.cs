using ChaosOpt.Experiments;
using ChaosOpt.Grains.Computing;
using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Grains.Experiments;

/// <summary>
/// The runs of one experiment that this silo has been given. A few lanes work through them on the compute pool, where
/// together they take turns as one study does. Threads share it.
/// </summary>
/// <param name="key">The experiment's name in the pool.</param>
/// <param name="runs">Its runs.</param>
/// <param name="width">How many are under way at once.</param>
/// <param name="pool">The silo's threads.</param>
/// <param name="telemetry">Hears of each run.</param>
internal sealed class RunScheduler(string key, RunList runs, int width, ComputePool pool, RunTelemetry telemetry)
{
    private readonly Lock gate = new();
    private readonly Dictionary<int, CancellationTokenSource> running = [];
    private readonly Dictionary<int, RunRecord> finished = [];
    private Queue<int> waiting = new();
    private TaskCompletionSource? refill;
    private Exception? fault;
    private int lowWater;
    private int lanes;

    public int Width => width;

    public RunTelemetry Telemetry => telemetry;

    /// <summary>Makes these the runs that it holds: it starts new ones in order, and drops all others.</summary>
    /// <returns>Completes when some have ended and it is time to ask for more.</returns>
    public Task Hold(int[] wanted)
    {
        HashSet<int> kept = [.. wanted];
        lock (gate)
        {
            foreach (int run in running.Keys.Concat(finished.Keys).Where(run => !kept.Contains(run)).ToArray())
            {
                running.Remove(run, out CancellationTokenSource? stop);
                stop?.Cancel();
                finished.Remove(run);
            }

            waiting = new(wanted.Where(run => !running.ContainsKey(run) && !finished.ContainsKey(run)));
            lowWater = Math.Max(0, wanted.Length - width) / 2;
            refill = new(TaskCreationOptions.RunContinuationsAsynchronously);
            for (int more = Math.Min(width - lanes, waiting.Count); more > 0; more--)
            {
                lanes++;
                pool.RunAsync(key, WorkAsync).Ignore();
            }

            AskIfLow();
            return refill.Task;
        }
    }

    /// <summary>The runs that have ended. They are kept until <see cref="Hold"/> leaves them out.</summary>
    /// <exception cref="OrleansException">A run could not be computed here.</exception>
    public FinishedRun[] Finished()
    {
        lock (gate)
        {
            (Exception? met, fault) = (fault, null);
            return met is null
                ? [.. finished.Select(each => new FinishedRun(each.Key, each.Value))]
                : throw new OrleansException(met.Message);
        }
    }

    private async Task<bool> WorkAsync()
    {
        var slices = new TimeSlices();
        while (Take() is (int run, CancellationTokenSource stop))
        {
            RunRecord? record = null;
            Exception? met = null;
            try
            {
                record = await telemetry.RunAsync(runs, run, slices, stop.Token);
            }
            catch (Exception error)
            {
                met = error;
            }

            lock (gate)
            {
                if (!stop.IsCancellationRequested)
                {
                    running.Remove(run);
                    fault ??= met;
                    _ = record is not null && finished.TryAdd(run, record);
                }
            }

            stop.Dispose();
        }

        return true;
    }

    /// <summary>The next run for a lane; null where there is none, and the lane ends.</summary>
    private (int, CancellationTokenSource)? Take()
    {
        lock (gate)
        {
            bool any = waiting.TryDequeue(out int run);
            lanes -= any ? 0 : 1;
            AskIfLow();
            return any ? (run, running[run] = new CancellationTokenSource()) : null;
        }
    }

    private void AskIfLow()
    {
        if (fault is not null || (finished.Count > 0 && waiting.Count <= lowWater))
        {
            refill?.TrySetResult();
        }
    }
}
