namespace ChaosOpt.Tests.Algorithms;

/// <summary>The default solver where workers' constraints, failures, repeats and known results meet.</summary>
public sealed class PortfolioWorkerTests
{
    private static readonly string[] Members = ["descent", "sweep", "hop", "small_cma", "large_cma", "shade", "finish"];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 16)];

    [Theory, MemberData(nameof(Seeds))]
    public async Task Any_mixture_spends_its_budget_and_gives_one_result(int seed)
    {
        Study study = Draw(seed);
        int calls = 0;
        Task<StudyResult> RunAsync(int parallelism) => Optimizer.RunAsync(
            study,
            p =>
            {
                Interlocked.Increment(ref calls);
                return Simulate(p);
            },
            parallelism,
            cancellationToken: TestContext.Current.CancellationToken);

        StudyResult result = await RunAsync(1);

        Assert.Equal((StudyStatus.Completed, calls), (result.Status, result.Evaluations));
        Assert.True(result.Evaluations == 300 || result.StopReason == StopReason.Exhausted);
        Assert.Equal(Simulate(result.Best!.Variables).Value, result.Best.Value);
        Assert.Equal(Recorded.Timeless(result), Recorded.Timeless(await RunAsync(3)));
    }

    private static Answer Simulate(Point p) => p["x"] > 7 ? Answer.Failed("Too long.")
        : new Answer(Math.Pow(p["x"] - 3, 2) + Math.Pow(p["n"] - 4, 2), p["x"] + p["n"] - 6, p["n"] < 2 ? 1 : 0);

    private static Study Draw(int seed)
    {
        var random = new Random(seed);
        bool Toss() => random.Next(2) == 0;
        Variable x = Toss() ? Variable.Real("x", 1, 9) : Variable.Whole("x", 1, 9);
        int kept = random.Next(Members.Length - 1);
        return new Study
        {
            Seed = seed,
            Objective = new ExternalObjective
            {
                Noisy = Toss(),
                Goal = Toss() ? Goal.Maximize : Goal.Minimize,
                Constraints = Toss() ? ["x >= n - 2"] : [],
            },
            Variables = [x with { Scale = Toss() ? Scale.Log : Scale.Linear }, Variable.Whole("n", 1, 6)],
            Search = new SearchSettings
            {
                Islands = Toss() ? 1 : 3,
                Known = Toss() ? KnownResults.FromRows(["x", "n", "value"], [[2, 3, 2], [2, 2, 5]]) : null,
                Options = Members.Index()
                    .ToDictionary(each => each.Item, each => (object)(each.Index == kept || Toss())),
            },
            Stop = new StopRules { Evaluations = 300 },
        };
    }
}
