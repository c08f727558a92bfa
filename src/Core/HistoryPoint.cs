using System.Text.Json;
using System.Text.Json.Serialization;

namespace ChaosOpt;

/// <summary>An improvement of a study's best feasible value. In JSON it is a pair.</summary>
/// <param name="Evaluations">The evaluations so far, the improving one included.</param>
/// <param name="Value">The new best value.</param>
[JsonConverter(typeof(PairConverter))]
public readonly record struct HistoryPoint(long Evaluations, double Value)
{
    internal sealed class PairConverter : JsonConverter<HistoryPoint>
    {
        public override HistoryPoint Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            reader.Read();
            long evaluations = reader.GetInt64();
            reader.Read();
            double value = reader.GetDouble();
            reader.Read();
            return new HistoryPoint(evaluations, value);
        }

        public override void Write(Utf8JsonWriter writer, HistoryPoint value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            writer.WriteNumberValue(value.Evaluations);
            writer.WriteNumberValue(value.Value);
            writer.WriteEndArray();
        }
    }
}
