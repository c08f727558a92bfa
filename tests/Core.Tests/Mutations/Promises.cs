using ChaosOpt.Algorithms;
using ChaosOpt.Problems;
using ChaosOpt.Rounds;
using ChaosOpt.Space;

namespace ChaosOpt.Tests.Mutations;

/// <summary>What holds for every study that was accepted: it can be stored, and a short run of it is honest.</summary>
internal static class Promises
{
    /// <summary>Studies past these are sound, but too slow to run by the thousand.</summary>
    private const double MostCost = 1e5, MostNumbers = 1e6, MostSlots = 200, MostIslands = 200;

    public static void Check(StudyPlan given, Random random)
    {
        string definition = StudyFile.ToJson(given.Study);
        Study stored = StudyFile.Parse(definition);
        Assert.Equal(definition, StudyFile.ToJson(stored));
        if (!IsSmall(given))
        {
            return;
        }

        // The stored study runs and the given one judges it, so the two must also agree.
        bool isOpen = given.Problem.Variables.Any(variable => new Axis(variable).IsOpen);
        SearchSettings search = stored.Search.Options.Count > 0
            ? stored.Search
            : stored.Search with
            {
                Algorithm = random.Pick([.. AlgorithmCatalogue.All.Where(each => !(isOpen && each.NeedsBounds))]).Name,
            };
        long most = random.Pick(1, 7, 53, 300, given.HasWorkers ? 100 : 3000);
        long budget = Math.Min(given.Budget ?? most, most);
        StopRules stop = stored.Stop with { Evaluations = budget, Time = null };
        Study study = stored with { Seed = random.Next(), Search = search, Stop = stop };
        StudyResult result = Run(study, given.Problem, random);

        Assert.InRange(result.Evaluations, result.FailedEvaluations, budget);
        Assert.NotEqual(StopReason.Error, result.StopReason);
        Assert.Equal(result.ToJson(), StudyResult.FromJson(result.ToJson()).ToJson());
        if (result.Best is { } best)
        {
            Assert.True(IsInside(best.Variables, given.Problem), $"{search.Algorithm} reports {best.Variables}.");
            if (!given.HasWorkers)
            {
                Assert.Equal(given.Problem.ValueAt(best.Variables.Slots), best.Value);
            }
        }
    }

    public static bool IsSmall(StudyPlan plan) =>
        plan.Problem.Cost <= MostCost && plan.Problem.Layout.SlotCount <= MostSlots && plan.Islands <= MostIslands
        && plan.Islands * plan.Options.Numbers(plan.Problem.Space.Dimension) <= MostNumbers;

    /// <summary>A function that sees every point stands in for workers, and for half of the formulas.</summary>
    private static StudyResult Run(Study study, Problem problem, Random random)
    {
        List<Point> asked = [];
        if (study is { Objective: FormulaObjective formula, Search.Known: null } && random.Next(2) == 0)
        {
            var watched = new FunctionObjective(point => problem.ValueAt(See(point).Slots))
            {
                Goal = formula.Goal,
                Constraints = formula.Constraints,
                Let = formula.Let,
                StatedTolerance = formula.StatedTolerance,
            };
            study = study with { Objective = watched };
        }

        StudyResult result = study.Objective is WorkerObjective
            ? Optimizer.RunAsync(study, (point, _) => Task.FromResult<Answer>(See(point).Slots[0])).Result
            : Optimizer.Run(study, new RunOptions { Threads = 1 });
        Assert.All(asked, point => Assert.True(IsInside(point, problem), $"{result.Algorithm} asks for {point}."));
        Assert.Equal(study.Objective is WorkerObjective or FunctionObjective ? result.Evaluations : 0, asked.Count);
        return result;

        Point See(Point point)
        {
            asked.Add(point);
            return point;
        }
    }

    private static bool IsInside(Point point, Problem problem) =>
        problem.Variables.All(variable => point.Values(variable.Name).All(value => variable.Kind switch
        {
            VariableKind.Choice => variable.Choices.Contains(value),
            VariableKind.Whole when !double.IsInteger(value.Number) => false,
            _ when StepGrid.Of(variable) is { } grid && grid.Find(value.Number) != value.Number => false,
            _ => value.Number >= variable.Min && value.Number <= variable.Max,
        }));
}
