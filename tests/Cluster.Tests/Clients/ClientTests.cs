using ChaosOpt.Client;
using Microsoft.Extensions.DependencyInjection;
using static ChaosOpt.Cluster.Tests.Clients.LoneSilo;

namespace ChaosOpt.Cluster.Tests.Clients;

public sealed class ClientTests(LoneSilo silo) : IClassFixture<LoneSilo>
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private ChaosOptClient Client => silo.Client;

    [Fact]
    public async Task A_watch_follows_a_study_through_a_pause_to_its_cancellation()
    {
        string id = (await Client.SubmitAsync(Rosenbrock("watched", long.MaxValue, "cultural"), Token)).Id;
        Task<StudyResult> waiting = Client.WaitForResultAsync(id, Token);
        List<StudyStatus> seen = [];
        long paused = 0;

        await foreach (StudyState state in Client.WatchAsync(id, Token))
        {
            seen.Add(state.Result.Status);
            if (state.Result.Status == StudyStatus.Paused)
            {
                Assert.Null(state.Placement);
                Assert.False(waiting.IsCompleted);
                paused = state.Result.Evaluations;
                await Client.ResumeAsync(id, Token);
            }
            else if (state.Placement is { Beliefs: not null } silos && state.Result.Evaluations > paused)
            {
                Assert.Equal(Enumerable.Repeat(silo.Address, 4), [silos.Coordinator, silos.Beliefs, .. silos.Islands]);
                await (paused == 0 ? Client.PauseAsync(id, Token) : Client.CancelAsync(id, Token));
            }
        }

        Assert.Equal([StudyStatus.Running, StudyStatus.Paused, StudyStatus.Cancelled], seen.Distinct());
        Assert.Equal(StopReason.Cancelled, (await waiting).StopReason);
        Assert.NotNull((await waiting).Best);
    }

    [Fact]
    public async Task A_study_that_is_submitted_again_is_the_same_until_it_is_deleted()
    {
        Study study = Rosenbrock("Twice über", 5000);

        StudyState[] both = await Task.WhenAll(Client.SubmitAsync(study, Token), Client.SubmitAsync(study, Token));
        StudyResult result = await Client.WaitForResultAsync(both[0].Id, Token);

        AssertSameAsInProcess(study, result);
        Assert.Equal((both[0].Id, both[0].Submitted), (both[1].Id, both[1].Submitted));
        Assert.Equal(result.ToJson(), (await Client.SubmitAsync(study, Token)).Result.ToJson());
        StudySummary listed =
            await Client.ListAsync(StudyStatus.Completed, Token).SingleAsync(s => s.Id == result.Id, Token);
        Assert.Equal((study.Name, 5000, result.Best!.Value), (listed.Name, listed.Evaluations, listed.BestValue));
        await Client.DeleteAsync(result.Id, Token);
        Assert.DoesNotContain(await Client.ListAsync(null, Token).ToListAsync(Token), each => each.Id == result.Id);
        Assert.True((await Client.SubmitAsync(study, Token)).Submitted > both[0].Submitted);
    }

    [Theory]
    [InlineData("nothing-here")]
    [InlineData("")]
    [InlineData("../study/a")]
    public async Task Every_call_says_so_where_an_id_is_unknown(string id)
    {
        Func<Task>[] calls =
        [
            () => Client.GetStatusAsync(id, Token),
            () => Client.WatchAsync(id, Token).ToListAsync(Token).AsTask(),
            () => Client.WaitForResultAsync(id, Token),
            () => Client.PauseAsync(id, Token),
            () => Client.ResumeAsync(id, Token),
            () => Client.CancelAsync(id, Token),
            () => Client.DeleteAsync(id, Token),
        ];

        await Assert.AllAsync(
            calls, async call => Assert.Equal(id, (await Assert.ThrowsAsync<StudyNotFoundException>(call)).Id));
    }

    [Fact]
    public async Task A_study_that_cannot_run_on_a_silo_is_refused_with_its_key()
    {
        Study study = Rosenbrock("refused", 100);
        await Client.SubmitAsync(study, "taken", Token);

        Assert.Equal("search.algorithm", (await RefusalAsync(Rosenbrock("refused", 100, "psoo"), "s")).Key);
        Assert.Equal(
            "objective", (await RefusalAsync(study with { Objective = new FunctionObjective(_ => 0) }, "s")).Key);
        Assert.Equal("id", (await RefusalAsync(study, "two words")).Key);
        Assert.Contains("another study", (await RefusalAsync(study with { Seed = 6 }, "taken")).Message);

        Task<StudyException> RefusalAsync(Study bad, string id) =>
            Assert.ThrowsAsync<StudyException>(() => Client.SubmitAsync(bad, id, Token));
    }

    [Fact]
    public async Task A_token_or_a_disposal_ends_the_wait_and_not_the_study()
    {
        ServiceProvider services = new ServiceCollection()
            .AddChaosOptClient(options => options.Gateway = $"127.0.0.1:{FreePort.Next()}, {silo.Gateway}")
            .BuildServiceProvider();
        ChaosOptClient injected = services.GetRequiredService<ChaosOptClient>();
        string id = (await injected.SubmitAsync(Rosenbrock("left", long.MaxValue), Token)).Id;
        using var impatience = new CancellationTokenSource();
        Task cancelled = injected.WaitForResultAsync(id, impatience.Token);
        Task disposed = injected.WaitForResultAsync(id, Token);

        await impatience.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        services.Dispose();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => disposed);
        Assert.Equal(StudyStatus.Running, (await Client.GetStatusAsync(id, Token)).Result.Status);
        await Client.DeleteAsync(id, Token);
    }

    [Fact]
    public void The_public_surface_names_no_type_of_Orleans()
    {
        string[] signatures =
        [
            .. typeof(ChaosOptClient).Assembly.GetExportedTypes()
                .Where(type => type.Namespace?.StartsWith("OrleansCodeGen", StringComparison.Ordinal) != true)
                .SelectMany(type => type.GetMembers())
                .Select(member => member.ToString()!),
        ];

        Assert.Contains(signatures, each => each.Contains("SubmitAsync", StringComparison.Ordinal));
        Assert.DoesNotContain(signatures, each => each.Contains("Orleans", StringComparison.Ordinal));
    }
}
