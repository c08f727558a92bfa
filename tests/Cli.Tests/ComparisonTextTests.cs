using ChaosOpt.Cli.Output;
using ChaosOpt.Comparisons;

namespace ChaosOpt.Cli.Tests;

public sealed class ComparisonTextTests
{
    [Theory]
    [InlineData(6, 1, false)]
    [InlineData(6, 60, false)]
    [InlineData(20, 12, false)]
    [InlineData(6, 60, true)]
    public void A_large_comparison_fits_100_columns_and_opens_with_its_finding(int algorithms, int label, bool details)
    {
        RunRecord[] runs = [..
            from problem in Enumerable.Range(1, 24)
            from dimension in new[] { 5, 10, 20 }
            from algorithm in Enumerable.Range(0, algorithms)
            from seed in Enumerable.Range(0, 8)
            select Run($"{new string('a', label)}{algorithm}", $"f{problem}", (10 * algorithm) + seed + 1) with
            {
                Dimension = dimension,
            }];

        List<string> lines = Lines(runs, details);

        Assert.All(lines, line => Assert.InRange(line.Length, 0, 100));
        Assert.Contains("ranks first, and is significantly better than every other", string.Join(' ', lines[..6]));
        Assert.Contains(lines, line => line.Contains("f24, 20-D", StringComparison.Ordinal));
    }

    [Fact]
    public void A_line_for_a_problem_marks_the_first_and_those_that_it_beats()
    {
        RunRecord[] runs = [..
            from problem in Enumerable.Range(1, 5)
            from seed in Enumerable.Range(1, 5)
            from run in new[]
            {
                Run("far", $"f{problem}", 100 + seed),
                Run("near", $"f{problem}", seed + 0.5),
                Run("best", $"f{problem}", seed),
            }
            select run];

        List<string> lines = Lines(runs, details: false);

        Assert.Contains("  problem     best       near        far", lines);
        Assert.Contains("  f1, 2-D  3.0e+00 *  3.5e+00    1.0e+02 -", lines);
    }

    [Fact]
    public void Runs_without_a_feasible_point_show_no_number()
    {
        List<string> lines =
            Lines([Run("a\u001b", "f", null), Run("b", "f", 1) with { Violation = 1 }], details: false);

        Assert.Contains("  b             1  infeasible     0/1    0.000", lines);
        Assert.Contains(@"  a\u001B       2      failed     0/1    0.000", lines);
    }

    [Fact]
    public void Long_labels_give_way_to_numbers_so_that_a_problem_stays_on_one_line()
    {
        List<string> lines = Lines(
            [..
                from problem in Enumerable.Range(1, 5)
                from map in Enumerable.Range(1, 7)
                select Run($"chaos map=number-{map}", $"f{problem}", map)],
            details: false);

        Assert.Contains("  (7) chaos map=number-7", lines);
        Assert.Single(lines, line => line.StartsWith("  f1, 2-D", StringComparison.Ordinal));
    }

    [Fact]
    public void Values_have_the_digits_that_tell_them_apart()
    {
        List<string> lines = Lines(
            [Run("a", "f", 1000.001) with { Optimum = null }, Run("b", "f", 1000.001002) with { Optimum = null }],
            details: false);

        Assert.Contains("  b             2  1000.001002", lines);
    }

    private static List<string> Lines(RunRecord[] runs, bool details) =>
        ComparisonText.Lines(Comparison.Of("test", runs), 100, details);

    private static RunRecord Run(string algorithm, string problem, double? value) =>
        new() { Algorithm = algorithm, Problem = problem, Dimension = 2, Seed = 1, Optimum = 0, Value = value };
}
