using System.Collections.Concurrent;
using System.Reflection;
using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>
/// Sees every grain call and storage call of a cluster, and carries out a schedule's faults. It counts messages and
/// writes as steps, so a fault strikes about the same part of the work on a quick machine and on a busy one.
/// </summary>
internal sealed class FaultInjector(SimulatedCluster cluster, IEnumerable<PlannedFault> planned)
{
    /// <summary>The calls that come by the clock. They would use up the steps while the work stands still.</summary>
    private static readonly HashSet<string> Polls =
    [
        nameof(IIndexGrain.SweepAsync),
        nameof(IStudyGrain.WaitAsync),
        nameof(ITrialQueueGrain.HeartbeatAsync),
    ];

    /// <summary>How long a silo is silent before it is declared dead, and how long it goes on after it wakes.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(1.2), Unaware = TimeSpan.FromMilliseconds(500);

    private readonly List<PlannedFault> waiting = [.. planned];
    private readonly PriorityQueue<TaskCompletionSource, long> alarms = new();
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentQueue<Task> lasting = [];
    private readonly Lock sync = new();
    private long steps;

    public ConcurrentQueue<FaultKind> Fired { get; } = [];

    /// <summary>Starts no other fault, and ends those that last.</summary>
    public Task EndAsync()
    {
        ended.TrySetResult();
        return Task.WhenAll(lasting);
    }

    public void Read(SimulatedSilo silo, string record)
    {
        // Sweeps read the index by the dozen, and would draw all these faults.
        if (!silo.IsAlive || (record != "index" && Next(silo, FaultSite.Read, record) is not null))
        {
            throw new IOException($"A test's fault in the read of {record}.");
        }
    }

    public Fault Write(SimulatedSilo silo, Write write)
    {
        switch (Next(silo, FaultSite.Write, write.Record))
        {
            case { Kind: FaultKind.FailureBeforeWrite }:
                return Fault.Before;
            case { Kind: FaultKind.FailureAfterWrite }:
                return Fault.After;
            case { } fault:
                Strike(fault, silo);
                return silo.IsAlive ? Fault.None : fault.Choice % 2 == 0 ? Fault.Before : Fault.After;
            default:
                return silo.IsAlive ? Fault.None : Fault.Before;
        }
    }

    public async Task SendAsync(SimulatedSilo silo, IOutgoingGrainCallContext call)
    {
        if (!call.InterfaceName.StartsWith("ChaosOpt", StringComparison.Ordinal))
        {
            await call.Invoke();
            return;
        }

        PlannedFault? fault = Polls.Contains(call.MethodName)
            ? null
            : Next(silo, FaultSite.Message, $"{call.InterfaceMethod.DeclaringType!.Name}.{call.MethodName}");
        if (fault is { Kind: FaultKind.LateRequest or FaultKind.DoubledRequest })
        {
            SendLater(fault, call);
        }
        else if (fault is not null)
        {
            Strike(fault, silo);
        }

        // A caller hears of a loss at once, which spares the wait for its time-out.
        LoseIf(fault is { Kind: FaultKind.LostRequest or FaultKind.LateRequest });
        await PassAsync(silo);
        await call.Invoke().WaitAsync(silo.Killed);
        LoseIf(fault is { Kind: FaultKind.LostReply });
        await (fault is { Kind: FaultKind.LateReply } ? LastAsync(fault) : Task.CompletedTask);
        await PassAsync(silo);
    }

    private static void LoseIf(bool isLost)
    {
        if (isLost)
        {
            throw new TimeoutException("A test has lost the message.");
        }
    }

    /// <summary>Calls within one silo use no network, and must not outlast it or go on while it is frozen.</summary>
    private static async Task PassAsync(SimulatedSilo silo)
    {
        await silo.Awake.PassAsync().WaitAsync(SimulatedSilo.CallTimeout, silo.Killed);
        LoseIf(!silo.IsAlive);
    }

    /// <summary>Counts a step, and gives the fault that is due at it, if any.</summary>
    private PlannedFault? Next(SimulatedSilo silo, FaultSite site, string what)
    {
        if (ended.Task.IsCompleted || !silo.IsAlive || !silo.Awake.IsOpen)
        {
            return null;
        }

        lock (sync)
        {
            steps += site == FaultSite.Read ? 0 : 1;
            while (alarms.TryPeek(out _, out long due) && due <= steps)
            {
                alarms.Dequeue().SetResult();
            }

            if (waiting.Find(each => each.Step < steps && each.Site == site && CanStrike(each, silo)) is not { } fault)
            {
                return null;
            }

            waiting.Remove(fault);
            Fired.Enqueue(fault.Kind);
            cluster.History.Add(FormattableString.Invariant($"step {steps}: {fault.Kind} at {what} on {silo}"));
            return fault;
        }
    }

    private bool CanStrike(PlannedFault fault, SimulatedSilo silo) =>
        fault.Kind is not (FaultKind.Partition or FaultKind.PartitionUntilDeclaredDead)
        || cluster.Up.Any(other => other != silo);

    /// <summary>Carries out a fault of a whole silo: mostly of the one at work, and otherwise of another.</summary>
    private void Strike(PlannedFault fault, SimulatedSilo atWork)
    {
        SimulatedSilo[] others = [.. cluster.Up.Where(silo => silo != atWork).DefaultIfEmpty(atWork)];
        SimulatedSilo other = others[fault.Choice % others.Length];
        (SimulatedSilo victim, SimulatedSilo peer) = fault.Choice % 3 == 0 ? (other, atWork) : (atWork, other);
        if (fault.Kind == FaultKind.Kill)
        {
            victim.Kill();
        }

        lasting.Enqueue(fault.Kind switch
        {
            FaultKind.Freeze =>
                victim.Informed.CloseDuringAsync(() => victim.Awake.CloseDuringAsync(() => LastAsync(fault))),
            FaultKind.FreezeUntilDeclaredDead => OutliveAsync(fault, victim, victim.Awake),
            FaultKind.Partition => cluster.Network.Link(victim, peer).CloseDuringAsync(async () =>
            {
                await LastAsync(fault).ConfigureAwait(false);
                if (fault.Choice % 5 < 2)
                {
                    cluster.Network.Reset(victim, peer);
                }
            }),
            FaultKind.PartitionUntilDeclaredDead => OutliveAsync(
                fault,
                victim,
                fault.Choice % 5 < 2 ? cluster.Network.Link(peer, victim) : cluster.Network.Link(victim, peer)),
            _ => Task.CompletedTask,
        });
    }

    /// <summary>Closes a gate, has the silo declared dead behind it, and ends it only some time after.</summary>
    private Task OutliveAsync(PlannedFault fault, SimulatedSilo silo, Gate gate) =>
        silo.Informed.CloseDuringAsync(async () =>
        {
            await gate.CloseDuringAsync(async () =>
            {
                await Task.Delay(Silence).ConfigureAwait(false);
                cluster.Members.DeclareDead(silo);
                cluster.History.Add($"{silo} is declared dead");
                await LastAsync(fault).ConfigureAwait(false);
            }).ConfigureAwait(false);
            await Task.Delay(Unaware).ConfigureAwait(false);
            silo.Kill();
        });

    private void SendLater(PlannedFault fault, IOutgoingGrainCallContext call)
    {
        (object grain, MethodInfo method) = (call.Grain, call.InterfaceMethod);
        object?[] arguments = [.. method.GetParameters().Select(each => call.Request.GetArgument(each.Position))];
        lasting.Enqueue(Task.Run(async () =>
        {
            await LastAsync(fault);
            await Task.Run(() => (Task)method.Invoke(grain, arguments)!)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }));
    }

    private Task<Task> LastAsync(PlannedFault fault)
    {
        var alarm = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (sync)
        {
            alarms.Enqueue(alarm, steps + fault.Steps);
        }

        return Task.WhenAny(alarm.Task, ended.Task, Task.Delay(fault.Longest));
    }
}
