using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ChaosOpt.Algorithms;
using ChaosOpt.Beliefs;
using ChaosOpt.Rounds;
using ChaosOpt.Space;
using ChaosOpt.Tests.Trials;
using ChaosOpt.Text;
using ChaosOpt.Trials;

namespace ChaosOpt.Tests.Algorithms;

/// <summary>What every algorithm of the catalogue owes its island: exact checkpoints, and a use for migrants.</summary>
public sealed class IslandConformanceTests
{
    private static readonly string[] Objectives =
    [
        "sum(i, 1, 5, x[i]^2 - 10*cos(2*pi*x[i]))",
        "if(x[1] < 0, 0/0, if(x[2] > 4, 1/0, floor(sum(i, 1, 5, (x[i] - 1)^2))))",
    ];

    public static TheoryData<string, int> All => Recorded.Searches();

    public static TheoryData<string> Names => [.. AlgorithmCatalogue.All.Select(each => each.Name)];

    [Theory, MemberData(nameof(All))]
    public async Task Islands_that_are_restored_before_every_round_go_on_bit_for_bit(string algorithm, int islands)
    {
        foreach (string formula in Objectives)
        {
            StudyPlan plan = Plan(algorithm, islands, formula, Affordable(algorithm, 20_000));
            StudyResult unbroken = await new LocalRun(plan).RunAsync(CancellationToken.None);
            StudyResult restored = await RunFromCheckpointsAsync(plan, unbroken.Id);

            Assert.Equal(Recorded.Timeless(unbroken), Recorded.Timeless(restored));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_default_solver_is_restored_exactly_with_constraints_and_whole_numbers(bool fit)
    {
        string[] constraints = ["a + k == 5", "a*n <= 7"];
        var data = FitData.FromColumns(("x", [1, 2, 3, 4, 5]), ("y", [0.1, 0.3, 1, 1.5, 1.8]));
        Variable[] variables =
        [
            Variable.Real("a", 0, 9), Variable.Real("k", 0.01, 9) with { Scale = Scale.Log }, Variable.Whole("n", 1, 9),
        ];
        StudyPlan plan = StudyPlan.Create(Recorded.Study("auto", 2, 10_000, variables) with
        {
            Objective = fit
                ? new FitObjective("y ~ a*x^n/(k^n + x^n)", data) { Constraints = constraints[1..] }
                : new FormulaObjective("n*sqrt(a - 1)*k") { Constraints = constraints, Goal = Goal.Maximize },
        });

        StudyResult unbroken = await new LocalRun(plan).RunAsync(CancellationToken.None);

        Assert.Equal(Recorded.Timeless(unbroken), Recorded.Timeless(await RunFromCheckpointsAsync(plan, unbroken.Id)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_fit_that_is_searched_on_samples_is_restored_exactly(int islands)
    {
        StudyPlan plan = StudyPlan.Create(Fits.ModelFits.NarrowPeak.Study(6000, seed: 1) with
        {
            Search = new SearchSettings { Islands = islands },
        });

        StudyResult unbroken = await new LocalRun(plan).RunAsync(CancellationToken.None);

        Assert.Equal(Recorded.Timeless(unbroken), Recorded.Timeless(await RunFromCheckpointsAsync(plan, unbroken.Id)));
    }

    [Theory]
    [InlineData("gp", 3, true, 60)]
    [InlineData("auto", 4, false, 230)]
    [InlineData("auto", 1, false, 300)]
    public async Task Models_are_restored_exactly_with_workers(string algorithm, int window, bool noisy, int budget)
    {
        Study study = WorkerStudies.With(WorkerStudies.Smooth(algorithm, budget), window);
        study = study with { Objective = new ExternalObjective { Noisy = noisy } };

        StudyResult unbroken = await Optimizer.RunAsync(
            study, Simulate, 1, cancellationToken: TestContext.Current.CancellationToken);
        StudyResult restored = await RunFromCheckpointsAsync(StudyPlan.Create(study), unbroken.Id, new Worker());

        Assert.Equal(Recorded.Timeless(unbroken), Recorded.Timeless(restored));
    }

    [Fact]
    public async Task A_study_with_only_a_time_plans_whole_runs_however_long_it_has_gone_on()
    {
        Study study = Plan("shade", 1, "sum(i, 1, 5, x[i]^2)", 1).Study;
        StudyPlan plan = StudyPlan.Create(study with { Stop = new StopRules { Time = TimeSpan.FromDays(1) } });
        JsonNode saved = JsonNode.Parse(new Island(plan, 0).Save())!;
        saved["Used"] = 2 * plan.Horizon;
        var island = new Island(plan, 0, saved: Encoding.UTF8.GetBytes(saved.ToJsonString()));

        var order = new IslandOrder { Round = 1, Quota = 20_000, Limit = long.MaxValue, StudyBest = Fitness.Failed };
        IslandReport report = await island.RunAsync(order, CancellationToken.None);

        Assert.InRange(report.Best!.Fitness.Value, 0, 1e-8);
    }

    [Theory, MemberData(nameof(Names))]
    public async Task A_migrant_changes_the_points_that_follow(string algorithm)
    {
        StudyPlan plan = Plan(algorithm, 2, "sum(i, 1, 5, abs(x[i] - 1)) - if(x[1] == 2, 2, 0)", 100_000);

        // It lies where no search would get to alone.
        var migrant = new Candidate([2, 1, 1, 1, 1], new Fitness(-1), []);

        double[] alone = await SecondRoundAsync(null);
        double[] helped = await SecondRoundAsync(migrant);

        // Uniform sampling is the one algorithm that is defined by ignoring what is known.
        Assert.Equal(algorithm == "random", alone.SequenceEqual(helped));

        async Task<double[]> SecondRoundAsync(Candidate? arrival)
        {
            var island = new Island(plan, 0);
            var order = new IslandOrder { Round = 1, Quota = 60, Limit = 50_000, StudyBest = Fitness.Failed };
            await island.RunAsync(order, CancellationToken.None);
            order = order with { Round = 2, Quota = Affordable(algorithm, 5000), Migrant = arrival, Log = true };
            return (await island.RunAsync(order, CancellationToken.None)).Log!;
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void Every_option_takes_its_default_and_refuses_nonsense(string name)
    {
        Algorithm algorithm = AlgorithmCatalogue.Find(name);
        foreach (Option option in algorithm.Options)
        {
            StudyException refusal = Assert.Throws<StudyException>(() => Bind(option.Name, "nonsense"));
            Assert.Equal($"search.options.{option.Name}", refusal.Key);
            Assert.Throws<StudyException>(() => Bind(option.Name, double.NaN));
            if (option.Default is not null)
            {
                Assert.Equal(algorithm.Bind(new Dictionary<string, object>()), Bind(option.Name, option.Default));
            }
        }

        AlgorithmOptions Bind(string key, object value) =>
            algorithm.Bind(new Dictionary<string, object> { [key] = value });
    }

    /// <summary>A search that fits a model for each point needs far fewer of them, and takes far longer.</summary>
    private static long Affordable(string algorithm, long evaluations) =>
        AlgorithmCatalogue.Find(algorithm).Bind(new Dictionary<string, object>()).Work(5) > 50_000
            ? evaluations / 10
            : evaluations;

    private static StudyPlan Plan(string algorithm, int islands, string formula, long budget) => StudyPlan.Create(
        Recorded.Study(algorithm, islands, budget, Variable.Real("x", -5, 5) with { Size = 5 }) with
        {
            Objective = new FormulaObjective(formula),
        });

    private static async Task<StudyResult> RunFromCheckpointsAsync(
        StudyPlan plan, string id, IAnswerSource? answers = null)
    {
        var coordinator = new Coordinator(plan);
        byte[]?[] saved = new byte[plan.Islands][];
        byte[]? savedBeliefs = null;
        while (true)
        {
            var reports = new List<IslandReport?>();
            foreach ((int index, IslandOrder? order) in coordinator.PlanRound().Index())
            {
                var island = new Island(plan, index, saved[index], answers);
                reports.Add(order is null ? null : await island.RunAsync(order, CancellationToken.None));
                AssertNoNaN(saved[index] = island.Save());
            }

            coordinator.Merge([.. reports]);
            if (coordinator.Gather(reports) is { } update)
            {
                BeliefSpace beliefs = plan.CreateBeliefSpace(savedBeliefs)!;
                coordinator.State.Knowledge = beliefs.Update(update);
                AssertNoNaN(savedBeliefs = beliefs.Save());
            }

            coordinator = new Coordinator(plan, StateJson.Read<CoordinatorState>(StateJson.Write(coordinator.State)));
            if (coordinator.Verdict(null) is { } reason)
            {
                return coordinator.ToResult(id, reason, TimeSpan.Zero);
            }
        }
    }

    private static void AssertNoNaN(byte[] state)
    {
        var reader = new Utf8JsonReader(state);
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.String && reader.ValueTextEquals("NaN"))
            {
                Assert.Fail($"A state holds NaN: {Encoding.UTF8.GetString(state)}");
            }
        }
    }

    private static Answer Simulate(Point p) => p["n"] > 6 ? Answer.Failed("No mesh.")
        : new Answer(Math.Abs(p["n"] - 5) + Math.Sin(3 * p["m"]), 2.5 - p["m"]);

    /// <summary>Answers every trial as soon as it is offered.</summary>
    private sealed class Worker : IAnswerSource
    {
        private readonly TrialRegistry registry = new("test");

        public Task<TrialReply> AskAsync(TrialRequest request, CancellationToken cancellation)
        {
            _ = registry.Post(request);
            foreach (Trial trial in registry.Take(int.MaxValue, _ => true))
            {
                var id = TrialId.Parse(trial.Id);
                registry.Add(new JournalEntry(id.Key, id.Round, Simulate(trial.Point)));
            }

            return Task.FromResult(registry.Look(request));
        }
    }
}
