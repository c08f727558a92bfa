using System.Text;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Telemetry;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using ChaosOpt.Text;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests;

public sealed class PlotHistoryTests
{
    private const string Trace = "0af7651916cd43dd8448eb211c80319c";

    [Fact]
    public async Task A_trail_outlives_pauses_the_end_a_cancellation_and_the_silo()
    {
        Study study = Rosenbrock("caamm", 40_000);
        var host = new StudyHostOptions { Threads = 1, CheckpointInterval = TimeSpan.FromMilliseconds(20) };
        using var scratch = new Scratch();
        using var store = new SqliteStore(scratch["silo.db"]);
        await using (EmbeddedSilo first = await EmbeddedSilo.StartAsync(store, host))
        {
            (IStudyGrain whole, IStudyGrain cut) = (first.Grains.Study("whole"), first.Grains.Study("cut"));
            await cut.SubmitAsync(StudyFile.ToJson(Rosenbrock("caamm", 1_000_000_000)));
            await cut.UntilAsync(5000);
            await cut.CancelAsync();
            await whole.SubmitAsync(StudyFile.ToJson(study));
            await whole.UntilAsync(5000);
            await whole.PauseAsync();
            await whole.ResumeAsync();
            await whole.UntilAsync();
        }

        var oracle = new LocalRounds(StudyPlan.Create(study), null);
        while (oracle.Coordinator.Verdict(null) is null)
        {
            await oracle.RunAsync(log: false, Token);
        }

        await using EmbeddedSilo second = await EmbeddedSilo.StartAsync(store, host);
        PlotHistory ended = (await second.Grains.Study("whole").GetPlotHistoryAsync())!.PlotHistory;
        PlotHistoryReply cancelled = (await second.Grains.Study("cut").GetPlotHistoryAsync())!;

        Assert.Equal(Text(oracle.Coordinator.State.PlotHistory), Text(ended));
        Assert.NotEmpty(cancelled.PlotHistory.Beliefs.Points);
        Assert.Contains(cancelled.State.Result!.History[^1], cancelled.PlotHistory.Histories.Select(each => each[^1]));
        Assert.Null(await second.Grains.Study("none").GetPlotHistoryAsync());

        static string Text(PlotHistory plotted) => Encoding.UTF8.GetString(StateJson.Write(plotted));
    }

    [Theory]
    [InlineData("http://127.0.0.1:18888/", $"http://127.0.0.1:18888/traces/detail/{Trace}")]
    [InlineData("https://example.com/explore?id={traceId}", $"https://example.com/explore?id={Trace}")]
    public void A_link_names_the_trace(string setting, string link)
    {
        Assert.Equal(link, TraceLink.Parse(setting).For($"00-{Trace}-b7ad6b7169203331-01"));
        Assert.Null(TraceLink.Parse(setting).For(null));
    }

    [Theory]
    [InlineData("javascript:alert('{traceId}')")]
    [InlineData("localhost:18888")]
    [InlineData("/traces/{traceId}")]
    [InlineData("https://ann:secret@example.com")]
    [InlineData("http://127.0.0.1:18888/login?t=secret")]
    public void A_link_is_a_plain_web_address(string setting) => Assert.DoesNotContain(
        "secret", Assert.Throws<StudyException>(() => TraceLink.Parse(setting)).Message, StringComparison.Ordinal);
}
