using System.Collections.Concurrent;
using ChaosOpt.Algorithms;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;
using CsCheck;

namespace ChaosOpt.Tests.Known;

public sealed class KnownResultsTests : IDisposable
{
    private const string Mixed = """
        seed = 1
        objective.external = true
        search.known = "old.csv"
        [variables]
        r = [0, 10]
        n = { min = 1, max = 5, type = "integer" }
        alloy = { choices = ["steel", "Brass"] }
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("chaosopt-known-");

    public static TheoryData<string> Algorithms => [.. AlgorithmCatalogue.All.Select(each => each.Name)];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Algorithms))]
    public async Task Known_points_are_free_and_never_asked_for_and_their_best_can_win(string algorithm)
    {
        ConcurrentBag<double> asked = [];
        Study study = Studying(
            new ExternalObjective { Goal = Goal.Maximize },
            Variable.Whole("n", 1, 30) with { Start = [2] },
            [.. Enumerable.Range(1, 10).Select(n => new Value[] { n, n == 7 ? 99 : n })],
            algorithm);

        StudyResult result = await Optimizer.RunAsync(study, Answer, 2, cancellationToken: Cancellation);

        Assert.Equal(Enumerable.Range(11, 20).Select(n => (double)n), asked.Order());
        Assert.Equal((20, 0, StopReason.Exhausted), (result.Evaluations, result.FailedEvaluations, result.StopReason));
        Assert.Equal((7, 99), (result.Best!.Variables["n"], result.Best.Value));
        Assert.Equal(new KnownSummary(10, 0, HoldsBest: true), result.Known);
        Assert.Equal([new HistoryPoint(0, 99)], result.History);

        Answer Answer(Point point)
        {
            asked.Add(point["n"]);
            return new Answer(point["n"], -1, -2);
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_target_that_is_known_to_be_met_costs_nothing(string algorithm)
    {
        Study study = Studying(new FormulaObjective("x^2"), Variable.Real("x", -5, 5), [[0.5, 0.25]], algorithm);

        StudyResult result = Optimizer.Run(study with { Stop = new() { Target = 0.3 } }, null, Cancellation);

        Assert.Equal((StudyStatus.Completed, StopReason.Target), (result.Status, result.StopReason));
        Assert.Equal(0, result.Evaluations);
    }

    [Fact]
    public void The_search_goes_on_from_the_best_known_point()
    {
        var well = new FunctionObjective(p => p["x"] is > 700 and < 700.5 ? Math.Abs(p["x"] - 700.2) : 1 + p["x"]);
        Study study = Studying(well, Variable.Real("x", 0, 1000), [[700.4, 0.2]], "pso") with
        {
            Stop = new() { Evaluations = 3000 },
        };

        StudyResult seeded = Optimizer.Run(study, null, Cancellation);
        StudyResult blind =
            Optimizer.Run(study with { Search = study.Search with { Known = null } }, null, Cancellation);

        Assert.InRange(seeded.Best!.Value, 0, 0.01);
        Assert.False(seeded.Known!.HoldsBest);
        Assert.True(blind.Best!.Value >= 1);
    }

    [Fact]
    public async Task A_known_result_does_not_hide_that_every_call_fails()
    {
        Study study = Studying(new ExternalObjective(), Variable.Real("x", 0, 1), [[0.5, 1]]);

        StudyResult result = await Optimizer.RunAsync(study, _ => double.NaN, cancellationToken: Cancellation);

        Assert.Equal((StudyStatus.Failed, StopReason.NoValidEvaluation), (result.Status, result.StopReason));
        Assert.InRange(result.Evaluations, 1, 50);
    }

    [Fact]
    public void A_formula_and_its_constraints_are_computed_again()
    {
        var formula = new FormulaObjective("x^2") { Constraints = ["x >= 1"] };
        var plan = StudyPlan.Create(Studying(formula, Variable.Real("x", -5, 5), [[0, 0], [2, 4], [3, -100]]));

        Solution best = plan.Problem.Describe(plan.Known!.Best!);

        Assert.Equal((2, 4, 1), (best.Variables["x"], best.Value, best.Constraints[0].Margin));
        Assert.StartsWith("row 3: This is not the objective's value", Assert.Single(plan.Known.Notes));
    }

    [Fact]
    public void A_known_point_on_a_log_scale_is_reported_exactly() => Gen.Double[1e-6, 1e6].Sample(
        x =>
        {
            Variable rate = Variable.Real("x", 1e-6, 1e6) with { Scale = Scale.Log, Start = [Math.BitIncrement(1e-6)] };
            var plan = StudyPlan.Create(Studying(new ExternalObjective(), rate, [[x, 1]]));
            Assert.Equal(x, plan.Problem.Describe(plan.Known!.Best!).Variables["x"]);
        },
        seed: "0N0XIzNsQ0O2",
        iter: 200);

    [Fact]
    public void Rows_that_are_no_results_are_skipped_and_reported_and_the_rest_travel_with_the_study()
    {
        Study study = Load(Mixed, """
            note,alloy,value,n,r,violation
            too wide,steel,0,1,10.5,
            ,gold,0,1,1,
            ,steel,0,1.5,1,
            not measured,steel,,1,1,
            no radius,steel,0,1,,
            cracked,steel,1,2,2,0.5
            best,brass,3,3,0.1,
            """);
        var plan = StudyPlan.Create(study);
        string json = StudyFile.ToJson(study);
        Array.ForEach(folder.GetFiles(), file => file.Delete());
        var sent = StudyPlan.Create(StudyFile.Parse(json));

        Assert.Collection(
            plan.Known!.Notes,
            note => Assert.EndsWith("old.csv:2: This known result is skipped: r = 10.5 is outside its bounds.", note),
            note => Assert.EndsWith("alloy = 'gold' is none of the choices.", note),
            note => Assert.EndsWith("n = 1.5 is not a whole number.", note),
            note => Assert.Equal("... and 2 more.", note));
        Assert.Equal(json, StudyFile.ToJson(sent.Study));
        Assert.Equal(new KnownSummary(2, 5, true), sent.Known!.Summarize(sent.Known.Best));
        Assert.Equal("r = 0.1, n = 3, alloy = Brass", $"{sent.Problem.Describe(sent.Known.Best!).Variables}");
    }

    [Fact]
    public void A_row_of_units_does_not_count_among_the_skipped_rows()
    {
        string rows = "r,n,alloy,value\n[mm],,,[kg]\n" + string.Concat(Enumerable.Repeat("11,1,steel,0\n", 5));

        IReadOnlyList<string> notes = StudyPlan.Create(Load(Mixed, rows)).Known!.Notes;

        Assert.Equal(3, notes.Count(note => note.Contains("outside its bounds", StringComparison.Ordinal)));
        Assert.Equal("... and 2 more.", notes[^1]);
    }

    [Fact]
    public void A_log_reads_back_whatever_the_names_and_choices_are()
    {
        string[] texts = ["=1+1", "'a", "a", "A", " a", "x,\"y\";z", "two\nlines", "NA", "", "#1", "ü", "-5"];
        var study = new Study
        {
            Objective = new ExternalObjective(),
            Variables =
            [
                Variable.Choice("@cmd", texts.Select(text => (Value)text)),
                Variable.Real("value", -1, 1) with { Size = 1 },
            ],
        };
        string path = Path.Combine(folder.FullName, "log.csv");
        using (var log = new EvaluationLog(path, StudyPlan.ProblemOf(study)))
        {
            log.Reset();
            log.Append(0, [new IslandReport { Log = [.. texts.SelectMany((_, i) => new[] { i, -0.1, i, 0 })] }]);
        }

        var plan = StudyPlan.Create(study with { Search = new() { Known = KnownResults.FromFile(path) } });

        Assert.StartsWith("evaluation,island,'@cmd,value[1],_value,violation\n1,1,'=1+1,-0.1,", File.ReadAllText(path));
        Assert.Empty(plan.Known!.Notes);
        Assert.All(
            Enumerable.Range(0, texts.Length),
            i => Assert.Equal(i, plan.Known.Find(TrialKey.Of([i, -0.1]))?.Known?.Value));
    }

    [Fact]
    public void Of_a_file_that_is_too_long_the_best_rows_count()
    {
        string rows = string.Join('\n', Enumerable.Range(0, 100_010).Select(i => $"1,1,steel,{-i}"));
        var plan = StudyPlan.Create(Load(Mixed, $"r,n,alloy,value\n{rows}"));

        Assert.Equal(-100_009, plan.Known!.Best!.Fitness.Value);
        Assert.Equal(new KnownSummary(100_000, 10, false), plan.Known.Summarize(null));
    }

    [Theory]
    [InlineData("r,n,alloy,cost\n1,1,steel,2", "'value'")]
    [InlineData("r,n,alloy,value\n1,1,steel,2\n1,one,steel,2", "old.csv:3")]
    public void An_unreadable_file_is_refused(string rows, string cause) =>
        Assert.Contains(cause, Assert.Throws<StudyException>(() => StudyPlan.Create(Load(Mixed, rows))).Message);

    [Fact]
    public void A_study_that_came_as_text_opens_no_file() =>
        Assert.Equal("search.known", Assert.Throws<StudyException>(() => StudyFile.Parse(Mixed)).Key);

    private static Study Studying(Objective objective, Variable x, Value[][] rows, string algorithm = "de") => new()
    {
        Seed = 1,
        Objective = objective,
        Variables = [x],
        Search = new() { Algorithm = algorithm, Islands = 2, Known = KnownResults.FromRows([x.Name, "value"], rows) },
    };

    private Study Load(string study, string rows)
    {
        File.WriteAllText(Path.Combine(folder.FullName, "old.csv"), rows);
        File.WriteAllText(Path.Combine(folder.FullName, "study.toml"), study);
        return StudyFile.Load(Path.Combine(folder.FullName, "study.toml"));
    }
}
