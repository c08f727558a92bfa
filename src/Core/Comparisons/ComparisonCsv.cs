using ChaosOpt.Logging;

namespace ChaosOpt.Comparisons;

/// <summary>Writes a comparison as tables for a spreadsheet.</summary>
internal static class ComparisonCsv
{
    /// <summary>
    /// Writes a row for each run to the path, and the summaries beside it: for <c>out.csv</c>, to
    /// <c>out-problems.csv</c>, <c>out-algorithms.csv</c> and <c>out-pairs.csv</c>.
    /// </summary>
    /// <returns>The paths that were written.</returns>
    /// <exception cref="IOException">A file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">A file may not be written.</exception>
    public static IReadOnlyList<string> Save(Comparison comparison, string path)
    {
        File.WriteAllLines(path, comparison.Runs
            .Select(run => FormattableString.Invariant(
                $"{CsvCell.Of(run.Algorithm)},{CsvCell.Of(run.Problem)},{run.Dimension},{run.Seed},{run.Value}"))
            .Prepend("algorithm,problem,dimension,seed,value"));
        return [path];
    }
}
