using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests;

public sealed class FitTests : IAsyncDisposable
{
    private readonly ServedStore served = new();
    private readonly Scratch scratch = new();

    [Fact]
    public void A_long_text_is_written_and_hashed_in_pieces_as_if_it_were_whole()
    {
        var data = FitData.FromColumns(("y", Enumerable.Range(0, 99_999).Select(n => n / 7.0)));
        string[] choices = [.. Enumerable.Range(0, 999).Select(n => $"é€{n}€€")];
        var study = new Study
        {
            Objective = new FitObjective("y ~ a", data),
            Variables = [Variable.Real("a", 0, 1), Variable.Choice("c", [.. choices])],
        };

        string text = StudyFile.ToJson(study);

        Assert.Equal(StudyFile.Hash(study), Rounds.StudyId.Hash(text));
        Assert.Equal(text, StudyFile.ToJson(StudyFile.Parse(text)));
    }

    [Fact]
    public async Task An_interrupted_fit_resumes_unless_its_data_were_edited()
    {
        const string Rows = "x,y\n1,2\n2,4\n3,5\n4,4\n5,5\n";
        var options = new EmbeddedRunOptions { Store = scratch["store"] };
        await using (EmbeddedRun first =
            await EmbeddedRun.StartAsync(StudyPlan.Create(await FromFileAsync(Rows)), options))
        {
            StudyResult paused = await first.WaitAsync(null, new CancellationToken(canceled: true));
            Assert.Equal((StudyStatus.Paused, 5), (paused.Status, paused.Fit!.RowsUsed));
        }

        foreach (string rows in new[] { Rows + "6,7\n", Rows })
        {
            Study study = await FromFileAsync(rows);
            await using EmbeddedRun run = await EmbeddedRun.StartAsync(StudyPlan.Create(study), options);
            Assert.Equal(rows == Rows, run.ResumedFrom is not null);
            AssertSameAsInProcess(study, await run.WaitAsync(null, Token));
        }
    }

    [Fact]
    public async Task A_silo_refuses_a_file_and_data_that_it_has_no_room_for()
    {
        await served.StartAsync(new StudyHostOptions { Threads = 1, MaxMemory = 1_000_000 });
        await File.WriteAllTextAsync(scratch["rows.csv"], "x,y\n1,2\n2,3\n", Token);
        string text = $"variables.a = [0, 1]\n[objective]\nfit = 'y ~ a*x'\ndata = '{scratch["rows.csv"]}'";
        IEnumerable<double> many = Enumerable.Repeat(1.0, 50_000);

        Refusal? named = (await served.Grains.Study("s").SubmitAsync(text)).Refusal;
        StudyException large = await Assert.ThrowsAsync<StudyException>(
            () => served.Client.SubmitAsync(Line(FitData.FromColumns(("x", many), ("y", many)), 10), "s", Token));

        Assert.Contains("loaded from a file", named?.Cause);
        Assert.StartsWith("objective.data: The data would need about 5 MB", large.Message);
        Assert.Empty(served.Records());
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(2, 3)]
    [InlineData(5, 2)]
    public async Task A_fit_that_shares_its_rows_over_the_pool_converges_as_in_process(int threads, int islands)
    {
        await served.StartAsync(new StudyHostOptions { Threads = threads });
        double[] x = [.. Enumerable.Range(0, 20_000).Select(row => row / 2000.0)];
        var data = FitData.FromColumns(("x", x), ("y", x.Select(t => Math.Exp(-t) + (0.1 * Math.Sin(1e6 * t * t)))));
        var study = new Study
        {
            Seed = 1,
            Objective = new FitObjective("y ~ a*exp(-b*b*x)", data),
            Variables = [Variable.Real("a", 0, 9), Variable.Real("b", -3, 3) with { Start = [-2] }],
            Search = new SearchSettings { Islands = islands },
        };

        await served.Client.SubmitAsync(study, "s", Token);
        StudyResult result = await served.Grains.Study("s").UntilAsync();

        Assert.Equal(StopReason.Converged, result.StopReason);
        Assert.Equal(-1, result.Best!.Variables.Slots[1], 0.05);
        AssertSameAsInProcess(study, result);
    }

    public async ValueTask DisposeAsync()
    {
        await served.DisposeAsync();
        scratch.Dispose();
    }

    private static Study Line(FitData data, long budget) => Rosenbrock("de", budget) with
    {
        Objective = new FitObjective("y ~ a + b*x", data),
        Variables = [Variable.Real("a", -10, 10), Variable.Real("b", -10, 10)],
    };

    private async Task<Study> FromFileAsync(string rows)
    {
        await File.WriteAllTextAsync(scratch["rows.csv"], rows, Token);
        return Line(FitData.FromFile(scratch["rows.csv"]), 600_000);
    }
}
