using ChaosOpt.Comparisons;
using ChaosOpt.Experiments;
using ChaosOpt.Text;
using static System.FormattableString;
using static System.Globalization.CultureInfo;

namespace ChaosOpt.Cli.Output;

/// <summary>A comparison for people to read: what it shows, then the standings, then the problems.</summary>
internal sealed class ComparisonText
{
    private const int Widest = 100;
    private const int Narrowest = 40;
    private const int LongestLabel = 32;

    /// <summary>With more problems than this, each gets a line instead of a table.</summary>
    private const int MostTables = 4;

    /// <summary>More lines than this would push the summary out of a terminal's memory.</summary>
    private const int MostLines = 200;

    private static readonly string[] ValueFormats = ["g7", "g10", "g12"];

    private readonly Comparison comparison;
    private readonly int width;
    private readonly List<string> lines = [];
    private readonly OrderedDictionary<string, string> shortened = [];

    private ComparisonText(Comparison comparison, int width) => (this.comparison, this.width) = (comparison, width);

    private bool HasRivals => comparison.Algorithms.Count > 1;

    /// <param name="comparison">What to print.</param>
    /// <param name="details">Whether every problem gets its table, however many there are.</param>
    public static void Print(Comparison comparison, bool details = false) =>
        Lines(comparison, Math.Clamp(Terminal.Width ?? Widest, Narrowest, Widest), details).ForEach(Terminal.Print);

    public static List<string> Lines(Comparison comparison, int width, bool details)
    {
        var text = new ComparisonText(comparison, width);
        text.AddSummary();
        if (comparison.Runs.Count > 0)
        {
            text.AddStandings();
            text.AddProblems(details || comparison.Problems.Count <= MostTables);
        }

        return text.lines;
    }

    private static string Share(double? share) => share switch
    {
        > 0 and < 0.001 => "<0.001",
        > 0.999 and < 1 => ">0.999",
        _ => Invariant($"{share:0.000}"),
    };

    private static string Percent(double? rate) => rate switch
    {
        > 0 and < 0.01 => "<1%",
        > 0.99 and < 1 => ">99%",
        _ => Invariant($"{rate:0%}"),
    };

    private static string UnlessZero(int count) => count == 0 ? "" : Invariant($"{count:N0}");

    /// <summary>An error or a value; where the runs at that place have none, what most of those came to.</summary>
    private static string Outcome(double? number, ProblemComparison problem, AlgorithmSummary summary) => number switch
    {
        null => summary.FailedRuns > summary.InfeasibleRuns ? "failed" : "infeasible",
        _ when problem.Measure == Measure.Value => number.Value.ToString(ValueFormat(problem), InvariantCulture),
        <= ErrorTargets.Precision when problem.Samples[0][0].Target is null => "<1e-08",
        _ => Invariant($"{number:0.0e+00}"),
    };

    /// <summary>Seven digits, or as many more as tell the medians apart, up to those at which runs tie.</summary>
    private static string ValueFormat(ProblemComparison problem)
    {
        int Distinct(string format) => problem.Algorithms
            .DistinctBy(each => each.Quartiles.Median?.ToString(format, InvariantCulture)).Count();

        int most = Distinct(ValueFormats[^1]);
        return ValueFormats.First(format => Distinct(format) == most);
    }

    private static string Title(ProblemComparison problem, string name) => Invariant($"{name}, {problem.Dimension}-D");

    private void AddSummary()
    {
        int problems = comparison.Problems.DistinctBy(problem => problem.Problem).Count();
        string dimensions = problems < comparison.Problems.Count
            ? $" in {Figures.Count(comparison.Dimensions.Count, "dimension")}"
            : "";
        Say($"{comparison.Name}: {Figures.Count(comparison.Algorithms.Count, "algorithm")} on "
            + $"{Figures.Count(problems, "problem")}{dimensions}, {Figures.Count(comparison.Runs.Count, "run")}");
        lines.Add("");
        Say(string.Join(' ', Findings.Of(comparison)));
        foreach (string caveat in Findings.Caveats(comparison))
        {
            Say($"Note: {caveat}");
        }
    }

    private void AddStandings()
    {
        if (comparison.Problems.Count == 1 || comparison.Overall.Algorithms is [])
        {
            return;
        }

        AddStandings("All problems", comparison.Overall);
        AddVictories(comparison.Overall.Pairs, comparison.Overall.Algorithms.OrderBy(each => each.MeanRank)
            .Select(each => each.Algorithm));
        foreach (Standings standings in comparison.TellingDimensions)
        {
            AddStandings(Invariant($"{standings.Dimension}-D"), standings);
            Say(string.Join(' ', Findings.Of(standings)), "  ");
        }
    }

    private void AddStandings(string title, Standings standings)
    {
        string[] heading =
        [
            "algorithm", "mean rank", "solved", "targets",
            .. TargetCurve.Milestones.Select(budget => Invariant($"at {budget:N0}×D")), "infeasible", "failed",
        ];
        Head(title);
        AddTable(heading, standings.Algorithms.OrderBy(each => each.MeanRank).Select(string[] (each) =>
        [
            Label(each.Algorithm),
            HasRivals ? Invariant($"{each.MeanRank:0.00}") : "",
            Percent(each.SuccessRate),
            Share(each.TargetShare),
            .. TargetCurve.Milestones.Select(budget => Share(each.TargetShareAt(budget))),
            UnlessZero(each.InfeasibleRuns),
            UnlessZero(each.FailedRuns),
        ]));
    }

    private void AddVictories(IReadOnlyList<PairTest> pairs, IEnumerable<string> ranked)
    {
        ILookup<string?, string?> beaten = pairs.ToLookup(pair => pair.Better, pair => pair.Worse);
        string[] order = [.. ranked];
        foreach (string winner in order.Where(beaten.Contains))
        {
            string losers = string.Join(", ", order.Intersect(beaten[winner]).Select(loser => Label(loser!)));
            Say($"{Label(winner)} is significantly better than {losers}.", "  ");
        }
    }

    private void AddProblems(bool inTables)
    {
        if (inTables)
        {
            foreach (ProblemComparison problem in comparison.Problems)
            {
                AddProblem(problem);
            }
        }
        else
        {
            AddOverview();
        }

        AddKey(inTables);
    }

    private void AddProblem(ProblemComparison problem)
    {
        string measure = problem.Measure == Measure.Error ? "error"
            : problem.Goal == Goal.Maximize ? "value (higher is better)"
            : "value (lower is better)";
        AlgorithmSummary[] ranked = [.. problem.Algorithms.OrderBy(each => each.Rank)];
        Head($"{Title(problem, problem.Problem)}: the final {measure}");
        AddTable(
            ["algorithm", "rank", "best", "quartile", "median", "quartile", "worst", "solved", "ERT", "targets"],
            ranked.Select(string[] (each) =>
            [
                Label(each.Algorithm),
                HasRivals ? Invariant($"{each.Rank}") : "",
                each.Runs > 1 ? Outcome(each.Quartiles.Best, problem, each) : "",
                each.Runs > 2 ? Outcome(each.Quartiles.BetterQuartile, problem, each) : "",
                Outcome(each.Quartiles.Median, problem, each),
                each.Runs > 2 ? Outcome(each.Quartiles.WorseQuartile, problem, each) : "",
                each.Runs > 1 ? Outcome(each.Quartiles.Worst, problem, each) : "",
                each.Successes is null ? "" : Invariant($"{each.Successes}/{each.Runs}"),
                Invariant($"{each.ExpectedRunningTime:N0}"),
                Share(each.TargetShare),
            ]));
        if (HasRivals && ranked.Any(each => each.InfeasibleRuns > 0))
        {
            Say("Infeasible runs rank by their violation.", "  ");
        }

        AddVictories(problem.Pairs, ranked.Select(each => each.Algorithm));
        if (comparison.Problems.Count > 1 && problem.Pairs.Count > 0 && problem.Pairs.All(pair => pair.Better is null))
        {
            Say(Outlook.HasTooFewRuns(problem) ? Findings.Of(problem) : "No difference is significant.", "  ");
        }
    }

    private void AddOverview()
    {
        string[] order = comparison.Overall.Algorithms is []
            ? [.. comparison.Algorithms]
            : [.. comparison.Overall.Algorithms.OrderBy(each => each.MeanRank).Select(each => each.Algorithm)];
        Head("Each problem: the median error or value, or [ERT] where most runs solved it");
        string[][] rows = [.. comparison.Problems.OrderBy(problem => problem.Dimension).Take(MostLines)
            .Select(problem => OverviewRow(problem, order))];
        string[] headings = Array.ConvertAll(order, Label), numbers = [.. order.Select((_, i) => $"({i + 1})")];

        // Long labels would break the table in parts, across which nobody can compare.
        if (Table(numbers).Length < Table(headings).Length)
        {
            lines.AddRange(numbers.Zip(headings, (number, label) => $"  {number} {label}"));
            headings = numbers;
        }

        lines.AddRange(Table(headings));
        if (comparison.Problems.Count > MostLines)
        {
            Say(Invariant($"... and {comparison.Problems.Count - MostLines:N0} more."), "  ");
        }

        string[] Table(string[] names) =>
            [.. Grid.Lines(rows.Prepend(["problem", .. names.Select(name => $"{name}  ")]), width)];
    }

    private string[] OverviewRow(ProblemComparison problem, string[] order)
    {
        double top = problem.Algorithms.Min(each => each.Rank);
        HashSet<string?> leaders =
            [.. problem.Algorithms.Where(each => each.Rank == top).Select(each => each.Algorithm)];
        HashSet<string?> beaten =
            [.. problem.Pairs.Where(pair => leaders.Contains(pair.Better)).Select(pair => pair.Worse)];
        var cells = problem.Algorithms.ToDictionary(each => each.Algorithm, Cell);
        string title = Title(problem, Label(problem.Problem));
        return [title, .. order.Select(name => cells.GetValueOrDefault(name, "no runs  "))];

        string Cell(AlgorithmSummary each)
        {
            string figure = each.SuccessRate > 0.5
                ? Invariant($"[{each.ExpectedRunningTime:N0}]")
                : Outcome(each.Quartiles.Median, problem, each);
            bool leads = each.Rank == top && leaders.Count < problem.Algorithms.Count;
            return figure + (leads ? " *" : beaten.Contains(each.Algorithm) ? " -" : "  ");
        }
    }

    private void AddKey(bool inTables)
    {
        bool hasSuccess = comparison.Runs.Any(run => (run.Target ?? run.Optimum) is not null);
        bool hasTargets = comparison.Problems.Any(problem => problem.Measure == Measure.Error);
        (bool Applies, string Text)[] entries =
        [
            (!inTables && HasRivals, "* ranks first on that problem; - is significantly worse than the first."),
            (hasSuccess, "solved: runs that met the problem's target or precision; by default, an error of 1e-8."),
            (hasSuccess, "ERT: the expected running time, which is the evaluations spent for each solved run."),
            (hasTargets, "targets: the share of 51 errors, 1e2 down to 1e-8, reached by the end or within a budget."),
            (HasRivals, "significant: p is 0.05 or less, after Holm's correction for the pairs of that table or line."),
            (!inTables, "--details gives each problem's quartiles and tests, as do --csv and --json."),
            .. shortened.Select(label => (true, $"{label.Value} is {label.Key}")),
        ];
        foreach ((int index, (_, string text)) in entries.Where(entry => entry.Applies).Index())
        {
            if (index == 0)
            {
                lines.Add("");
            }

            Say(text);
        }
    }

    /// <summary>A label that fits a table. A number keeps apart long ones that begin alike.</summary>
    private string Label(string label)
    {
        string safe = Terminal.Safe(label);
        if (safe.Length > LongestLabel)
        {
            shortened.TryAdd(safe, Invariant($"{Wording.Abridge(safe, LongestLabel - 7)}#{shortened.Count + 1}"));
        }

        return shortened.GetValueOrDefault(safe, safe);
    }

    private void Head(string title)
    {
        lines.Add("");
        Say(title);
    }

    private void AddTable(string[] heading, IEnumerable<string[]> rows) =>
        lines.AddRange(Grid.Lines(rows.Prepend(heading), width));

    private void Say(string text, string indent = "") => lines.AddRange(
        from line in Columns.Wrap(Terminal.Safe(text), width - indent.Length) where line != "" select indent + line);
}
