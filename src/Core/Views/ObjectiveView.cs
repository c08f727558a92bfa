using ChaosOpt.Problems;
using static System.FormattableString;

namespace ChaosOpt.Views;

/// <summary>A study's objective in words, short enough to head a page.</summary>
internal sealed record ObjectiveView(
    string Kind, string Text, IReadOnlyList<string> Lets, IReadOnlyList<string> Constraints, double? Target)
{
    private const int MostLines = 50;
    private const int LongestLine = 600;

    public static ObjectiveView Of(Study study, Problem problem)
    {
        (string kind, string text) = study.Objective switch
        {
            FormulaObjective formula => ("formula", formula.Formula),
            BenchmarkObjective benchmark => ("benchmark", Describe(benchmark, problem.Layout.SlotCount)),
            FitObjective fit => ("fit", $"the {Describe(fit.Loss)} of {fit.Formula}"
                + (fit.Weights is null ? "" : $", weighted by {fit.Weights}")),
            CommandObjective program =>
                ("command", $"the answer of {string.Join(' ', program.Command.Select(LocalPaths.HideInArgument))}"),
            _ => ("external", "what the workers answer"),
        };
        return new ObjectiveView(
            kind,
            Line(study.Objective is WorkerObjective { Value: { } value } ? $"{value}, from {text}" : text),
            [.. study.Objective.Let.Take(MostLines).Select(let => Line($"{let.Key} = {let.Value}"))],
            [.. study.Objective.Constraints.Take(MostLines).Select(Line)],
            study.Stop.Target);
    }

    /// <summary>The text on one line, cut where it is long.</summary>
    public static string Line(string text)
    {
        text = text.Trim();
        if (text.Length > LongestLine)
        {
            text = $"{text[..(char.IsLowSurrogate(text[LongestLine]) ? LongestLine - 1 : LongestLine)]}…";
        }

        return text.ReplaceLineEndings(" ");
    }

    private static string Describe(FitLoss loss) =>
        loss == FitLoss.Squared ? "squared residuals" : $"{(loss == FitLoss.SoftL1 ? "soft L1" : loss)} loss";

    private static string Describe(BenchmarkObjective benchmark, int dimension) =>
        Invariant($"the benchmark {benchmark.Name} in {dimension:N0} dimension{(dimension == 1 ? "" : "s")}")
        + (benchmark.Instance is { } instance ? Invariant($", instance {instance}") : "")
        + (benchmark.Shift is { } shift ? Invariant($", shift {shift}") : "");
}
