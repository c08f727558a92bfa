using System.Text.Json;

namespace ChaosOpt.Comparisons;

/// <summary>Writes a comparison as one JSON value, whose numbers read back exactly.</summary>
internal static class ComparisonJson
{
    /// <summary>Writes piece by piece, since a million runs would not fit in a string, and ends the line.</summary>
    public static void Write(ExperimentResult result, TextWriter output)
    {
        var whole = new ComparisonDocument(result);
        output.Write(Json<ComparisonSummary>(whole).AsSpan()[..^1]);
        WriteList(output, "dimensions", whole.Dimensions);
        WriteList(output, "problems", whole.Problems);
        WriteList(output, "runs", whole.Runs);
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
