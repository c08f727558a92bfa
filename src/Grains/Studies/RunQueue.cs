namespace ChaosOpt.Grains.Studies;

/// <summary>
/// Lets the studies that this silo coordinates run in the order of their submission, as far as their number and
/// their memory allow. It stores nothing: after a restart they queue again.
/// </summary>
internal sealed class RunQueue(StudyHostOptions options)
{
    /// <summary>The characters that all queued definitions may have together, since they wait in memory.</summary>
    private const long QueuedText = 128 << 20;

    private readonly int places = options.MaxRunning ?? (8 * options.Threads);
    private readonly Lock gate = new();

    private readonly SortedSet<Place> waiting =
        new(Comparer<Place>.Create((one, other) => one.Order.CompareTo(other.Order)));

    private long arrivals;
    private long waitingText;
    private int running;
    private long memory;

    /// <summary>Whether new studies should be refused. One that has been acknowledged can always enter.</summary>
    public bool IsFull
    {
        get
        {
            lock (gate)
            {
                return waiting.Count >= options.MaxQueued || waitingText >= QueuedText;
            }
        }
    }

    /// <param name="submitted">When the study was submitted.</param>
    /// <param name="bytes">The memory that it needs to run.</param>
    /// <param name="text">The length of its definition.</param>
    /// <param name="computes">False for one that mostly waits for workers. It needs memory, but no turn.</param>
    public Place Enter(DateTimeOffset submitted, long bytes, int text, bool computes = true)
    {
        lock (gate)
        {
            var place = new Place(this, (submitted, arrivals++), bytes, text) { SerialQueue = computes ? 1 : 0 };
            if (!computes && Fits(place))
            {
                memory += bytes;
                place.Decide();
                return place;
            }

            waiting.Add(place);
            waitingText += text;
            Advance();
            return place;
        }
    }

    private void Leave(Place place)
    {
        lock (gate)
        {
            if (waiting.Remove(place))
            {
                waitingText -= place.Text;
                place.Decide();
            }
            else
            {
                (running, memory) = (running - place.SerialQueue, memory - place.Bytes);
            }

            Advance();
        }
    }

    /// <summary>
    /// No study that computes overtakes, so a large one is not starved; and alone it runs even if a larger silo took
    /// it in. Studies that wait for workers may do so for days, so they never keep such a one from running alone.
    /// </summary>
    private void Advance()
    {
        while (waiting.FirstOrDefault(place => place.SerialQueue > 0 || memory == 0 || Fits(place)) is { } next
            && (running == 0 || (running + next.SerialQueue <= places && Fits(next))))
        {
            waiting.Remove(next);
            (running, memory, waitingText) = (running + next.SerialQueue, memory + next.Bytes, waitingText - next.Text);
            next.Decide();
        }
    }

    private bool Fits(Place place) => place.Bytes <= options.MaxMemory - memory;

    /// <summary>A study's place, first in the queue and then among those that run. Disposal gives it up.</summary>
    public sealed class Place(RunQueue queue, (DateTimeOffset, long) order, long bytes, int text) : IDisposable
    {
        private readonly TaskCompletionSource decided = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private int left;

        /// <summary>Completes when the study may run, or has left.</summary>
        public Task Decided => decided.Task;

        public bool HasLeft => left != 0;

        public (DateTimeOffset Submitted, long Arrival) Order => order;

        public long Bytes => bytes;

        public int Text => text;

        /// <summary>How many of the silo's running studies it counts as: one, or none.</summary>
        public int SerialQueue { get; init; }

        public void Decide() => decided.SetResult();

        public void Dispose()
        {
            if (Interlocked.Exchange(ref left, 1) == 0)
            {
                queue.Leave(this);
            }
        }
    }
}
