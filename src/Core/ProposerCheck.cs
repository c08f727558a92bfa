namespace ChaosOpt;

/// <summary>The conformance check for an <see cref="IProposer"/>. It needs no test framework.</summary>
public static class ProposerCheck
{
    private const int Budget = 60;

    /// <summary>
    /// Runs an algorithm on small seeded studies, of up to 60 evaluations each. On all of them it must propose valid
    /// positions, and throw nothing. It must also repeat itself with the same seed, mind the bounds, propose new
    /// points, and not be drawn to high values, infeasible points or failures. How well it optimizes is not judged.
    /// </summary>
    /// <param name="proposer">Makes the algorithm for one run, as <see cref="SearchSettings.Proposer"/> does.</param>
    /// <returns>A sentence for each check that it fails; none if it conforms.</returns>
    public static IReadOnlyList<string> Run(Func<ProposerContext, IProposer> proposer)
    {
        ArgumentNullException.ThrowIfNull(proposer);
        return
        [
            .. from each in Cases()
               let run = RecordedRun.Of(each.Study, each.Worker, proposer)
               let flaw = run.Fault ?? each.Judge?.Invoke(run)
               where flaw is not null
               select $"{each.Name}: {flaw}",
        ];
    }

    private static IEnumerable<Case> Cases()
    {
        Study bowl = Box(3, Bowl);
        yield return new("A smooth function", bowl, IsStuck);
        yield return new("The same seed", bowl, Differs);
        yield return new("One variable", Box(1, Bowl));
        yield return new("Twenty variables", Box(20, Bowl));
        foreach (int budget in (int[])[1, 2, 5])
        {
            yield return new($"A budget of {budget}", bowl with { Stop = new() { Evaluations = budget } });
        }

        yield return new("A flat function", Box(3, _ => 1));
        yield return new("Huge values", Box(3, point => 1e300 * (Bowl(point) - 0.5)));
        yield return new(
            "Bounds far from 0",
            bowl with { Variables = [Variable.Real("a", 1000, 1001), Variable.Real("b", -1e9, -1e8)] },
            IgnoresBounds);
        yield return new("Discrete variables", bowl with
        {
            Variables =
            [
                Variable.Whole("n", 1, 4),
                Variable.Choice("alloy", "tin", "zinc", "lead"),
                Variable.Real("rate", 1e-6, 1) with { Scale = Scale.Log },
                Variable.Real("fixed", 2, 2),
            ],
        });
        yield return new("Pending trials", bowl with { Search = new() { Concurrency = 8 } }, IsStuck);
        yield return new("Known results", bowl with
        {
            Search = new() { Known = KnownResults.FromRows(["x0", "x1", "x2", "value"], [[0.5, 0.5, 0.5, 0.12]]) },
        });

        // In each of the next three, the points to avoid have a low x0.
        yield return new(
            "Minimizing",
            Box(2, point => -point["x0"]),
            DrawnTo("the worst values. The lower Value is the better one"));
        yield return new(
            "Constraints",
            Box(2, point => point["x0"], "x0 >= 0.6"),
            DrawnTo("infeasible points. Compare results with Beats, or by Violation first"));
        yield return new(
            "Failures",
            Box(2, point => point["x0"] < 0.25 ? double.NaN : Bowl(point) + 1),
            DrawnTo("points that fail. Check IsFailed"));

        int calls = 0;
        yield return new("Failures at first", Box(3, point => ++calls <= 12 ? double.NaN : Bowl(point)));
        yield return new("No feasible point", Box(3, Bowl, "x0 + x1 == 3", "x2 <= -1"));
        yield return new("Constraints in answers", bowl with { Objective = new ExternalObjective { Noisy = true } })
        {
            Worker = point => new Answer(Bowl(point), 0.5 - point["x0"], point["x1"] - 0.9),
        };
    }

    private static Study Box(int dimension, Func<Point, double> function, params string[] constraints) => new()
    {
        Seed = 1,
        Objective = new FunctionObjective(function) { Constraints = constraints },
        Variables = [.. Enumerable.Range(0, dimension).Select(j => Variable.Real($"x{j}", 0, 1))],
        Stop = new StopRules { Evaluations = Budget },
    };

    private static double Bowl(Point point) => point.Slots.ToArray().Average(x => (x - 0.7) * (x - 0.7));

    private static string? Differs(RecordedRun run) =>
        run.Proposals.SelectMany(each => each).SequenceEqual(run.Again().Proposals.SelectMany(each => each)) ? null
        : "Two runs gave different proposals. Draw only from the context's Random, and keep no state between runs.";

    private static string? IsStuck(RecordedRun run) =>
        run.Proposals.DistinctBy(each => string.Join(' ', each)).Count() is var distinct && 2 * distinct < Budget
            ? $"Only {distinct} of {Budget} proposals differ. Propose no point that is pending or has been evaluated."
            : null;

    private static string? IgnoresBounds(RecordedRun run) =>
        run.Proposals.Count(each => Math.Abs(each[0] - 1000.5) > 10) is var far && 2 * far > Budget
            ? $"{far} of {Budget} proposals are far outside the bounds. Scale them by the context's Lower and Upper."
            : null;

    /// <summary>Random search has a quarter of its points there, and an algorithm that learns has fewer.</summary>
    private static Func<RecordedRun, string?> DrawnTo(string what) => run =>
        run.Proposals.Skip(Budget / 2).Count(each => each[0] < 0.25) > Budget / 3 ? $"It is drawn to {what}." : null;

    private sealed record Case(string Name, Study Study, Func<RecordedRun, string?>? Judge = null)
    {
        public Func<Point, Answer>? Worker { get; init; }
    }

    /// <summary>One run of the algorithm, with all that it proposed.</summary>
    private sealed record RecordedRun(List<double[]> Proposals, string? Fault, Func<RecordedRun> Again)
    {
        public static RecordedRun Of(Study study, Func<Point, Answer>? worker, Func<ProposerContext, IProposer> create)
        {
            List<double[]> proposals = [];
            Study own = study with
            {
                Search = study.Search with
                {
                    Algorithm = "under test",
                    Proposer = context => create(context) is { } made ? new Recorder(made, proposals) : null!,
                },
            };
            StudyResult result =
                worker is null ? Optimizer.Run(own) : Optimizer.RunAsync(own, worker).GetAwaiter().GetResult();
            string? fault = result.StopReason == StopReason.Error ? result.Message : null;
            return new(proposals, fault, () => Of(study, worker, create));
        }
    }

    private sealed class Recorder(IProposer inner, List<double[]> proposals) : IProposer
    {
        public double[] Propose(long number, IReadOnlyList<PendingTrial> pending)
        {
            double[]? position = inner.Propose(number, pending);
            proposals.Add([.. position ?? []]);
            return position!;
        }

        public void Tell(PendingTrial trial, Observation result) => inner.Tell(trial, result);
    }
}
