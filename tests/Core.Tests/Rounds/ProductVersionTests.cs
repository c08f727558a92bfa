using ChaosOpt.Rounds;

namespace ChaosOpt.Tests.Rounds;

public sealed class ProductVersionTests
{
    private static readonly string Now = ProductVersion.Current;

    private static readonly StudyResult Computed = Optimizer.Run(new Study
    {
        Seed = 1,
        Objective = new BenchmarkObjective("sphere") { Dimension = 2 },
        Stop = new StopRules { Evaluations = 10 },
    });

    [Fact]
    public void A_result_names_its_version_also_after_a_trip_through_JSON()
    {
        StudyResult taken = ProductVersion.TakeOver(Computed with { Version = "a" }, kept: 10);

        Assert.Equal((Now, null), (Computed.Version, Computed.VersionChanges));
        Assert.Equal([new("a", Now, 10)], StudyResult.FromJson(taken.ToJson()).VersionChanges!);
    }

    [Fact]
    public void Only_a_version_whose_evaluations_are_kept_is_listed()
    {
        StudyResult second = Computed with { Version = "b", VersionChanges = [new("a", "b", 5)] };
        StudyResult undone = Computed with { Version = "b", VersionChanges = [new(Now, "b", 5)] };

        Assert.Equal([new("a", "b", 5), new("b", Now, 6)], ProductVersion.TakeOver(second, 6).VersionChanges!);
        Assert.Equal([new("a", Now, 5)], ProductVersion.TakeOver(second, 5).VersionChanges!);
        Assert.Null(ProductVersion.TakeOver(undone, 5).VersionChanges);
        Assert.Null(ProductVersion.TakeOver(Computed with { Version = "a" }, 0).VersionChanges);
        Assert.Null(ProductVersion.TakeOver(Computed, 10).VersionChanges);
    }
}
