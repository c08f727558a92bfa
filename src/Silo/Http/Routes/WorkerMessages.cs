using System.ComponentModel;
using ChaosOpt.Files;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Text;
using ChaosOpt.Trials;

namespace ChaosOpt.Silo.Http.Routes;

/// <summary>What a worker sends. It is read as a study's keys are, so that an error names its field.</summary>
internal interface IWorkerRequest<TSelf>
{
    /// <exception cref="StudyException">A key is unknown or missing, or its value cannot be used.</exception>
    static abstract TSelf Read(Node body);
}

/// <summary>Asks for trials.</summary>
internal sealed record LeaseRequest(
    [property: Description(WorkerFields.Worker)] string Worker,
    [property: Description("The most trials to take, up to 1000.")] int Count = 1,
    [property: Description("How many seconds to wait for one.")] double Wait = LeaseRequest.UsualWait)
    : IWorkerRequest<LeaseRequest>
{
    private const int MostTrials = 1000;
    private const double UsualWait = 20;

    public static LeaseRequest Read(Node body) => new(
        body.ReadWorker("count", "wait"),
        body["count"]?.AsCount(MostTrials) ?? 1,
        body["wait"]?.AsWait().TotalSeconds ?? UsualWait);
}

/// <summary>Says that a worker is alive.</summary>
internal sealed record HeartbeatRequest(
    [property: Description(WorkerFields.Worker)] string Worker,
    [property: Description("The ids of all the trials that it holds.")] string[] Trials)
    : IWorkerRequest<HeartbeatRequest>
{
    public static HeartbeatRequest Read(Node body) =>
        new(body.ReadWorker("trials"), [.. body.Need("trials").AsList().Select(WorkerFields.ReadTrial)]);
}

/// <summary>Answers a trial.</summary>
internal sealed record AnswerRequest(
    [property: Description(WorkerFields.Worker)] string Worker,
    [property: Description("The trial's id.")] string Trial,
    [property: Description("The objective's value. Null, NaN and infinity are failures.")] double? Value = null,
    [property: Description("Each is met where it is 0 or less.")] double[]? Constraints = null,
    [property: Description("Why the evaluation failed. Unless empty, it overrides a value.")] string? Failure = null,
    [property: Description("Further numbers by name. A study whose value is a formula of them needs no 'value'.")]
    Dictionary<string, double>? Outputs = null)
    : IWorkerRequest<AnswerRequest>
{
    public static AnswerRequest Read(Node body) => new(
        body.ReadWorker("trial", "value", "constraints", "failure", "outputs"),
        WorkerFields.ReadTrial(body.Need("trial")),
        body.Find("value") is { } value ? Number(value)
            : body["failure"] is not null || body["outputs"] is not null ? null
            : throw new StudyException("value", "An answer needs a 'value', 'outputs' or a 'failure'."),
        body["constraints"]?.AsOneOrMany().Select(Number).ToArray(),
        body["failure"]?.AsText(),
        body["outputs"] is { } outputs ? ReadOutputs(outputs) : null);

    /// <summary>Clients with typed records, as in Go, send an empty text for no failure.</summary>
    public Answer ToAnswer() => !string.IsNullOrEmpty(Failure) ? Answer.Failed(Failure)
        : Value is { } value ? new(value, Constraints ?? []) { Outputs = Outputs ?? [] }
        : Answer.FromOutputs(Outputs ?? [], Constraints ?? []);

    private static Dictionary<string, double> ReadOutputs(Node table)
    {
        Dictionary<string, double> outputs = table.AsEntries().ToDictionary(each => each.Name, Number);
        return Answer.FlawOfOutputs(outputs.Keys) is { } flaw ? throw table.Error(flaw) : outputs;
    }

    private static double Number(Node value) => value.Kind == NodeKind.Null ? double.NaN : value.AsNumber();
}

/// <summary>Hands back a worker's trials.</summary>
internal sealed record LeaveRequest([property: Description(WorkerFields.Worker)] string Worker)
    : IWorkerRequest<LeaveRequest>
{
    public static LeaveRequest Read(Node body) => new(body.ReadWorker());
}

internal sealed record LeaseReply(
    [property: Description("Empty if the wait timed out, or the study has ended.")] Trial[] Trials,
    [property: Description(WorkerFields.LeaseSeconds)] double LeaseSeconds,
    [property: Description(WorkerFields.Ended)] bool Ended);

internal sealed record HeartbeatReply(
    [property: Description(WorkerFields.LeaseSeconds)] double LeaseSeconds,
    [property: Description(WorkerFields.Ended)] bool Ended);

internal sealed record AnswerReply(
    [property: Description("False where the trial is not this study's, had an answer already, or the study has ended.")]
    bool Accepted);

/// <summary>The fields that several of the workers' messages have.</summary>
internal static class WorkerFields
{
    public const string Worker = "A name that no other worker has, such as host:pid. A status shows it.";
    public const string LeaseSeconds = "How long a trial stays the worker's without a heartbeat.";
    public const string Ended = "Whether the study has ended, so that the worker can stop.";

    private const int LongestName = 200;

    public static WorkerIdentity Card(string worker) => new(worker, worker);

    public static Node Need(this Node body, string key) =>
        body[key] ?? throw new StudyException(key, "This key is missing.");

    /// <summary>The worker's name, from a body that has no key but that one and the others.</summary>
    public static string ReadWorker(this Node body, params string[] others)
    {
        var keys = new TableKeys("at the top level", ["worker", .. others]);
        Node worker = new Schema(new Vocabulary(), keys).Check(body, keys).Need("worker");
        return worker.AsText() is { Length: > 0 and <= LongestName } name && !name.Any(char.IsControl)
            ? name
            : throw worker.Error($"A worker's name has 1 to {LongestName} characters, and no control character.");
    }

    public static string ReadTrial(Node trial)
    {
        try
        {
            return TrialId.Parse(trial.AsText()).ToString();
        }
        catch (ArgumentException)
        {
            throw trial.Expected("the id of a trial that was leased");
        }
    }
}
