using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Beliefs;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Rounds;
using ChaosOpt.Space;

namespace ChaosOpt.Tests.Algorithms;

/// <summary>de, fep, cultural and caamm.</summary>
public sealed class EvolutionTests
{
    /// <summary>The ranges lie around the results of independent prototypes of these algorithms.</summary>
    [Theory]
    [InlineData("caamm", "chaotic", "sphere", 30, 3e-4, 2e-3, 450, 650)]
    [InlineData("caamm", "gaussian", "sphere", 30, 1.5e-4, 1e-3, 400, 580)]
    [InlineData("caamm", "chaotic", "griewank", 10, 0.03, 0.2, 90, 160)]
    [InlineData("cultural", null, "sphere", 30, 1e-4, 4e-4, 120, 220)]
    [InlineData("fep", null, "griewank", 10, 0.05, 0.4, 200, 400)]
    public void Without_restarts_a_run_ends_by_the_papers_rule(
        string algorithm, string? variant, string function, int n, double low, double high, int fewest, int most)
    {
        Study study = Benchmark(algorithm, function, n, 1_000_000, ("restart", false), ("variant", variant));
        StudyResult[] runs = Runs(study);

        Assert.All(runs, run => Assert.Equal(StopReason.Converged, run.StopReason));
        Assert.InRange(Median(runs, run => run.Best!.Value), low, high);
        Assert.InRange(Median(runs, run => run.Evaluations / 50.0), fewest, most);
    }

    [Theory]
    [InlineData("sphere", 10, 30_000, 0, 1e-22)]
    [InlineData("rastrigin", 10, 30_000, 1, 9)]
    [InlineData("rastrigin", 50, 50_000, 300, 370)]
    public void Differential_evolution_reaches_the_usual_values(
        string function, int n, int budget, double low, double high) =>
        Assert.InRange(Median(Runs(Benchmark("de", function, n, budget)), run => run.Best!.Value), low, high);

    [Theory]
    [InlineData("de", 1e-30)]
    [InlineData("de", 1e30)]
    [InlineData("caamm", 1e-30)]
    [InlineData("cultural", 1e-30)]
    public void The_scale_of_the_values_neither_hastens_nor_hinders_the_end(string algorithm, double scale)
    {
        Study study = Recorded.Study(algorithm, 1, 40_000, Variable.Real("x", -5, 5), Variable.Real("y", -5, 5));
        var once = new Dictionary<string, object> { ["restart"] = false };
        study = study with { Search = study.Search with { Options = once } };

        StudyResult result = Recorded.Run(study, p => scale * (1 + Math.Pow(p["x"] - 1, 2) + (p["y"] * p["y"]))).Result;

        Assert.Equal(StopReason.Converged, result.StopReason);
        Assert.Equal(1, result.Best!.Variables["x"], 0.02);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(11)]
    public void A_trial_is_made_of_three_distinct_other_members(int size)
    {
        Study study = Recorded.Study("de", 1, 2 * size, Variable.Real("x", -1, 1));
        var options = new Dictionary<string, object> { ["population"] = size, ["weight"] = 1.0 / 1024 };
        for (int seed = 0; seed < 20; seed++)
        {
            Recorded run = Recorded.Run(
                study with { Seed = seed, Search = study.Search with { Options = options } }, p => p["x"]);
            double[] x = [.. run.Calls.Select(call => call.Value)];

            Assert.All(Enumerable.Range(0, size), member =>
            {
                int[] others = [.. Enumerable.Range(0, size).Where(i => i != member)];
                Assert.Contains(
                    x[size + member],
                    from a in others
                    from b in others
                    from c in others
                    where a != b && b != c && a != c
                    select Math.Clamp(x[a] + ((x[b] - x[c]) / 1024), -1, 1));
            });
        }
    }

    [Fact]
    public void With_many_opponents_the_tournament_keeps_the_better_half()
    {
        (var parents, var children) = (new Batch(1, 3), new Batch(1, 3));
        (parents[0], parents[1], parents[2]) = (Fitness.Failed, new Fitness(2), new Fitness(-9, 1));
        (children[0], children[1], children[2]) = (new Fitness(3), new Fitness(4), new Fitness(1));

        (int, int)[] successions =
            [.. new Tournament(3, 1000).Hold(parents, children, new RandomLanes(new RandomStream(1)))];

        Assert.Equal([(0, 0), (2, 2)], successions);
    }

    [Fact]
    public async Task Islands_exchange_at_the_interval_and_start_anew_together()
    {
        Study study = Benchmark("caamm", "sphere", 2, 1_000_000, ("interval", 7));
        var plan = StudyPlan.Create(study with { Search = study.Search with { Islands = 3 } });
        (var coordinator, BeliefSpace beliefs) = (new Coordinator(plan), plan.CreateBeliefSpace()!);
        Island[] islands = [.. Enumerable.Range(0, 3).Select(index => new Island(plan, index))];
        while (coordinator.State.Knowledge is not { Era: 1 })
        {
            IslandReport[] reports = await RoundAsync();

            Assert.All(
                reports, report => Assert.Equal((350, 10), (report.Evaluations, report.Contribution!.Accepted.Count)));
            Assert.InRange(coordinator.State.Round, 1, 30);
        }

        double converged = coordinator.State.Best!.Fitness.Value;

        Assert.InRange(converged, 0, 1e-4);
        Assert.All(
            await RoundAsync(),
            report => Assert.True(report.Contribution!.Accepted[0].Fitness.Value > 100 * converged));

        async Task<IslandReport[]> RoundAsync()
        {
            IslandReport[] reports = await Task.WhenAll(coordinator.PlanRound()
                .Select((order, index) => islands[index].RunAsync(order!, CancellationToken.None).AsTask()));
            coordinator.Merge(reports);
            coordinator.State.Knowledge = beliefs.Update(coordinator.Gather(reports)!);
            return reports;
        }
    }

    private static Study Benchmark(
        string algorithm, string function, int dimension, long budget, params (string Name, object? Value)[] options)
    {
        return new Study
        {
            Seed = 1,
            Objective = new BenchmarkObjective(function) { Dimension = dimension },
            Search = new SearchSettings
            {
                Algorithm = algorithm,
                Islands = 1,
                Options = options.Where(each => each.Value is not null)
                    .ToDictionary(each => each.Name, each => each.Value!),
            },
            Stop = new StopRules { Evaluations = budget },
        };
    }

    private static StudyResult[] Runs(Study study) =>
    [
        .. Enumerable.Range(1, 9).Select(seed =>
            Optimizer.Run(study with { Seed = seed }, new RunOptions { Threads = 1 }, CancellationToken.None)),
    ];

    private static double Median(StudyResult[] runs, Func<StudyResult, double> figure) =>
        runs.Select(figure).Order().ElementAt(runs.Length / 2);
}
