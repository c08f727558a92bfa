using ChaosOpt.Algorithms;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests;

public sealed class StudyGrainTests : IDisposable
{
    private static readonly StudyHostOptions Eager = new() { Threads = 2, CheckpointInterval = TimeSpan.Zero };

    private readonly Scratch scratch = new();
    private readonly SqliteStore store;

    public StudyGrainTests() => store = new SqliteStore(scratch["silo.db"]);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Every_algorithm_gives_the_result_that_it_gives_in_process(int threads)
    {
        await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(store, Eager with { Threads = threads });

        await Task.WhenAll(AlgorithmCatalogue.All.Select(async algorithm =>
        {
            // A search that fits a model for each point needs far fewer of them, and takes far longer.
            bool fitsModels = algorithm.Bind(new Dictionary<string, object>()).Work(5) > 50_000;
            Study study = Rosenbrock(algorithm.Name, fitsModels ? 1001 : 20_001);
            await silo.Grains.Study(algorithm.Name).SubmitAsync(StudyFile.ToJson(study));
            AssertSameAsInProcess(study, await silo.Grains.Study(algorithm.Name).UntilAsync());
        }));
    }

    [Fact]
    public async Task Pauses_and_restarts_of_the_silo_change_no_result()
    {
        Study study = Rosenbrock("chaos-pso", 6_000_000);
        for (int stage = 1; stage <= 3; stage++)
        {
            await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(store, Eager);
            IStudyGrain grain = silo.Grains.Study("s");
            await grain.SubmitAsync(StudyFile.ToJson(study));
            await grain.UntilAsync(10_000 << stage);
            StudyResult paused = (await grain.PauseAsync()).Result!;
            Assert.Equal((StudyStatus.Paused, StopReason.Interrupted), (paused.Status, paused.StopReason));
            Assert.NotNull(paused.Best);
            await grain.ResumeAsync();
            if (stage == 3)
            {
                AssertSameAsInProcess(study, await grain.UntilAsync());
            }
        }
    }

    [Fact]
    public async Task A_submission_is_idempotent_and_validated()
    {
        await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(store, Eager);
        IStudyGrain grain = silo.Grains.Study("a");
        Study study = Rosenbrock("pso", 3000);

        StudyReply invalid = await grain.SubmitAsync(StudyFile.ToJson(Rosenbrock("psoo", 10)));
        await Task.WhenAll(grain.SubmitAsync(StudyFile.ToJson(study)), grain.SubmitAsync(StudyFile.ToJson(study)));
        StudyReply other = await grain.SubmitAsync(StudyFile.ToJson(study with { Seed = 12 }));

        Assert.Equal("search.algorithm", invalid.Refusal!.Key);
        Assert.Contains("another study", other.Refusal!.Cause);
        AssertSameAsInProcess(study, await grain.UntilAsync());
        Assert.Null((await silo.Grains.Study("0a").WaitAsync(TimeSpan.Zero)).Result);
    }

    [Fact]
    public async Task A_cancelled_study_keeps_its_best_and_a_deleted_one_frees_its_id()
    {
        await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(store, Eager);
        IStudyGrain grain = silo.Grains.Study("s");
        await grain.SubmitAsync(StudyFile.ToJson(Rosenbrock("pso", long.MaxValue)));
        await grain.UntilAsync(50_000);

        StudyResult cancelled = (await grain.CancelAsync()).Result!;
        Assert.Equal(StudyStatus.Cancelled, (await grain.ResumeAsync()).Result!.Status);
        Assert.NotNull(cancelled.Best);

        await grain.DeleteAsync();
        Assert.Null((await grain.WaitAsync(TimeSpan.Zero)).Result);
        await grain.SubmitAsync(StudyFile.ToJson(Rosenbrock("random", 5000)));
        AssertSameAsInProcess(Rosenbrock("random", 5000), await grain.UntilAsync());
    }

    [Fact]
    public async Task A_time_rule_ends_the_study()
    {
        await using EmbeddedSilo silo = await EmbeddedSilo.StartAsync(store, Eager);
        Study study = Rosenbrock("pso", 1) with { Stop = new StopRules { Time = TimeSpan.FromMilliseconds(500) } };

        await silo.Grains.Study("s").SubmitAsync(StudyFile.ToJson(study));

        Assert.Equal(StopReason.Time, (await silo.Grains.Study("s").UntilAsync()).StopReason);
    }

    public void Dispose()
    {
        store.Dispose();
        scratch.Dispose();
    }
}
