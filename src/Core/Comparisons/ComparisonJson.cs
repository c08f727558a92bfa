using System.Text.Json;
using ChaosOpt.Comparisons.RankTests;
using ChaosOpt.Experiments;

namespace ChaosOpt.Comparisons;

/// <summary>Writes a comparison as one JSON value, whose numbers read back exactly.</summary>
internal static class ComparisonJson
{
    /// <summary>It rises only when a name goes or changes its meaning.</summary>
    private const int Format = 1;

    /// <summary>Writes piece by piece, since a million runs would not fit in a string, and ends the line.</summary>
    public static void Write(Comparison comparison, TextWriter output)
    {
        string summary = Json(new
        {
            Format,
            comparison.Name,
            comparison.Algorithms,
            SignificanceLevel = Significance.Level,
            Targets = ErrorTargets.All,
            Findings = Findings.Of(comparison),
            Caveats = Findings.Caveats(comparison),
            comparison.Overall,
        });
        output.Write(summary.AsSpan()[..^1]);
        WriteList(output, "dimensions", comparison.Dimensions);
        WriteList(output, "problems", comparison.Problems);
        WriteList(output, "runs", comparison.Runs.Select(run => new
        {
            run.Algorithm,
            run.Problem,
            run.Dimension,
            run.Instance,
            run.Seed,
            run.Goal,
            run.Optimum,
            run.Target,
            run.Value,
            run.Error,
            run.Feasible,
            run.Violation,
            run.Evaluations,
            run.FailedEvaluations,
            run.Budget,
            run.EvaluationsToSuccess,
            run.EvaluationsToTargets,
            run.ElapsedSeconds,
            run.Message,
        }));
        output.WriteLine('}');
    }

    private static string Json<T>(T value) => JsonSerializer.Serialize(value, StudyResult.JsonOptions);

    private static void WriteList<T>(TextWriter output, string name, IEnumerable<T> items)
    {
        output.Write($",\"{name}\":[");
        foreach ((int index, T item) in items.Index())
        {
            output.Write(index == 0 ? "" : ",");
            output.Write(Json(item));
        }

        output.Write(']');
    }
}
