using ChaosOpt.Algorithms;
using static ChaosOpt.Tests.Algorithms.Recorded;

namespace ChaosOpt.Tests.Algorithms;

public sealed class ChaosSearchTests
{
    private static readonly Variable[] Plane = [Variable.Real("x", 0, 1), Variable.Real("y", 0, 1)];

    public static TheoryData<string> Chaotic =>
        [.. AlgorithmCatalogue.All.Where(each => MapOption(each) is not null).Select(each => each.Name)];

    [Fact]
    public void The_first_stage_follows_the_logistic_orbit_across_batches()
    {
        double[] x = [.. Search("chaos", 500, Bowl).Calls.Select(call => call.Point["x"])];

        Assert.Equal(x.SkipLast(1).Select(z => 4 * z * (1 - z)), x.Skip(1));
    }

    [Fact]
    public void Two_stage_search_halves_its_radius_after_each_run_of_failures()
    {
        // On a plateau the first point stays the best.
        double[] x = [.. Search("chaos", 3001, _ => 0).Calls.Select(call => call.Point["x"])];
        double[] reach = [.. x.Skip(1).Chunk(1000).Select(stage => stage.Max(each => Math.Abs(each - x[0])))];

        Assert.InRange(reach[0], 0.49, 1);
        Assert.Equal(0.01, reach[1], 1e-5);
        Assert.Equal(0.005, reach[2], 1e-5);
    }

    [Theory]
    [InlineData("one-stage", StopReason.Evaluations, 1e-9, 1e-3)]
    [InlineData("two-stage", StopReason.Converged, 0, 1e-22)]
    [InlineData("mutative-scale", StopReason.Converged, 0, 1e-22)]
    public void Only_the_narrowing_variants_converge(string variant, StopReason reason, double least, double most)
    {
        StudyResult result = Search("chaos", 100_000, Bowl, ("variant", variant), ("restart", false)).Result;

        Assert.Equal(reason, result.StopReason);
        Assert.InRange(result.Best!.Value, least, most);
    }

    [Theory, MemberData(nameof(Chaotic))]
    public void Each_map_gives_a_search_of_its_own_that_works(string algorithm)
    {
        IReadOnlyList<string> maps = MapOption(AlgorithmCatalogue.Find(algorithm))!.Choices;
        Recorded[] runs = [.. maps.Select(map => Search(algorithm, 5000, Bowl, ("map", map)))];

        Assert.All(runs, run => Assert.InRange(run.Result.Best!.Value, 0, 0.01));

        // Two may coincide: an algorithm that screens, or makes a sine sequence itself, has that map already.
        int different = runs.Select(run => run.Calls.Sum(call => call.Value)).Distinct().Count();
        Assert.InRange(different, maps.Count - 1, maps.Count);
    }

    private static Option? MapOption(Algorithm algorithm) =>
        algorithm.Options.FirstOrDefault(option => option.Name == "map");

    private static double Bowl(Point p) => Math.Pow(p["x"] - 0.31, 2) + Math.Pow(p["y"] - 0.62, 2);

    private static Recorded Search(
        string algorithm, long budget, Func<Point, double> function, params (string, object)[] options)
    {
        Study study = Study(algorithm, 1, budget, Plane);
        return Run(study with { Search = study.Search with { Options = options.ToDictionary() } }, function);
    }
}
