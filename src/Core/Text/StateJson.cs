using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ChaosOpt.Text;

/// <summary>The JSON in which states are stored and messages travel. Every number comes back bit for bit.</summary>
internal static class StateJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters =
        {
            new PackedConverter<double>(),
            new PackedConverter<ulong>(),
            new PackedConverter<byte>(),
            new JsonStringEnumConverter(),
        },
    };

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static void Write<T>(IBufferWriter<byte> bytes, T value)
    {
        using var writer = new Utf8JsonWriter(bytes);
        JsonSerializer.Serialize(writer, value, Options);
    }

    public static T Read<T>(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize<T>(json, Options) ?? throw new JsonException("The state is null.");

    /// <summary>
    /// Writes Base64 in segments, since one value may not pass 125 MB, and a stream need not hold it.
    /// </summary>
    public static void WriteBytes(this Utf8JsonWriter json, ReadOnlySpan<byte> bytes)
    {
        do
        {
            int length = Math.Min(bytes.Length, 3 << 14);
            json.WriteBase64StringSegment(bytes[..length], isFinalSegment: length == bytes.Length);
            json.Flush();
            bytes = bytes[length..];
        }
        while (!bytes.IsEmpty);
    }

    /// <summary>
    /// Arrays of numbers as their little-endian bytes in Base64, which is many times quicker than digits.
    /// </summary>
    private sealed class PackedConverter<T> : JsonConverter<T[]>
        where T : struct
    {
        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            MemoryMarshal.Cast<byte, T>(reader.GetBytesFromBase64().AsSpan()).ToArray();

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options) =>
            writer.WriteBytes(MemoryMarshal.AsBytes(value.AsSpan()));
    }
}
