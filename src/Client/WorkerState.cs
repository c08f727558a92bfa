using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Client;

/// <summary>One of a study's workers, at one moment.</summary>
/// <param name="Name">Its machine and process, as <c>host:pid</c>.</param>
/// <param name="Joined">When it joined.</param>
/// <param name="Running">How many trials it is evaluating.</param>
/// <param name="Answered">How many it has answered. After a silo's death the count may start again.</param>
public sealed record WorkerState(string Name, DateTimeOffset Joined, int Running, long Answered)
{
    internal static WorkerState Of(WorkerEntry line) => new(line.Card.Name, line.Joined, line.Running, line.Answered);
}
