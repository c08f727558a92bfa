using ChaosOpt.Comparisons;

namespace ChaosOpt.Cli.Output;

/// <summary>Prints a comparison for people to read.</summary>
internal static class ComparisonText
{
    public static void Print(Comparison comparison) =>
        Terminal.Print($"{comparison.Name}: {Figures.Count(comparison.Runs.Count, "run")}");
}
