using ChaosOpt.Evaluation;
using ChaosOpt.Rounds;

namespace ChaosOpt.Grains.Interfaces;

/// <summary>
/// A grain that holds a part of a study's state, and takes part in its checkpoints. Calls carry an epoch, which the
/// coordinator raises each time that it sets out from a checkpoint, so that a deposed coordinator can do no harm.
/// A call that the grain cannot honour throws, and the coordinator goes back to its committed checkpoint.
/// </summary>
[Alias("study-part")]
internal interface IStudyPart : IGrainWithStringKey
{
    /// <summary>
    /// Copies its state in memory, between that round and the next, and gives its bytes. A large state may take longer
    /// than a call can, so the answer is null while the copy is under way, and the call is then repeated.
    /// </summary>
    [Alias("snapshot")]
    Task<int?> SnapshotAsync(long epoch, long round);

    /// <summary>
    /// Stores that copy beside the committed one, and drops any other. Rounds go on meanwhile. Likewise, the answer is
    /// false while the write is under way.
    /// </summary>
    [Alias("store")]
    Task<bool> StoreAsync(long epoch, long round, long committedRound);

    /// <summary>Stops, and removes all that it stored.</summary>
    [Alias("forget")]
    Task ForgetAsync();
}

/// <summary>One optimizer instance of a study.</summary>
[Alias("island")]
internal interface IIslandGrain : IStudyPart
{
    /// <summary>Starts the round unless it has already, and waits a short while for its report.</summary>
    [Alias("run")]
    Task<RoundReply> RunAsync(RoundRequest request);

    /// <summary>Cuts the epoch's rounds short. They report what they have done.</summary>
    [Alias("interrupt")]
    Task InterruptAsync(long epoch);

    /// <summary>Gives up its silo. The next call finds it at home, where it goes on from its stored state.</summary>
    [Alias("leave")]
    Task LeaveAsync(long epoch);
}

/// <summary>An order on its way to an island.</summary>
/// <param name="Epoch">The coordinator's epoch.</param>
/// <param name="After">The last round in which this island ran; 0 for none.</param>
/// <param name="Order">The order.</param>
[GenerateSerializer, Immutable, Alias("round-request")]
internal sealed record RoundRequest(long Epoch, long After, IslandOrder Order);

/// <summary>An island's answer.</summary>
/// <param name="Report">The round's report; null while it is under way, or after an error.</param>
/// <param name="Evaluations">The evaluations of the round so far.</param>
/// <param name="Error">What ended the computation. Running it again would end the same way.</param>
/// <param name="Silo">The silo that holds the island.</param>
/// <param name="IsAway">Whether the island belongs on another silo, since silos have come or gone.</param>
[GenerateSerializer, Immutable, Alias("round-reply")]
internal sealed record RoundReply(
    IslandReport? Report, long Evaluations, string? Error = null, string? Silo = null, bool IsAway = false)
{
    /// <summary>How the round stands with the answers that workers have given.</summary>
    [Id(0)]
    public RoundProgress? Progress { get; init; }

    /// <inheritdoc cref="QueueReply.Lost"/>
    [Id(1)]
    public long Lost { get; init; }

    /// <summary>Whether its silo checks the caller's version. It arrives as false from 0.1.0, which does not.</summary>
    [Id(2)]
    public bool IsFenced { get; init; } = true;
}
