using ChaosOpt.Beliefs;
using ChaosOpt.Numerics;
using ChaosOpt.Trials;

namespace ChaosOpt.Rounds;

/// <summary>A study's coordinator, islands and belief space in this process, advanced one round at a time.</summary>
internal sealed class LocalRounds
{
    private readonly Island[] islands;
    private readonly BeliefSpace? beliefs;

    /// <summary>Where the islands compute; null for the caller's thread.</summary>
    private readonly TaskScheduler? scheduler;

    /// <param name="plan">The study.</param>
    /// <param name="improved">Hears of every improvement, before the history is thinned.</param>
    /// <param name="answers">Gives the answers, where workers evaluate.</param>
    /// <param name="threads">Those beyond one for each island share costly evaluations.</param>
    public LocalRounds(StudyPlan plan, Action<HistoryPoint>? improved, IAnswerSource? answers = null, int threads = 1)
    {
        Coordinator = new Coordinator(plan) { Improved = improved };
        islands =
        [
            .. Enumerable.Range(0, plan.Islands).Select(index =>
                new Island(
                    plan, index, answers: answers, team: ThreadTeam.InProcess((threads + index) / plan.Islands))),
        ];
        beliefs = plan.CreateBeliefSpace();
        scheduler = threads == 1 || plan.Islands == 1
            ? null
            : new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
    }

    public Coordinator Coordinator { get; }

    /// <summary>Runs the next round and waits for it, where no island waits for a worker.</summary>
    /// <param name="log">Whether the reports are to hold every evaluation.</param>
    public IslandReport?[] Run(bool log) => RunAsync(log, CancellationToken.None).GetAwaiter().GetResult();

    /// <summary>The evaluations of that round so far. Any thread may ask.</summary>
    public long EvaluationsIn(long round) => islands.Sum(island => island.EvaluationsIn(round));

    /// <summary>The islands' states between two rounds, and then the belief space's, which may be null.</summary>
    public byte[]?[] Save() => [.. islands.Select(island => island.Save()), beliefs?.Save()];

    /// <summary>Runs the next round, and gives its reports as they have counted.</summary>
    /// <param name="log">Whether the reports are to hold every evaluation.</param>
    /// <param name="cancellation">Cuts the round short.</param>
    public async Task<IslandReport?[]> RunAsync(bool log, CancellationToken cancellation)
    {
        IEnumerable<Task<IslandReport?>> round = Coordinator.PlanRound(log)
            .Select((order, index) => StartAsync(islands[index], order, cancellation));
        IslandReport?[] reports = Coordinator.Merge(await Task.WhenAll(round).ConfigureAwait(false));
        if (Coordinator.Gather(reports) is { } update)
        {
            Coordinator.Learn(update, beliefs!.Update(update));
        }

        return reports;
    }

    private Task<IslandReport?> StartAsync(Island island, IslandOrder? order, CancellationToken cancellation)
    {
        return scheduler is null
            ? RunIslandAsync()
            : Task.Factory.StartNew(RunIslandAsync, CancellationToken.None, TaskCreationOptions.None, scheduler)
                .Unwrap();

        async Task<IslandReport?> RunIslandAsync() =>
            order is null ? null : await island.RunAsync(order, cancellation).ConfigureAwait(false);
    }
}
