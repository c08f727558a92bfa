using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace ChaosOpt.Numerics;

/// <summary>
/// Shares the parts of one computation between its caller and threads that are idle. The caller takes parts too, and
/// waits only for those that another thread has begun, so it finishes even if no other thread ever comes. It has one
/// caller at a time.
/// </summary>
/// <param name="threads">The most threads that work together, the caller included.</param>
/// <param name="start">Runs an action on another thread, when one is free.</param>
/// <param name="isOtherWorkWaiting">Whether an assisting thread should return to its pool at once.</param>
internal sealed class ThreadTeam(int threads, Action<Action> start, Func<bool>? isOtherWorkWaiting = null)
{
    /// <summary>The arithmetic operations below which sharing takes longer than it saves.</summary>
    public const double LeastWork = 5e4;

    /// <summary>How long a thread spins for the next job. Waking it again would take as long as a job does.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(1);

    private volatile Job? current;
    private int assistants;

    public int Threads => threads;

    /// <summary>A team from the runtime's thread pool; null for one thread.</summary>
    public static ThreadTeam? InProcess(int threads) => threads < 2
        ? null
        : new(threads, work => ThreadPool.UnsafeQueueUserWorkItem(action => action(), work, preferLocal: false));

    /// <summary>Calls the work once for each part, in any order and on any thread, and returns after all.</summary>
    public void Run(int parts, Action<int> work)
    {
        Job job = current = new Job(parts, work);
        for (int missing = Math.Min(threads, parts) - 1 - Volatile.Read(ref assistants); missing > 0; missing--)
        {
            Interlocked.Increment(ref assistants);
            start(Assist);
        }

        job.TakeParts();
        current = null;
        job.Wait();
    }

    private void Assist()
    {
        SpinWait spin = default;
        for (long idleSince = Stopwatch.GetTimestamp();
            Stopwatch.GetElapsedTime(idleSince) < Linger && isOtherWorkWaiting?.Invoke() != true;)
        {
            if (current?.TakeParts() == true)
            {
                (idleSince, spin) = (Stopwatch.GetTimestamp(), default);
            }

            spin.SpinOnce(sleep1Threshold: -1);
        }

        Interlocked.Decrement(ref assistants);
    }

    private sealed class Job(int parts, Action<int> work)
    {
        private int taken;
        private int done;
        private ExceptionDispatchInfo? failure;

        /// <summary>Works until no part is left to begin, and says whether there was any.</summary>
        public bool TakeParts()
        {
            bool hasWorked = false;
            while (Volatile.Read(ref taken) < parts && Interlocked.Increment(ref taken) is var next && next <= parts)
            {
                try
                {
                    work(next - 1);
                }
                catch (Exception error)
                {
                    failure = ExceptionDispatchInfo.Capture(error);
                }

                Interlocked.Increment(ref done);
                hasWorked = true;
            }

            return hasWorked;
        }

        public void Wait()
        {
            for (SpinWait spin = default; Volatile.Read(ref done) < parts;)
            {
                spin.SpinOnce(sleep1Threshold: -1);
            }

            failure?.Throw();
        }
    }
}
