namespace ChaosOpt.Grains.Trials;

/// <summary>What is stored of a study's workers. Leases are not: after a crash, heartbeats tell them again.</summary>
/// <param name="Workers">Those that may hold trials.</param>
/// <param name="Lost">How many leases have run out with no answer.</param>
internal sealed record WorkerList(IReadOnlyList<StoredWorker> Workers, long Lost);

internal sealed record StoredWorker(string Id, string Name, DateTimeOffset Joined, long Answered);
