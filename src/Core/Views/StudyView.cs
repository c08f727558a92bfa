using System.Text.Json;
using System.Text.Json.Serialization;

namespace ChaosOpt.Views;

/// <summary>
/// The numbers behind a study's pictures, in the user's own terms. <c>src/Silo/Web/study/view.js</c> documents each.
/// </summary>
internal sealed record StudyView
{
    private static readonly JsonSerializerOptions JsonOptions =
        new(StudyResult.JsonOptions) { Converters = { new FiniteConverter() } };

    /// <summary>The state as <c>status --json</c> prints it, which only a client knows in full.</summary>
    public JsonElement? State { get; init; }

    public required ObjectiveView Objective { get; init; }

    public required IReadOnlyList<VariableView> Variables { get; init; }

    public required IReadOnlyList<IslandView> Islands { get; init; }

    public required TrialsView Trials { get; init; }

    public BeliefsView? Beliefs { get; init; }

    public string? TraceUrl { get; init; }

    public FitView? Fit { get; init; }

    public LandscapeView? Landscape { get; init; }

    public string ToJson() => JsonSerializer.Serialize(this, JsonOptions);

    /// <summary>JSON has no word for a number that is not finite, and a chart leaves a gap at a null.</summary>
    private sealed class FiniteConverter : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }
}

/// <summary>An island's best feasible value, migrants included, by the whole study's evaluations.</summary>
internal sealed record IslandView(int Index, IReadOnlyList<HistoryPoint> History);
