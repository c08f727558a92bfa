using System.Security.Cryptography;
using static System.FormattableString;

namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>All that follows from a seed: the work, the cluster and the faults.</summary>
/// <param name="Seed">The seed.</param>
/// <param name="Workload">The work.</param>
/// <param name="Silos">How many silos there are while none is down.</param>
/// <param name="CheckpointInterval">The time between checkpoints.</param>
/// <param name="Faults">The faults, in the order of their steps.</param>
internal sealed record Schedule(
    int Seed, Workload Workload, int Silos, TimeSpan CheckpointInterval, IReadOnlyList<PlannedFault> Faults)
{
    public static Schedule Draw(int seed)
    {
        // Random's streams of neighbouring seeds resemble one another.
        var random = new Random(BitConverter.ToInt32(SHA256.HashData(BitConverter.GetBytes(seed))));
        WorkloadKind[] kinds = Enum.GetValues<WorkloadKind>();
        var workload = Workload.Draw(kinds[seed % kinds.Length], random);
        (int silos, int milliseconds) = (random.Next(2, 4), random.Next(4) == 0 ? 50 : 0);

        // A fault often follows closely on the one before, and so strikes the recovery from it.
        List<PlannedFault> faults = [];
        for (int count = random.Next(4, 13), step = 0; faults.Count < count;)
        {
            step = faults.Count > 0 && random.Next(3) == 0 ? step + random.Next(8) : random.Next(workload.Steps);
            faults.Add(PlannedFault.Draw(step, random));
        }

        return new(seed, workload, silos, TimeSpan.FromMilliseconds(milliseconds), [.. faults.OrderBy(it => it.Step)]);
    }

    public override string ToString() =>
        Invariant($"Seed {Seed}: {Workload}, on {Silos} silos, with checkpoints after ")
        + Invariant($"{CheckpointInterval.TotalMilliseconds} ms\n  {string.Join("\n  ", Faults)}");
}

/// <summary>A fault, which strikes the first message or storage call that suits it from its step on.</summary>
/// <param name="Kind">What happens.</param>
/// <param name="Step">How many messages and writes come before it, at least.</param>
/// <param name="Site">What it strikes.</param>
/// <param name="Steps">For how many further steps it lasts, where it lasts.</param>
/// <param name="Longest">When it ends if those steps do not come, as when it holds them up.</param>
/// <param name="Choice">Picks the silos that it strikes.</param>
internal sealed record PlannedFault(FaultKind Kind, int Step, FaultSite Site, int Steps, TimeSpan Longest, int Choice)
{
    public static PlannedFault Draw(int step, Random random)
    {
        FaultKind kind = random.GetItems(Enum.GetValues<FaultKind>(), 1)[0];
        FaultSite site = kind switch
        {
            FaultKind.Kill or FaultKind.Freeze or FaultKind.FreezeUntilDeclaredDead =>
                random.Next(2) == 0 ? FaultSite.Message : FaultSite.Write,
            FaultKind.FailureBeforeWrite or FaultKind.FailureAfterWrite => FaultSite.Write,
            FaultKind.FailedRead => FaultSite.Read,
            _ => FaultSite.Message,
        };
        (int steps, double seconds) = (1 << random.Next(10), random.Next(1, 41) / 10.0);
        return new(kind, step, site, steps, TimeSpan.FromSeconds(seconds), random.Next(1000));
    }

    public override string ToString() =>
        Invariant($"step {Step}: {Kind} at a {Site}, for {Steps} steps or {Longest.TotalSeconds} s, choice {Choice}");
}

internal enum FaultSite
{
    Message,
    Write,
    Read,
}

internal enum FaultKind
{
    Kill,
    Freeze,

    /// <summary>The silo wakes after others have taken its work over, and goes on for a while.</summary>
    FreezeUntilDeclaredDead,

    /// <summary>Nothing passes from one silo to another. What has waited then arrives, or is lost.</summary>
    Partition,

    /// <summary>One of the two silos is declared dead, and goes on unaware.</summary>
    PartitionUntilDeclaredDead,
    LostRequest,
    LostReply,

    /// <summary>A request arrives after its sender has given it up.</summary>
    LateRequest,
    LateReply,
    DoubledRequest,
    FailureBeforeWrite,
    FailureAfterWrite,
    FailedRead,
}
