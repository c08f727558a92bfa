using System.Text.Json;
using System.Text.Json.Serialization;

namespace ChaosOpt.Grains.Storage;

/// <summary>Writes a text in segments. To escape it whole, the writer would reserve many times its size.</summary>
internal sealed class LongTextConverter : JsonConverter<string>
{
    private const int Segment = 1 << 16;

    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetString();

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options)
    {
        ReadOnlySpan<char> rest = value;
        for (; rest.Length > Segment; rest = rest[Segment..])
        {
            writer.WriteStringValueSegment(rest[..Segment], isFinalSegment: false);
        }

        writer.WriteStringValueSegment(rest, isFinalSegment: true);
    }
}
