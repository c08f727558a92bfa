using ChaosOpt.Client;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Studies;
using ChaosOpt.Rounds;
using CsCheck;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests;

public sealed class AdmissionTests : IAsyncDisposable
{
    private readonly ServedStore served = new();

    [Fact]
    public async Task Studies_past_the_limit_queue_and_past_the_queue_are_refused()
    {
        await served.StartAsync(new StudyHostOptions { Threads = 1, MaxRunning = 1, MaxQueued = 2 });
        Study small = Rosenbrock("pso", 3000);

        StudyState first = await served.Client.SubmitAsync(Rosenbrock("pso", long.MaxValue), "first", Token);
        StudyState second = await served.Client.SubmitAsync(small, "second", Token);
        await served.Client.SubmitAsync(small, "third", Token);
        ClusterException full =
            await Assert.ThrowsAsync<ClusterException>(() => served.Client.SubmitAsync(small, "fourth", Token));

        Assert.Equal((false, true, StudyStatus.Running), (first.Queued, second.Queued, second.Result.Status));
        Assert.True(full.IsFull);
        Assert.True((await served.Client.SubmitAsync(small, "second", Token)).Queued);
        Assert.Equal(0, (await served.Client.CancelAsync("third", Token)).Result.Evaluations);
        await served.Client.SubmitAsync(small, "fourth", Token);
        await served.Client.PauseAsync("first", Token);
        AssertSameAsInProcess(small, await served.Client.WaitForResultAsync("second", Token));
        AssertSameAsInProcess(small, await served.Client.WaitForResultAsync("fourth", Token));
    }

    [Fact]
    public async Task The_silo_checks_each_study_itself_and_stores_nothing_of_one_that_it_refuses()
    {
        await served.StartAsync(new StudyHostOptions { Threads = 1, MaxMemory = 10_000_000 });
        using var scratch = new Scratch();
        await File.WriteAllTextAsync(scratch["s.toml"], StudyFile.ToJson(Rosenbrock("pso", 10)), Token);
        string file = System.Text.Json.JsonSerializer.Serialize(scratch["s.toml"]);
        const string Valid = "[variables]\nx = [0, 1]\n[objective]\nformula = 'x'\n";

        foreach ((string id, string text, string cause) in new[]
        {
            ("s", StudyFile.ToJson(Rosenbrock("pso", 10, islands: 1000)), "the silo allows 10"),
            ("s", Valid + new string(' ', 33 << 20), "32 MiB"),
            ("s", Valid.Replace("'x'", "'y'", StringComparison.Ordinal), "objective.formula"),
            ("s", $"{Valid}data = {file}", "data"),
            ("s", $"{Valid}[search]\nknown = {file}", "known"),
            ("s", scratch["s.toml"], ""),
            ("a/b", Valid, "An id has"),
        })
        {
            Refusal? refusal = (await served.Grains.Study(id).SubmitAsync(text)).Refusal;
            Assert.Contains(cause, refusal?.ToException().Message);
        }

        Assert.Empty(served.Records());
        Assert.Empty(await served.IndexAsync());
    }

    [Fact]
    public async Task A_study_with_no_seed_gets_one_and_the_id_that_it_has_in_process()
    {
        await served.StartAsync(new StudyHostOptions { Threads = 1 });
        Study study = Rosenbrock("pso", 3000) with { Seed = null };

        StudyState[] drawn = await Task.WhenAll(
            served.Client.SubmitAsync(study, null, Token), served.Client.SubmitAsync(study, null, Token));
        StudyState[] named = await Task.WhenAll(
            served.Client.SubmitAsync(study, "own", Token), served.Client.SubmitAsync(study, "own", Token));

        Assert.NotEqual(drawn[0].Id, drawn[1].Id);
        Assert.Equal(Optimizer.Run(study with { Seed = drawn[0].Result.Seed }, null, Token).Id, drawn[0].Id);
        Assert.True(StudyId.IsValid(drawn[0].Id));
        Assert.Equal(named[0].Result.Seed, named[1].Result.Seed);
        AssertSameAsInProcess(
            study with { Seed = named[0].Result.Seed }, await served.Client.WaitForResultAsync("own", Token));
    }

    [Fact]
    public void The_queue_keeps_its_order_and_its_limits_and_wastes_no_room() =>
        Gen.Select(Gen.Bool, Gen.Int[0, 120]).Array[1, 60].Sample(
            steps =>
            {
                var queue = new RunQueue(new StudyHostOptions { MaxRunning = 3, MaxMemory = 100 });
                List<RunQueue.Place> present = [];
                foreach ((bool enters, int number) in steps)
                {
                    if (enters || present is [])
                    {
                        present.Add(queue.Enter(DateTimeOffset.UnixEpoch, bytes: number, text: 1));
                    }
                    else
                    {
                        present[number % present.Count].Dispose();
                        present.RemoveAll(place => place.HasLeft);
                    }

                    long bytes = 0;
                    int fit =
                        present.TakeWhile((place, i) => ((bytes += place.Bytes) <= 100 || i == 0) && i < 3).Count();
                    Assert.Equal(present.Select((_, i) => i < fit), present.Select(place => place.Decided.IsCompleted));
                }
            },
            seed: "0000000000001",
            threads: 1);

    public ValueTask DisposeAsync() => served.DisposeAsync();
}
