using ChaosOpt.Numerics;

namespace ChaosOpt.Grains.Computing;

/// <summary>
/// The silo's dedicated threads for computation, which never runs in a grain's turn. Studies take turns on them, so
/// one with a thousand islands cannot hold up one with a single island.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    private readonly object gate = new();

    /// <summary>The work of each study that has some waiting.</summary>
    private readonly Dictionary<string, Queue<(Share Share, Task Task)>> waiting = [];

    private readonly Queue<string> turns = new();
    private readonly int threads;
    private bool disposed;

    /// <summary>How much more work is waiting than there are idle threads to take it.</summary>
    private volatile int backlog;

    public ComputePool(int threads)
    {
        this.threads = threads;
        for (int i = 0; i < threads; i++)
        {
            new Thread(Work) { IsBackground = true, Name = $"chaosopt compute {i + 1}" }.Start();
        }
    }

    /// <summary>Runs work in a study's turn. Where it awaits, it frees its thread until a later turn.</summary>
    public Task<T> RunAsync<T>(string study, Func<Task<T>> work) => Run(study, work).Unwrap();

    /// <summary>Runs work in a study's turn.</summary>
    public Task<T> Run<T>(string study, Func<T> work) => Task.Factory.StartNew(
        work, CancellationToken.None, TaskCreationOptions.DenyChildAttach, new Share(this, study));

    /// <summary>Lets an island's costly evaluations use the threads that have nothing else to do.</summary>
    public ThreadTeam? TeamFor(string study) => threads < 2 ? null : new(
        threads,
        work => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.None, new Share(this, study)),
        () => backlog > 0);

    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            Monitor.PulseAll(gate);
        }
    }

    private void Add(string study, Share share, Task task)
    {
        lock (gate)
        {
            if (!waiting.TryGetValue(study, out Queue<(Share, Task)>? queue))
            {
                waiting[study] = queue = new();
                turns.Enqueue(study);
            }

            queue.Enqueue((share, task));
            backlog++;
            Monitor.Pulse(gate);
        }
    }

    private (Share Share, Task Task)? Take()
    {
        lock (gate)
        {
            backlog--;
            while (turns.Count == 0 && !disposed)
            {
                Monitor.Wait(gate);
            }

            if (disposed)
            {
                return null;
            }

            string study = turns.Dequeue();
            (Share, Task) next = waiting[study].Dequeue();
            if (waiting[study].Count > 0)
            {
                turns.Enqueue(study);
            }
            else
            {
                waiting.Remove(study);
            }

            return next;
        }
    }

    private void Work()
    {
        while (Take() is (Share share, Task task))
        {
            share.Execute(task);
        }
    }

    private sealed class Share(ComputePool pool, string study) : TaskScheduler
    {
        public void Execute(Task task) => TryExecuteTask(task);

        protected override void QueueTask(Task task) => pool.Add(study, this, task);

        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

        protected override IEnumerable<Task>? GetScheduledTasks() => null;
    }
}
