using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Cli.Output;

/// <summary>Prints a study's result: for people, who get long lists abridged, or as JSON, which has it all.</summary>
internal static class ResultText
{
    private const int ValueDigits = 12;
    private const int VariableDigits = 10;
    private const int MarginDigits = 4;
    private const int MostRows = 50;
    private const int MostElements = 12;
    private const int ElementsAtEachEnd = 4;
    private const int LongestConstraint = 100;

    /// <summary>A sentence for each time that another version took the study over.</summary>
    public static List<string> VersionChanges(StudyResult result) =>
    [
        .. (result.VersionChanges ?? []).Select(change => $"Version {change.To} took over from {change.From} "
            + $"after {Figures.Count(change.Evaluations, "evaluation")}."),
    ];

    public static void Print(StudyResult result, bool json)
    {
        if (json)
        {
            Terminal.Out.WriteLine(result.ToJson());
            return;
        }

        Terminal.Print($"{result.Name}: {Headline(result)}");
        if (result.Best is { } best)
        {
            if (result.Fit is null || !FitText.PrintEstimates(result.Fit, best.Variables, value => Join([value])))
            {
                PrintVariables(best.Variables);
            }

            PrintOutputs(best.Outputs);
            PrintConstraints(best.Constraints);
        }

        if (result.Fit is { } fit)
        {
            FitText.PrintSummary(fit);
        }

        string failed = Figures.Mishaps(result.FailedEvaluations, lost: 0);
        string effort = $"{Figures.Count(result.Evaluations, "evaluation")}{failed}";
        string search = $"{result.Algorithm} on {Figures.Count(result.Islands, "island")}";
        search += result.Best?.FoundBy is { } member ? $", best by {member}" : "";
        Terminal.Print("");
        Terminal.Print(Ending(result));
        Terminal.Print(Invariant($"{effort} in {Figures.Time(result.ElapsedSeconds)}; {search}; seed {result.Seed}."));
        if (result.Known is { } known)
        {
            string skipped = known.Skipped > 0 ? Invariant($", {known.Skipped:N0} skipped") : "";
            string role = known.HoldsBest ? " The best point is one of them." : "";
            Terminal.Print($"{Figures.Count(known.Used, "known result")} used{skipped}.{role}");
        }

        if (result.InheritedTrials > 0)
        {
            Terminal.Print(Invariant($"{result.InheritedTrials:N0} of the evaluations came from an earlier run."));
        }

        if (result.TrialsWithoutPoint > 0)
        {
            Terminal.Print(
                $"Version 0.1.0 stored answers without their points, and a replay could not recover those of "
                + $"{Figures.Count(result.TrialsWithoutPoint, "trial")}.");
        }

        if (result.LostTrials > 0)
        {
            string lost = $"{Figures.Count(result.LostTrials, "trial")} {(result.LostTrials == 1 ? "was" : "were")}";
            Terminal.Print($"{lost} lost by a worker, and offered again.");
        }

        VersionChanges(result).ForEach(change => Terminal.Print(change));
        foreach (string line in result.Message?.ReplaceLineEndings("\n").Split('\n') ?? [])
        {
            Terminal.Print(line);
        }
    }

    /// <summary>Says how many rows of a table were left out, if any.</summary>
    public static void PrintRemainder(int count, int shown = MostRows)
    {
        if (count > shown)
        {
            Terminal.Print(Invariant($"  ... and {count - shown:N0} more; --json has them all"));
        }
    }

    private static string Headline(StudyResult result)
    {
        if (result.Best is not { } best)
        {
            return result.Evaluations == 0 ? "nothing was evaluated" : "no evaluation was valid";
        }

        string value = Figures.Number(best.Value, ValueDigits);
        string extreme = result.Goal == Goal.Maximize ? "highest" : "lowest";
        return !best.Feasible ? $"INFEASIBLE. The point with the smallest violation has the value {value}"
            : best.Estimate is { } estimate
                ? $"estimated value {Figures.Number(estimate.Value, 6)} with standard error "
                + $"{Figures.Number(estimate.StandardError, 2)}; one call there gave {value}"
            : result.Status == StudyStatus.Completed ? $"{extreme} value {value}"
            : $"{extreme} value so far {value}";
    }

    private static string Ending(StudyResult result) => result.StopReason switch
    {
        null => result.Status == StudyStatus.Paused ? "Paused." : "Still running.",
        StopReason.Evaluations => "Stopped because the budget of evaluations is spent.",
        StopReason.Target => "Stopped because the target is reached.",
        StopReason.Time => "Stopped because the time is up.",
        StopReason.Patience => "Stopped because the best point has not improved within the patience.",
        StopReason.Converged => "Stopped because the search has converged.",
        StopReason.Exhausted => "Stopped because no point is left to evaluate.",
        StopReason.NoValidEvaluation => "Stopped because every evaluation failed.",
        StopReason.Interrupted => "Interrupted.",
        StopReason.Cancelled => "Cancelled.",
        _ => "Stopped by an error.",
    };

    private static void PrintVariables(Point point)
    {
        IReadOnlyList<Field> fields = point.Layout.Fields;
        Terminal.Print("");
        Columns.Print(fields.Take(MostRows).Select(field => new[] { field.Name, Show(point, field) }), indent: 2);
        PrintRemainder(fields.Count);
    }

    private static void PrintOutputs(IReadOnlyDictionary<string, double>? outputs)
    {
        if (outputs is not { Count: > 0 })
        {
            return;
        }

        IEnumerable<string[]> rows =
            outputs.Take(MostRows).Select(output => new[] { output.Key, Figures.Number(output.Value, VariableDigits) });
        Terminal.Print("");
        Columns.Print([["output", "value"], .. rows], indent: 2);
        PrintRemainder(outputs.Count);
    }

    private static void PrintConstraints(IReadOnlyList<ConstraintMargin> constraints)
    {
        if (constraints.Count == 0)
        {
            return;
        }

        // Where some must be left out, the violated and the tight ones matter most.
        IEnumerable<ConstraintMargin> shown =
            constraints.Count > MostRows ? constraints.OrderBy(each => each.Margin).Take(MostRows) : constraints;
        Terminal.Print("");
        Columns.Print([["", "margin", "constraint"], .. shown.Select(Row)], indent: 2);
        PrintRemainder(constraints.Count);
    }

    private static string[] Row(ConstraintMargin constraint) =>
    [
        constraint.Margin >= 0 ? "met" : "VIOLATED",
        Figures.Number(constraint.Margin, MarginDigits),
        Wording.Abridge(constraint.Constraint.Replace('\t', ' ').ReplaceLineEndings(" ").Trim(), LongestConstraint),
    ];

    private static string Show(Point point, Field field)
    {
        IReadOnlyList<Value> values = point.Values(field.Name);
        return field.Size switch
        {
            null => Join(values),
            <= MostElements => $"[{Join(values)}]",
            _ => $"[{Join(values.Take(ElementsAtEachEnd))}, ..., {Join(values.TakeLast(ElementsAtEachEnd))}] "
                + $"({Figures.Count(values.Count, "element")}; --json has them all)",
        };
    }

    private static string Join(IEnumerable<Value> values) =>
        string.Join(", ", values.Select(value => value.Word ?? Figures.Number(value.Number, VariableDigits)));
}
