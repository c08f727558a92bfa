using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;

namespace ChaosOpt.Site.Tests.Open;

/// <summary>What the site of <c>run --open</c> can do to the run, and what becomes of studies sent there.</summary>
public sealed class GuestTests : IDisposable
{
    private const string Variables = "\n[variables]\nx = [-1, 1]\n";
    private const string Quick = $"[objective]\nformula = \"x^2\"{Variables}[stop]\nevaluations = 200";
    private const string External = $"[objective]\nexternal = true{Variables}[stop]\nevaluations = 5";

    private readonly Workspace workspace = new();

    private EmbeddedRunOptions Plain => new() { Store = workspace.PathOf("store"), Threads = 1 };

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Later_runs_start_anew_and_keep_the_other_studies()
    {
        Study own = StudyFile.Parse(Quick) with { Seed = 1 };
        string log = workspace.PathOf("log.csv"), finished, waiting;
        StudyResult before;
        await using (EmbeddedRun run =
            await EmbeddedRun.StartAsync(StudyPlan.Create(own), Plain with { HttpPort = 0, Log = log }))
        {
            using var api = new ApiClient(run.Page!);
            await run.WaitAsync(null, CancellationToken.None);
            Assert.Null(run.GuestFolder);
            (finished, waiting) = (await api.SubmitAsync(Quick, "?evaluations=50"), await api.SubmitAsync(External));
            before = await api.ResultAsync(finished);
        }

        Assert.Equal(1 + 200, File.ReadLines(log).Count());
        await using (EmbeddedRun run = await EmbeddedRun.StartAsync(StudyPlan.Create(own), Plain))
        {
            Assert.Null(run.ResumedFrom);
            Assert.Null(run.Page);
        }

        await using (EmbeddedRun run =
            await EmbeddedRun.StartAsync(StudyPlan.Create(own), Plain with { HttpPort = 0, Fresh = true }))
        {
            using var api = new ApiClient(run.Page!);
            Assert.Null(run.ResumedFrom);
            Assert.Equal(before.ToJson(), (await api.ResultAsync(finished)).ToJson());
            Assert.Equal("running", (string?)(await api.GetAsync(waiting)).Expect(200)["status"]);
            Assert.Equal(3, (await api.GetAsync(ApiClient.Studies)).Expect(200)["studies"]!.AsArray().Count);
        }
    }

    [Fact]
    public async Task A_deleted_study_ends_the_run_and_no_other_gets_its_id()
    {
        Study own = StudyFile.Parse(External) with { Objective = new CommandObjective(["./simulator"]) };
        await using EmbeddedRun run = await EmbeddedRun.StartAsync(StudyPlan.Create(own), Plain with { HttpPort = 0 });
        using var api = new ApiClient(run.Page!);

        (await api.DeleteAsync(run.Id)).Expect(204);

        (await api.PostAsync($"{ApiClient.Studies}?id={run.Id}", External)).ExpectProblem(409, "id");
        Assert.Equal(StudyStatus.Cancelled, (await run.WaitAsync(null, CancellationToken.None)).Status);
        (await api.GetAsync(run.Id, ("Origin", "http://other.example"))).ExpectProblem(403, "Origin");
        (await api.GetAsync("/orleans/DashboardCounters")).Expect(200);
        Assert.Equal(0, (int)(await api.GetAsync("/orleans/Reminders")).Expect(200)["count"]!);
    }
}
