using ChaosOpt.Client;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Index;
using ChaosOpt.Grains.Interfaces;
using Microsoft.Extensions.DependencyInjection;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests;

public sealed class StorageFaultTests : IAsyncDisposable
{
    private static readonly StudyHostOptions Eager = new() { Threads = 2, CheckpointInterval = TimeSpan.Zero };

    private readonly ServedStore served = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Faults_before_and_after_each_kind_of_write_change_no_result_and_leave_nothing(int seed)
    {
        var random = new Random(seed);
        string[] records = ["definition", "study", "index", "island", "beliefs"];
        Dictionary<(string Record, bool Clears), Queue<Fault>> decks = records
            .SelectMany(record => new[] { (Record: record, Clears: false), (Record: record, Clears: true) })
            .Where(kind => kind != ("index", true))
            .ToDictionary(kind => kind, kind => Deck(kind.Clears || kind.Record == "definition" ? 0 : 14));
        var storage = new FaultyStorage(
            write => decks[(write.Record, write.Clears)].TryDequeue(out Fault next) ? next : Fault.None);
        await served.StartAsync(Eager, storage.AddTo);

        // How many checkpoints a study takes depends on the machine, so studies follow until every fault is dealt.
        IndexLine[] listed = [];
        while (listed.Length < 100 && decks.Any(deck => !deck.Key.Clears && deck.Value.Count > 0))
        {
            int count = listed.Length;
            await Task.WhenAll(
                Enumerable.Range(count, 4).Select(n => RunAsync(Rosenbrock("caamm", 6000) with { Seed = n })));
            listed = await served.AtRestAsync();
            Assert.Equal(Enumerable.Repeat(StudyStatus.Completed, count + 4), listed.Select(line => line.Entry.Status));
        }

        Assert.Equal(["definition", "study"], served.Records().Select(record => record.Split(' ')[0]).Distinct());
        await Task.WhenAll(listed.Select(line => served.Client.DeleteAsync(line.Entry.Id, Token)));
        Assert.Empty(served.Records());
        Assert.Empty(await served.IndexAsync());
        Assert.All(decks, deck => Assert.DoesNotContain(deck.Value, fault => fault != Fault.None));

        async Task RunAsync(Study study)
        {
            string id = (await served.Client.SubmitAsync(study, null, Token)).Id;
            await served.Client.PauseAsync(id, Token);
            await served.Client.ResumeAsync(id, Token);
            AssertSameAsInProcess(study, await served.Client.WaitForResultAsync(id, Token));
        }

        // Every kind fails in both ways, and the frequent ones again at seeded places.
        Queue<Fault> Deck(int calm)
        {
            Fault[] faults = [Fault.Before, Fault.After];
            Fault[] deck = calm == 0 ? [.. faults, Fault.None] : [.. faults, .. faults, .. faults, .. new Fault[calm]];
            random.Shuffle(deck);
            return new Queue<Fault>(deck);
        }
    }

    [Fact]
    public async Task A_crash_between_any_two_writes_loses_no_acknowledged_command_and_needs_no_client()
    {
        // Study n may write n times, and so dies at another point of the same commands. Each has its own shard.
        const int Writes = 13;
        Dictionary<GrainId, int> owners = [];
        int[] allowed = [.. Enumerable.Range(0, Writes + 1)];
        var storage = new FaultyStorage(write =>
            owners.TryGetValue(write.Grain, out int owner) && allowed[owner]-- <= 0 ? Fault.Before : Fault.None);
        await served.StartAsync(Eager with { MaxRunning = 1, WakesStudies = false }, storage.AddTo);
        string[] ids = [.. Enumerable.Range(0, 999).Select(n => $"s{n}").DistinctBy(Shard).Take(Writes + 2)];
        for (int n = 0; n <= Writes; n++)
        {
            owners[Shard(ids[n])] = owners[served.Grains.Study(ids[n]).GetGrainId()] = n;
        }

        // This one keeps the others in the queue, where only commands write.
        await served.Client.SubmitAsync(Rosenbrock("pso", long.MaxValue), ids[^1], Token);
        Study study = Rosenbrock("pso", 3000);
        (Func<IStudyGrain, Task> Send, StudyStatus? Then)[] commands =
        [
            (grain => grain.SubmitAsync(StudyFile.ToJson(study)), StudyStatus.Completed),
            (grain => grain.PauseAsync(), StudyStatus.Paused),
            (grain => grain.ResumeAsync(), StudyStatus.Completed),
            (grain => grain.DeleteAsync(), null),
        ];
        int[] acknowledged = await Task.WhenAll(ids[..^1].Select(async id =>
        {
            int done = 0;
            await Record.ExceptionAsync(async () =>
            {
                for (; done < commands.Length; done++)
                {
                    await commands[done].Send(served.Grains.Study(id));
                }
            });
            return done;
        }));
        Assert.Equal([0, 1, 2, 3, 4], acknowledged.Distinct());

        await served.StartAsync(Eager, silo => silo.Services.AddSingleton<TimeProvider>(new Later(IndexGrain.Overdue)));
        await served.Client.DeleteAsync(ids[^1], Token);
        IndexLine[] listed = await served.AtRestAsync();

        foreach ((string id, int done) in ids.Zip(acknowledged))
        {
            StudyStatus? status = listed.SingleOrDefault(line => line.Entry.Id == id)?.Entry.Status;
            StudyStatus?[] possible = done == 3
                ? [StudyStatus.Completed, StudyStatus.Cancelled, null]
                : [done == 0 ? null : commands[done - 1].Then];
            Assert.Contains(status, possible);
            Assert.Equal(
                status is null ? 0 : 2,
                served.Records().Count(each => each.EndsWith($"/{id}", StringComparison.Ordinal)));
            if (status == StudyStatus.Completed)
            {
                AssertSameAsInProcess(study, await served.Client.WaitForResultAsync(id, Token));
            }
            else if (status is null)
            {
                await Assert.ThrowsAsync<StudyNotFoundException>(() => served.Client.GetStatusAsync(id, Token));
            }
        }

        GrainId Shard(string id) => served.Grains.IndexOf(id).GetGrainId();
    }

    [Fact]
    public async Task A_record_that_a_frozen_silo_wrote_after_its_submission_was_swept_away_blocks_no_id()
    {
        Study study = Rosenbrock("pso", 3000);
        await served.StartAsync(Eager with { MaxRunning = 1 });
        await served.Client.SubmitAsync(Rosenbrock("pso", long.MaxValue), "ahead", Token);
        Assert.True((await served.Client.SubmitAsync(study, "late", Token)).Queued);
        await served.StartAsync(Eager with { WakesStudies = false });
        served.KeepOnlyStudyRecords();

        Assert.Null((await served.Grains.Study("late").WaitAsync(TimeSpan.Zero)).Result);
        await served.Client.SubmitAsync(study, "late", Token);
        AssertSameAsInProcess(study, await served.Client.WaitForResultAsync("late", Token));
    }

    public ValueTask DisposeAsync() => served.DisposeAsync();

    private sealed class Later(TimeSpan lead) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + lead;
    }
}
