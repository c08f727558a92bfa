using System.Runtime.CompilerServices;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using static ChaosOpt.Silo.Tests.Studies;
using static ChaosOpt.Silo.Tests.Trials.Tables;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Silo.Tests;

/// <summary>One silo finds an id missing, and then another, of which it knows nothing, accepts a submission.</summary>
public sealed class AbsenceTests
{
    private const string Experiment = """
        algorithms = "random"
        problems = "sphere"
        dimensions = 2
        seeds = 1
        budget = 10
        """;

    [Fact]
    public async Task A_study_that_another_silo_has_accepted_is_not_missing()
    {
        using var scratch = new Scratch();
        using var store = new SqliteStore(scratch["silo.db"]);
        await using EmbeddedSilo stale = await EmbeddedSilo.StartAsync(store, Eager);
        await using EmbeddedSilo other = await EmbeddedSilo.StartAsync(store, Eager);
        IGrainFactory grains = stale.Grains;
        Func<string, Task<bool>>[] questions =
        [
            async id => (await grains.Study(id).WaitAsync(TimeSpan.Zero)).Result is not null,
            async id => await grains.Study(id).GetDefinitionAsync() is not null,
            async id => await grains.Study(id).GetPlotHistoryAsync() is not null,
            async id => await grains.Study(id).GetEntryAsync() is not null,
            async id => (await grains.Study(id).PauseAsync()).Result is not null,
            async id => !(await grains.Trials(id).LeaseAsync(new("1", "ann"), 1, TimeSpan.Zero)).IsClosed,
        ];
        var client = new StudyOperations(other.Grains, TimeSpan.FromMinutes(3), TimeProvider.System);

        await AssertFoundAsync(questions, async id =>
        {
            await client.SubmitAsync(Smooth("de", 100), id, Token);
            await other.Grains.Study(id).PauseAsync();
        });
    }

    [Fact]
    public async Task An_experiment_that_another_silo_has_accepted_is_not_missing()
    {
        using var scratch = new Scratch();
        using var store = new SqliteStore(scratch["silo.db"]);
        await using EmbeddedSilo stale = await EmbeddedSilo.StartAsync(store, Eager);
        await using EmbeddedSilo other = await EmbeddedSilo.StartAsync(store, Eager);
        Func<string, Task<bool>>[] questions =
        [
            async id => await stale.Grains.Experiment(id).WaitAsync(TimeSpan.Zero) is not null,
            async id => await stale.Grains.Experiment(id).ResumeAsync() is not null,
        ];

        await AssertFoundAsync(questions, async id =>
        {
            Assert.Null((await other.Grains.Experiment(id).SubmitAsync(Experiment)).Refusal);
            await other.Grains.Experiment(id).WaitAsync(TimeSpan.FromSeconds(20));
        });
    }

    [Fact]
    public async Task A_snapshot_that_another_activation_has_stored_is_not_lost()
    {
        var row = new StrongBox<Slot<StoredSnapshots>>(new());
        Snapshots stale = new(new Copy(row)), other = new(new Copy(row));
        stale.Admit(1);
        other.Hold(10, [7]);
        await other.StoreAsync(2, round: 10, committedRound: 0);

        Assert.Equal([7], await stale.LoadAsync(10));
        await Assert.ThrowsAsync<InvalidOperationException>(() => stale.LoadAsync(11));
        stale.Hold(11, [8]);
        await Assert.ThrowsAsync<InvalidOperationException>(() => stale.StoreAsync(1, round: 11, committedRound: 0));
    }

    private static async Task AssertFoundAsync(Func<string, Task<bool>>[] questions, Func<string, Task> submit)
    {
        foreach ((int index, Func<string, Task<bool>> exists) in questions.Index())
        {
            string id = $"asked-{index}";
            Assert.False(await exists(id));
            await submit(id);

            // A sweep of the index may have ended the stale activation already.
            if (await Record.ExceptionAsync(async () => Assert.True(await exists(id), id)) is { } error)
            {
                Assert.EndsWith("Ask again.", Assert.IsType<OrleansException>(error).Message);
            }

            Assert.True(await exists(id), id);
        }
    }

    /// <summary>One activation's copy of a stored row.</summary>
    private sealed class Copy(StrongBox<Slot<StoredSnapshots>> row) : IPersistentState<Slot<StoredSnapshots>>
    {
        public Slot<StoredSnapshots> State { get; set; } = row.Value!;

        public string Etag => "";

        public bool RecordExists => State.Value is not null;

        public Task ReadStateAsync() => Task.FromResult(State = row.Value!);

        public Task WriteStateAsync() => Task.FromResult(row.Value = State);

        public Task ClearStateAsync() => Task.FromResult(row.Value = new());
    }
}
