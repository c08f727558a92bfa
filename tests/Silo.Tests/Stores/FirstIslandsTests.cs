using System.IO.Compression;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests.Stores;

/// <summary>
/// The archive holds a run of version 0.1.0's command, interrupted on the four islands that it chose.
/// </summary>
public sealed class FirstIslandsTests
{
    [Fact]
    public async Task A_study_keeps_its_islands_where_the_default_has_grown()
    {
        using var scratch = new Scratch();
        await using Stream archive = typeof(KeptStore).Assembly.GetManifestResourceStream("0.1.0-islands.zip")!;
        await ZipFile.ExtractToDirectoryAsync(archive, scratch.Root, Token);
        var plan = StudyPlan.Create(StudyFile.Load(scratch["islands.toml"]));

        await using EmbeddedRun run = await EmbeddedRun.StartAsync(plan, new() { Store = scratch["store"] });
        StudyResult result = await run.WaitAsync(null, Token);

        Assert.Equal((6, 27_362), (plan.Islands, run.ResumedFrom!.Evaluations));
        Assert.Equal((StudyStatus.Completed, 4, 120_000), (result.Status, result.Islands, result.Evaluations));
    }
}
