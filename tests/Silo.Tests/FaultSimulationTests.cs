using System.Collections.Concurrent;
using ChaosOpt.Silo.Tests.Simulation;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests;

/// <summary>Its dozens of silos would starve the other tests' leases, so it runs alone.</summary>
[CollectionDefinition(DisableParallelization = true), Collection(typeof(FaultSimulationTests))]
public sealed class FaultSimulationTests
{
    [Fact]
    public async Task Drawn_schedules_of_every_kind_of_fault_break_no_promise()
    {
        ConcurrentQueue<Outcome> outcomes = [];
        await using var simulation = new FaultSimulation();

        await simulation.RunAsync(Enumerable.Range(0, 30).Select(Schedule.Draw), 8, outcomes.Enqueue, Token);

        Outcome[] failed = [.. outcomes.Where(each => each.Failure is not null)];
        Assert.True(failed is [], $"To run one again: benchmarks faults seed N\n{string.Join('\n', failed)}");
        Assert.Equal(Enum.GetValues<FaultKind>(), outcomes.SelectMany(each => each.Fired).Distinct().Order());
        Assert.True(outcomes.Sum(each => each.Fired.Length) > outcomes.Sum(each => each.Schedule.Faults.Count) / 2);
    }

    [Fact]
    public void A_seed_always_draws_the_same_schedule()
    {
        string[] drawn = [.. Enumerable.Range(0, 20).Select(seed => $"{Schedule.Draw(seed % 10)}")];

        Assert.Equal(drawn[..10], drawn[10..]);
    }

    [Fact]
    public Task Without_fencing_a_silo_that_wakes_after_the_end_spoils_the_result() => AssertOnlyFlawFailsAsync(
        StoreFlaw.NoFencing, WorkloadKind.Cultural, FaultKind.FreezeUntilDeclaredDead, Promise.UnbrokenResult);

    [Fact]
    public Task Without_the_journal_a_kill_has_answers_asked_for_again() => AssertOnlyFlawFailsAsync(
        StoreFlaw.NoJournal, WorkloadKind.Workers, FaultKind.Kill, Promise.NoAnswerAskedAgain);

    /// <summary>Orleans places grains at random, so schedules follow until the fault has hit the right silo.</summary>
    private static async Task AssertOnlyFlawFailsAsync(
        StoreFlaw flaw, WorkloadKind workload, FaultKind kind, Promise promise)
    {
        IEnumerable<Schedule> schedules =
            from drawn in Enumerable.Range(0, 200).Select(Schedule.Draw)
            where drawn.Workload.Kind == workload
            let step = drawn.Workload.Steps / 4
            let fault = new PlannedFault(kind, step, FaultSite.Write, int.MaxValue, TimeSpan.FromMinutes(1), Choice: 1)
            select drawn with { Silos = 2, CheckpointInterval = TimeSpan.Zero, Faults = [fault] };
        Outcome? caught = null;
        await using var flawed = new FaultSimulation(flaw);
        await using var sound = new FaultSimulation();

        await flawed.RunAsync(
            schedules.TakeWhile(_ => caught is null), 1, it => caught = it.Broken == promise ? it : null, Token);

        Assert.NotNull(caught);
        Assert.Contains($"Seed {caught.Schedule.Seed}:", $"{caught}");
        Assert.Contains($"{caught.Schedule.Faults[0]}", $"{caught}");
        await sound.RunAsync([caught.Schedule], 1, it => Assert.True(it.Failure is null, $"{it}"), Token);
    }
}
