using ChaosOpt.Beliefs;
using ChaosOpt.Evaluation;
using ChaosOpt.Trials;

namespace ChaosOpt.Rounds;

/// <summary>Runs a study's rounds in this process. It is the oracle for the grains, which follow the same rules.</summary>
internal sealed class LocalRun(StudyPlan plan)
{
    /// <summary>How many islands compute at once. With one, all runs on the caller's thread.</summary>
    public int Threads { get; init; } = 1;

    public IProgress<StudyResult>? Progress { get; init; }

    /// <summary>Hears of every improvement, before the history is thinned.</summary>
    public Action<HistoryPoint>? Improved { get; init; }

    /// <summary>Gives the answers, where workers evaluate.</summary>
    public ITrialDesk? Desk { get; init; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public async Task<StudyResult> RunAsync(CancellationToken cancellation)
    {
        string id = StudyId.Of(plan.Study);
        IObjectiveCaller? caller = plan.Problem.Objective is FunctionObjective objective
            ? new FunctionCaller(plan.Problem.Layout, objective.Function)
            : null;
        using var deadline = new Deadline(plan.Study.Stop.Time, TimeSpan.Zero, Clock, cancellation);
        var coordinator = new Coordinator(plan) { Improved = Improved };
        Island[] islands =
            [.. Enumerable.Range(0, plan.Islands).Select(index => new Island(plan, index, caller, desk: Desk))];
        var beliefs = BeliefSpace.Of(plan);
        TaskScheduler? scheduler = Threads == 1 || islands.Length == 1
            ? null
            : new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, Threads).ConcurrentScheduler;
        while (true)
        {
            IEnumerable<Task<IslandReport?>> round = coordinator.PlanRound()
                .Select((order, index) => StartAsync(islands[index], order, scheduler, deadline.Token));
            IslandReport?[] reports = await Task.WhenAll(round).ConfigureAwait(false);
            reports = RoundAudit.Settle(plan.Problem, reports);
            coordinator.Merge(reports);
            if (coordinator.Gather(reports) is { } update)
            {
                coordinator.State.Knowledge = beliefs!.Update(update);
            }

            StopReason? outside = cancellation.IsCancellationRequested ? StopReason.Cancelled
                : deadline.HasPassed ? StopReason.Time
                : null;
            if (coordinator.Verdict(outside) is { } reason)
            {
                return coordinator.ToResult(id, reason, deadline.Elapsed);
            }

            Progress?.Report(coordinator.ToResult(id, null, deadline.Elapsed));
        }
    }

    private static Task<IslandReport?> StartAsync(
        Island island, IslandOrder? order, TaskScheduler? scheduler, CancellationToken cancellation)
    {
        return scheduler is null
            ? RunIslandAsync()
            : Task.Factory.StartNew(RunIslandAsync, CancellationToken.None, TaskCreationOptions.None, scheduler).Unwrap();

        async Task<IslandReport?> RunIslandAsync() =>
            order is null ? null : await island.RunAsync(order, cancellation).ConfigureAwait(false);
    }
}
