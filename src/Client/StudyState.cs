using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Client;

/// <summary>A study on a cluster, at one moment.</summary>
public sealed record StudyState
{
    /// <summary>The id by which the cluster knows it.</summary>
    public string Id => Result.Id;

    /// <summary>Its result, or the best so far.</summary>
    public required StudyResult Result { get; init; }

    /// <summary>Whether it is completed, cancelled or failed, and so will never change again.</summary>
    public bool HasEnded => Result.Status is not (StudyStatus.Running or StudyStatus.Paused);

    /// <summary>When the cluster accepted it.</summary>
    public DateTimeOffset Submitted { get; init; }

    /// <summary>
    /// Whether it waits for room on its silo. Its status is <see cref="StudyStatus.Running"/> meanwhile.
    /// </summary>
    public bool Queued { get; init; }

    /// <summary>
    /// What keeps it from running, such as a store that fails; null where nothing does. Its status is
    /// <see cref="StudyStatus.Running"/> meanwhile, and it goes on by itself once the fault has passed.
    /// </summary>
    public string? Fault { get; init; }

    /// <summary>When the <see cref="Fault"/> began.</summary>
    public DateTimeOffset? FaultSince { get; init; }

    /// <summary>Which silos hold its parts; null unless it is running.</summary>
    public StudyPlacement? Placement { get; init; }

    /// <summary>The workers that it has now; null where its objective needs none.</summary>
    public IReadOnlyList<WorkerState>? Workers { get; init; }

    /// <summary>
    /// Says which key to set, while its workers outnumber the trials that it has out; otherwise null.
    /// </summary>
    public string? Advice { get; init; }

    /// <summary>Its time limit, if it has one.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The id of its OpenTelemetry trace; null where the submission was not traced.</summary>
    public string? TraceId { get; init; }

    internal (int Silos, int Threads)? Capacity { get; private init; }

    /// <summary>Whether it has failed only for now, and can be resumed once its store works.</summary>
    internal bool IsStalled { get; init; }

    /// <summary>The state as <c>status --json</c> prints it: the result's keys, and then its own.</summary>
    public string ToJson()
    {
        JsonObject json = JsonSerializer.SerializeToNode(Result, StudyResult.JsonOptions)!.AsObject();
        json["submitted"] = Submitted;
        json["queued"] = Queued;
        json["fault"] = Fault;
        json["faultSince"] = FaultSince;
        json["placement"] = JsonSerializer.SerializeToNode(Placement, StudyResult.JsonOptions);
        json["workers"] = JsonSerializer.SerializeToNode(Workers, StudyResult.JsonOptions);
        json["advice"] = Advice;
        json["timeLimitSeconds"] = TimeLimit?.TotalSeconds;
        json["traceId"] = TraceId;
        return json.ToJsonString();
    }

    /// <exception cref="StudyNotFoundException">The reply holds no study.</exception>
    internal static StudyState Of(string id, StudyReply reply) => new()
    {
        IsStalled = reply.Stalled,
        Result = reply.Result ?? throw new StudyNotFoundException(id),
        Submitted = reply.Submitted,
        Queued = reply.Queued,
        Fault = reply.Outage?.Cause,
        FaultSince = reply.Outage?.Since,
        Placement = reply.Silos is { } at ? new StudyPlacement(at.Coordinator, at.Islands, at.Beliefs) : null,
        Workers = reply.Queue is null ? null : [],
        Capacity = reply.Capacity,
        TimeLimit = reply.TimeLimit,
        TraceId = ActivityContext.TryParse(reply.TraceParent, null, out ActivityContext trace)
            ? trace.TraceId.ToString()
            : null,
    };
}

/// <summary>The silos of a running study, each as the <c>address:port</c> of its silo port.</summary>
/// <param name="Coordinator">The silo that coordinates it.</param>
/// <param name="Islands">For each island, the silo from which it answered last; null before it has.</param>
/// <param name="Beliefs">Likewise for the belief space; null where the algorithm has none.</param>
public sealed record StudyPlacement(string Coordinator, IReadOnlyList<string?> Islands, string? Beliefs);
