using ChaosOpt.Beliefs;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using ChaosOpt.Space;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests;

public sealed class BeliefGrainTests : IDisposable
{
    private static readonly StudyHostOptions Host =
        new() { Threads = 2, CheckpointInterval = TimeSpan.FromMilliseconds(20) };

    private readonly Scratch scratch = new();
    private readonly SqliteStore store;

    public BeliefGrainTests() => store = new SqliteStore(scratch["silo.db"]);

    [Fact]
    public async Task Pauses_and_restarts_of_the_silo_change_no_cultural_result()
    {
        Study study = Rosenbrock("caamm", 1_500_000);
        var options = new Dictionary<string, object> { ["interval"] = 100 };
        study = study with { Search = study.Search with { Options = options } };
        for (int stage = 1; stage <= 3; stage++)
        {
            await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(store, Host);
            IStudyGrain grain = silo.Grains.Study("s");
            await grain.SubmitAsync(StudyFile.ToJson(study));
            await grain.UntilAsync(20_000 << stage);
            Assert.Equal(StudyStatus.Paused, (await grain.PauseAsync()).Result!.Status);
            await grain.ResumeAsync();
            if (stage == 3)
            {
                AssertSameAsInProcess(study, await grain.UntilAsync());
            }
        }
    }

    [Fact]
    public async Task It_ignores_repeats_refuses_old_epochs_and_goes_back_to_its_checkpoint()
    {
        var key = new StudyKey("s", "driven-by-the-test");
        await using (EmbeddedSilo first = await EmbeddedSilo.StartAsync(store, Host))
        {
            await first.Grains.Study("s").SubmitAsync(StudyFile.ToJson(Rosenbrock("caamm", 100)));
            IBeliefGrain before = first.Grains.Beliefs(key);
            await before.UpdateAsync(Request(epoch: 1, round: 1, x: 1));
            BeliefReply repeated = await before.UpdateAsync(Request(epoch: 1, round: 1, x: 2));
            await before.SnapshotAsync(1, 1);
            await before.StoreAsync(1, 1, 0);
            BeliefReply next = await before.UpdateAsync(Request(epoch: 1, round: 2, x: 3));

            Assert.Equal(1, repeated.Knowledge.Norms.Upper[0]);
            Assert.Equal(3, next.Knowledge.Norms.Upper[0]);
        }

        await using EmbeddedSilo second = await EmbeddedSilo.StartAsync(store, Host);
        IBeliefGrain beliefs = second.Grains.Beliefs(key);

        await Assert.ThrowsAsync<InvalidOperationException>(
            () => beliefs.UpdateAsync(Request(epoch: 1, round: 3, x: 4)));
        Box replayed = (await beliefs.UpdateAsync(Request(epoch: 2, round: 2, x: 2))).Knowledge.Norms;
        Assert.Equal((1, 2), (replayed.Lower[0], replayed.Upper[0]));
        await Assert.ThrowsAsync<InvalidOperationException>(
            () => beliefs.UpdateAsync(Request(epoch: 1, round: 2, x: 3)));
    }

    public void Dispose()
    {
        store.Dispose();
        scratch.Dispose();
    }

    private static BeliefRequest Request(long epoch, long round, double x)
    {
        double[] position = [.. Enumerable.Repeat(x, 12)];
        var contribution = new Contribution([new Sample(position, position, new Fitness(x))], 1, 1, Converged: false);
        return new BeliefRequest(epoch, round - 1, new BeliefUpdate(round, 50 * round, contribution));
    }
}
