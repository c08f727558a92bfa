using ChaosOpt.Experiments;
using ChaosOpt.Files;
using ChaosOpt.Rounds;

namespace ChaosOpt.Tests.Experiments;

public sealed class ExperimentFileTests : IDisposable
{
    private const string Plain = """
        algorithms = ["de", "pso"]
        problems = ["bbob-f1", "bbob-f2"]
        dimensions = [3]
        instances = [1, 2]
        seeds = [1, 2, 3]
        budget = 300
        """;

    private const string Line = """
        seed = 99
        [objective]
        fit = "y ~ a*x + b"
        data = "rows.csv"
        [variables]
        a = [-5, 5]
        b = [-5, 5]
        [search]
        algorithm = "pso"
        options = { particles = 7 }
        [stop]
        evaluations = 700
        time = "1ms"
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("chaosopt-experiment-");

    public ExperimentFileTests()
    {
        folder.CreateSubdirectory("fits");
        Write("fits/line.toml", Line);
        Write("fits/rows.csv", "x,y\n1,3\n2,5\n3,7.3\n");
        Write("hill.toml", """
            objective = { formula = "5 - sum(i, 1, 4, x[i]^2)", goal = "max" }
            variables.x = { min = -3, max = 4, size = 4 }
            """);
        Write("external.toml", "[objective]\nexternal = true\n[variables]\nx = [0, 1]");
        Write("broken.toml", "[variables]\nx = [0, 1]\n[objective]\nformula = 'x + z'");
    }

    [Theory]
    [InlineData("""
        algorithm = ['DE', 'pso']
        suite = 'bbob'
        functions = '1-2'
        dim = 3
        instances = 2
        runs = 3
        evaluations = 3e2
        """)]
    [InlineData("""
        [experiment]
        Algorithms = [{ name = "de" }, { algorithm = "pso" }]
        seeds = "1..3"
        budget-per-dimension = 100
        [[problem]]
        benchmark = ["bbob-f01", "bbob_f2"]
        dimension = 3
        instances = "1, 2"
        """)]
    [InlineData("""
        {"algorithms": {"de": {}, "pso": {}}, "problems": {"name": "bbob", "functions": [1, 2]}, "dimensions": 3,
         "instances": ["1-2"], "seeds": "3", "budget": {"perVariable": 100}, "precision": null}
        """)]
    public void Other_spellings_give_the_same_experiment(string text) => Assert.Equal(Json(Plain), Json(text));

    [Theory]
    [InlineData("'1,000 × D'", 4000)]
    [InlineData("'1e3*d'", 4000)]
    [InlineData("'2.5e2 * D'", 1000)]
    [InlineData("'D * 25'", 100)]
    [InlineData("'10D'", 40)]
    [InlineData("'10 per variable'", 40)]
    [InlineData("'1_000'", 1000)]
    [InlineData("{ evaluations = 77 }", 77)]
    public void A_budget_is_fixed_or_for_each_variable(string budget, long evaluations)
    {
        Experiment experiment = Load($"algorithms = 'de'\nproblems = 'sphere'\ndimension = 4\nbudget = {budget}");

        Assert.Equal(evaluations, new RunList(experiment).Plan(0).Plan.Budget);
    }

    [Fact]
    public void Runs_go_by_problem_instance_seed_and_algorithm_and_keys_hold_where_they_suit()
    {
        Experiment experiment = Load("""
            algorithms = [{ name = "chaos", map = ["uniform", "sine"] }]
            problems = ["bbob-f7", "six-hump-camel", "hill.toml"]
            dimensions = [3, 5]
            instances = [4, 9]
            shift = 7
            seed = 11
            """);
        string[] problems =
            ["bbob-f7 3 4", "bbob-f7 3 9", "bbob-f7 5 4", "bbob-f7 5 9", "six-hump-camel 2 7", "hill 4 "];

        Assert.Equal(
            problems.SelectMany(each => new[] { $"{each} 11 chaos map=uniform", $"{each} 11 chaos map=sine" }),
            Enumerable.Range(0, experiment.Runs)
                .Select(run => new RunList(experiment).Plan(run).Blank)
                .Select(run => $"{run.Problem} {run.Dimension} {run.Instance} {run.Seed} {run.Algorithm}"));
    }

    [Fact]
    public void Padding_is_no_part_of_a_label_so_a_silo_reads_the_same_experiment()
    {
        Experiment experiment = ExperimentFile.Load(Write(" e .toml", """
            algorithms.' fast ' = { name = 'de' }
            benchmarks.' near ' = { benchmark = 'sphere', dimension = 2 }
            [problems.study]
            name = ' hill '
            objective.formula = 'x'
            variables.x = [0, 1]
            """));
        string json = ExperimentFile.ToJson(experiment);

        Assert.Equal(("e", "fast"), (experiment.Name, experiment.Algorithms[0].Label));
        Assert.Equal(["hill", "near"], experiment.Problems.Select(problem => problem.Label));
        Assert.Equal(json, ExperimentFile.ToJson(ExperimentFile.Parse(json)));
    }

    [Fact]
    public void The_text_for_a_silo_holds_the_data_and_names_no_file()
    {
        const string Text = """
            algorithms = ["de", { name = "pso", label = "few", islands = 2, topology = "star", particles = 9 }]
            problems = [{ study = "fits/line.toml", optimum = 0.015 }, { name = "step", shifts = 2, bounds = [-1, 3] }]
            dimensions = 2
            precision = 1e-3
            """;
        List<string> inputs = [];
        string json = ExperimentFile.ToJson(ExperimentFile.Load(Document.Load(Write("e.toml", Text)), inputs));
        Write("fits/rows.csv", "x,y\n1,3\n2,5\n3,7.4\n");

        Assert.Equal(["e.toml", "line.toml", "rows.csv"], inputs.Select(Path.GetFileName));
        Assert.Equal(json, ExperimentFile.ToJson(ExperimentFile.Parse(json)));
        Assert.NotEqual(json, Json(Text));
        Assert.DoesNotMatch(@"\.csv|\.toml|""time""|""seed""", json);
        Assert.Contains("loaded from a file", Assert.Throws<StudyException>(() => ExperimentFile.Parse(Text)).Message);
    }

    [Theory]
    [InlineData("benchmark = 'bbob-f8', instance = 3", "",
        "[objective]\nbenchmark = 'bbob-f8'\ndimension = 4\ninstance = 3")]
    [InlineData("benchmark = 'ackley', shift = 2", "", "[objective]\nbenchmark = 'ackley'\ndimension = 4\nshift = 2")]
    [InlineData("study = 'fits/line.toml'", "fits/line.toml", "")]
    public async Task A_run_is_the_run_of_its_study_and_seed(string problem, string file, string text)
    {
        Experiment experiment = Load($$"""
            algorithms = ["auto", { name = "caamm", islands = 3 }]
            problems = [{ {{problem}} }]
            dimensions = 4
            seeds = [5, 6]
            budget = 3000
            early_stop = false
            """);
        Study study = file == "" ? StudyFile.Parse(text) : StudyFile.Load(Path.Combine(folder.FullName, file));
        SearchSettings[] searches = [new(), new() { Algorithm = "caamm", Islands = 3 }];

        for (int run = 0; run < 4; run++)
        {
            var stop = new StopRules { Evaluations = 3000 };
            Study alone = study with { Seed = 5 + (run / 2), Search = searches[run % 2], Stop = stop };
            StudyResult expected = await new LocalRun(StudyPlan.Create(alone)).RunAsync(CancellationToken.None);
            RunRecord record = await RunAsync(experiment, run);
            Assert.Equal((expected.Best!.Value, expected.Evaluations), (record.Value!.Value, record.Evaluations));
        }
    }

    [Theory]
    [InlineData("", 1e-8)]
    [InlineData("precision = 0.01", 0.01)]
    [InlineData("precision = 1e-13", 1e-13)]
    public async Task An_early_stop_changes_no_count_of_evaluations_to_a_target(string precision, double error)
    {
        string text = $"algorithms = 'de'\nproblems = [{{ study = 'hill.toml', optimum = 5 }}]\n{precision}\n";

        RunRecord early = await RunAsync(Load(text), 0), full = await RunAsync(Load(text + "early_stop = false"), 0);

        Assert.Equal(ErrorTargets.Count, early.EvaluationsToTargets.Count);
        Assert.Equal(full.EvaluationsToTargets, early.EvaluationsToTargets);
        Assert.Equal(full.EvaluationsToSuccess, early.EvaluationsToSuccess);
        Assert.Equal(error.CompareTo(1e-8), early.EvaluationsToTargets[^1].CompareTo(early.EvaluationsToSuccess));
        long last = Math.Max(early.EvaluationsToSuccess!.Value, early.EvaluationsToTargets[^1]);
        Assert.InRange(early.Evaluations, last, last * 9 / 8);
        Assert.Equal(40_000, full.Evaluations);
    }

    [Theory]
    [InlineData("seeds = [1, 2, 3]", "sedes = 3", "e.toml:5: sedes: Unknown key. Did you mean 'seeds'?")]
    [InlineData("seeds = [1, 2, 3]", "seeds = [1, '1-2']", "e.toml:5: seeds[2]: 1 is listed twice.")]
    [InlineData("seeds = [1, 2, 3]", "seeds = 0", "e.toml:5: seeds: Expected a count of 1 or more")]
    [InlineData("seeds = [1, 2, 3]", "seeds = [-1]", "e.toml:5: seeds[1]: Expected 0 or more, but found -1.")]
    [InlineData("seeds = [1, 2, 3]", "seeds = 1e15", "e.toml:5: seeds: These alone exceed the limit of 250,000 runs.")]
    [InlineData("seeds = [1, 2, 3]", "seeds = 40000", "e.toml:5: seeds: There would be 320,000 runs")]
    [InlineData("budget = 300", "budget = 1\nevaluations = 2", "e.toml:7: evaluations: This says the same as 'budget'")]
    [InlineData("budget = 300", "budget = '3 apples'", "e.toml:6: budget: Expected a number of evaluations")]
    [InlineData("budget = 300", "budget = '1.000 * D'", "e.toml:6: budget: Expected a number of evaluations")]
    [InlineData("seeds = [1, 2, 3]", "seeds = '1,000'", "Write thousands with no comma")]
    [InlineData("[\"de\", \"pso\"]", "{ ' ' = { name = 'de' } }", "e.toml:1: algorithms. : A label has 1 to 200")]
    [InlineData("budget = 300", "budget = 0", "e.toml:6: budget: Expected 1 to 1e12")]
    [InlineData("budget = 300", "islands = 2", "e.toml:6: islands: This key belongs in an algorithm's table.")]
    [InlineData("budget = 300", "target = 1e-8", "The error that counts as success is 'precision'.")]
    [InlineData("budget = 300", "shift = 2", "e.toml:6: shift: No problem takes these.")]
    [InlineData("budget = 300", "bounds = [2, 1]", "e.toml:6: bounds: The lower bound")]
    [InlineData("budget = 300", "[objective]", "e.toml:6: objective: This is a study, not an experiment.")]
    [InlineData("[3]", "[3, 1]", "e.toml:3: dimensions: 'bbob-f1' takes a dimension from 2 to 640, not 1.")]
    [InlineData("[3]", "'2-2500'", "e.toml:2: problems[1]: There are more problems than the limit")]
    [InlineData("dimensions = [3]", "", "e.toml:2: problems[1]: 'bbob-f1' needs dimensions")]
    [InlineData("\"pso\"", "'cmaes'", "e.toml:1: algorithms[2]: There is no algorithm 'cmaes'. Did you mean 'cma-es'?")]
    [InlineData("\"pso\"", "'de'", "e.toml:1: algorithms[2]: 'de' is listed twice.")]
    [InlineData("\"pso\"", "{ name = 'pso', particle = 3 }",
        "algorithms[2].particle: Unknown key. Did you mean 'particles'?")]
    [InlineData("\"pso\"", "{ name = 'pso', particles = [30, 2.000] }", "particles[2]: The point in 2.000 may")]
    [InlineData("\"pso\"", "{ name = 'pso', seeds = 3 }", "algorithms[2].seeds: This key belongs at the top level")]
    [InlineData("\"pso\"", "{ name = 'chaos', options.map = ['sine', 'x'] }",
        "algorithms[2].options.map[2]: It must be")]
    [InlineData("\"pso\"", "{ name = 'pso', particles = 1e5, islands = 9999 }",
        "It cannot run on 'bbob-f1' in dimension 3.")]
    [InlineData("\"bbob-f2\"", "'rastrigen'", "e.toml:2: problems[2]: There is no benchmark 'rastrigen'. Did you mean")]
    [InlineData("\"bbob-f2\"", "'bbob'", "e.toml:2: problems[2]: 'bbob-f1' in dimension 3 is listed twice.")]
    [InlineData("\"bbob-f2\"", "{ name = 'schaffer', dimension = 3 }",
        "problems[2].dimension: 'schaffer' has 2 variables")]
    [InlineData("\"bbob-f2\"", "{ name = 'sphere', instance = 3 }", "problems[2].instance: Only BBOB functions")]
    [InlineData("\"bbob-f2\"", "{ study = 'hill.toml', dim = 3 }", "problems[2].dim: This key goes with a benchmark.")]
    [InlineData("\"bbob-f2\"", "'hil.toml'", "There is no such file. Did you mean 'hill.toml'?")]
    [InlineData("\"bbob-f2\"", "'external.toml'", "e.toml:2: problems[2]: The study 'external' needs workers")]
    [InlineData("\"bbob-f2\"", "'broken.toml'", "broken.toml:4: objective.formula: ")]
    [InlineData("\"bbob-f2\"", "{ study.objective.formula = '1' }", "e.toml:2: problems[2].study.variables: ")]
    public void A_mistake_is_refused_with_its_line_and_cause(string good, string bad, string message) =>
        Assert.Contains(message, Assert.Throws<StudyException>(() => Load(Plain.Replace(good, bad))).Message);

    public void Dispose() => folder.Delete(recursive: true);

    private static Task<RunRecord> RunAsync(Experiment experiment, int run) => ExperimentRun.RunAsync(
        new RunList(ExperimentFile.Parse(ExperimentFile.ToJson(experiment))), run, new(), CancellationToken.None);

    private string Json(string text) => ExperimentFile.ToJson(Load(text));

    private Experiment Load(string text) => ExperimentFile.Load(Write("e.toml", text));

    private string Write(string name, string text)
    {
        string path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }
}
