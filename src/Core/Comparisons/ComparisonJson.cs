using System.Text.Json;

namespace ChaosOpt.Comparisons;

/// <summary>Writes a comparison as one JSON value, whose numbers read back exactly.</summary>
internal static class ComparisonJson
{
    /// <summary>Writes piece by piece, and ends the line.</summary>
    public static void Write(Comparison comparison, TextWriter output) =>
        output.WriteLine(JsonSerializer.Serialize(comparison, StudyResult.JsonOptions));
}
