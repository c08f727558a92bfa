using ChaosOpt.Grains.Telemetry;
using ChaosOpt.Rounds;

namespace ChaosOpt.Grains;

/// <summary>How a silo runs studies. None of it changes a result.</summary>
internal sealed record StudyHostOptions
{
    /// <summary>The threads that compute, shared by all studies.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The time between checkpoints, which is about the most work that a crash undoes.</summary>
    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How often in a row a study goes back to one checkpoint before it stalls; null for ever.</summary>
    public int? Recoveries { get; init; }

    /// <summary>
    /// How many of the studies that this silo coordinates run at once; null for eight for each thread. The others
    /// queue. More would compute no faster, and their messages would hold up users' calls.
    /// </summary>
    public int? MaxRunning { get; init; }

    /// <summary>The bytes that those studies may need together; by default half of what the process may use.</summary>
    public long MaxMemory { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>How many studies may queue on this silo before it refuses new ones.</summary>
    public int MaxQueued { get; init; } = 10_000;

    /// <summary>Whether unfinished studies go on by themselves, as opposed to when they are next called.</summary>
    public bool WakesStudies { get; init; } = true;

    /// <summary>Whether studies run at all, as opposed to being only read.</summary>
    public bool RunsStudies { get; init; } = true;

    /// <summary>How long a worker keeps a trial without a heartbeat.</summary>
    public TimeSpan LeaseTime { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>Whether workers can outlive this silo, as opposed to running in its process.</summary>
    public bool WorkersSurvive { get; init; } = true;

    /// <summary>Whether admitting a large study may stop the process to collect, as where it is the only one.</summary>
    public bool CollectsGarbage { get; init; }

    /// <summary>Where users' browsers find traces; null where there is no dashboard.</summary>
    public TraceLink? TraceLink { get; init; }

    /// <summary>The id of a study that the silo's owner has compiled already, and its plan.</summary>
    public (string Study, StudyPlan Plan)? Compiled { get; init; }

    /// <summary>The id of the one study whose every evaluation is logged, and its log.</summary>
    public (string Study, EvaluationLog File)? Log { get; init; }

    public EvaluationLog? LogOf(string study) => Log is { } log && log.Study == study ? log.File : null;

    /// <summary>
    /// The time to the next checkpoint of that size: one interval for each 100 records and each 8 MB, and at least
    /// one. At the default, storing then takes about a tenth of a study's time at most.
    /// </summary>
    public TimeSpan IntervalAfter(int records, long bytes) =>
        CheckpointInterval * Math.Max(1, (records / 100.0) + (bytes / 8e6));
}
