using System.Text.Json;
using System.Text.Json.Serialization;

namespace ChaosOpt.Space;

/// <summary>Writes a point as <c>{"r": 42.1, "x": [1, 2], "alloy": "steel"}</c>, and reads that back.</summary>
internal sealed class PointJsonConverter : JsonConverter<Point>
{
    // Up to here every whole number is exact, and is written without an exponent so that it reads as an integer.
    private const double LargestExactWhole = 9007199254740992;

    public static void Write(Utf8JsonWriter writer, Point point)
    {
        writer.WriteStartObject();
        foreach (Field field in point.Layout.Fields)
        {
            writer.WritePropertyName(field.Name);
            if (field.Size is null)
            {
                Write(writer, field.ValueOf(point.Slots[field.Offset]));
                continue;
            }

            writer.WriteStartArray();
            foreach (double slot in point.Slots.Slice(field.Offset, field.Length))
            {
                Write(writer, field.ValueOf(slot));
            }

            writer.WriteEndArray();
        }

        writer.WriteEndObject();
    }

    public override void Write(Utf8JsonWriter writer, Point value, JsonSerializerOptions options) =>
        Write(writer, value);

    public override Point Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var fields = new List<Field>();
        var slots = new List<double>();
        foreach (JsonProperty property in JsonElement.ParseValue(ref reader).EnumerateObject())
        {
            bool isVector = property.Value.ValueKind == JsonValueKind.Array;
            JsonElement[] items = isVector ? [.. property.Value.EnumerateArray()] : [property.Value];
            string[]? texts = items is [{ ValueKind: JsonValueKind.String }, ..]
                ? [.. items.Select(item => item.GetString()!)]
                : null;
            bool isFlag = items is [{ ValueKind: JsonValueKind.True or JsonValueKind.False }, ..];
            fields.Add(new Field(property.Name, slots.Count, isVector ? items.Length : null, texts, isFlag));
            slots.AddRange(items.Select((item, place) =>
                isFlag ? (item.GetBoolean() ? 1 : 0) : texts is null ? item.GetDouble() : place));
        }

        return new Point(new PointLayout(fields), [.. slots]);
    }

    private static void Write(Utf8JsonWriter writer, Value value)
    {
        if (value.Text is not null)
        {
            writer.WriteStringValue(value.Text);
        }
        else if (value.Flag is { } flag)
        {
            writer.WriteBooleanValue(flag);
        }
        else if (double.IsInteger(value.Number) && Math.Abs(value.Number) is >= 1 and <= LargestExactWhole)
        {
            writer.WriteNumberValue((long)value.Number);
        }
        else
        {
            writer.WriteNumberValue(value.Number);
        }
    }
}
