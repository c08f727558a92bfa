using System.Buffers;
using System.Globalization;
using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using ChaosOpt.Text;

namespace ChaosOpt.Files.Writing;

/// <summary>Writes each value in one spelling, which <see cref="NodeValues"/> reads back bit for bit.</summary>
internal static class CanonicalJson
{
    private const double LargestExactWhole = 9007199254740992;

    public static JsonWriterOptions Options { get; } = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>One object, without spaces. It is data, not markup: a page must escape it.</summary>
    public static string Object(Action<Utf8JsonWriter> writeKeys)
    {
        var bytes = new ChunkedBuffer();
        Write(bytes, writeKeys);
        return bytes.ToText();
    }

    /// <summary>The SHA-256 of what <see cref="Object"/> gives, which it never holds whole.</summary>
    public static string Hash(Action<Utf8JsonWriter> writeKeys)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Write(new PieceWriter(hash.AppendData), writeKeys);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>Writes the UTF-8 of what <see cref="Object"/> gives.</summary>
    public static void Write(IBufferWriter<byte> bytes, Action<Utf8JsonWriter> writeKeys)
    {
        using var json = new Utf8JsonWriter(bytes, Options);
        json.WriteStartObject();
        writeKeys(json);
        json.WriteEndObject();
    }

    public static void WriteWhole(this Utf8JsonWriter json, string name, long? whole)
    {
        if (whole is not null)
        {
            json.WriteNumber(name, whole.Value);
        }
    }

    public static void WriteReal(this Utf8JsonWriter json, string name, double? real)
    {
        if (real is not null)
        {
            json.WritePropertyName(name);
            json.WriteReal(real.Value);
        }
    }

    public static void WriteReal(this Utf8JsonWriter json, double real)
    {
        if (double.IsNaN(real))
        {
            json.WriteStringValue("nan");
        }
        else if (double.IsInfinity(real))
        {
            // Still a number, where "inf" could be taken for a text.
            json.WriteRawValue(real > 0 ? "1e999" : "-1e999");
        }
        else if (double.IsInteger(real) && Math.Abs(real) is >= 1 and <= LargestExactWhole)
        {
            json.WriteNumberValue((long)real);
        }
        else
        {
            json.WriteNumberValue(real);
        }
    }

    /// <summary>Writes a flag, unless it is false.</summary>
    public static void WriteFlag(this Utf8JsonWriter json, string name, bool flag)
    {
        if (flag)
        {
            json.WriteBoolean(name, true);
        }
    }

    public static void WriteDuration(this Utf8JsonWriter json, string name, TimeSpan? time)
    {
        if (time is not null)
        {
            json.WriteString(name, Duration.Format(time.Value));
        }
    }

    public static void WriteWord<T>(this Utf8JsonWriter json, string name, T? word)
        where T : struct, Enum
    {
        if (word is not null)
        {
            json.WriteString(name, word.Value.ToString().ToLowerInvariant());
        }
    }

    /// <summary>Writes a value whose type is the user's choice. <paramref name="key"/> names it in an error.</summary>
    public static void WriteScalar(this Utf8JsonWriter json, object? value, string key)
    {
        switch (value)
        {
            case string text:
                json.WriteStringValue(text);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case long whole:
                json.WriteNumberValue(whole);
                break;
            case double.NaN or float.NaN:
                throw new StudyException(key, "Expected a number, but found NaN.");
            case double or float or decimal or int or uint or ulong or short or ushort or byte or sbyte:
                json.WriteReal(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
            default:
                throw new StudyException(key, "Expected a number, a text, true or false.");
        }
    }

    /// <summary>Writes a table in the order of its names, unless it is empty.</summary>
    public static void WriteSorted<T>(
        this Utf8JsonWriter json, string name, IReadOnlyDictionary<string, T> table, string key)
    {
        if (table.Count == 0)
        {
            return;
        }

        json.WriteStartObject(name);
        foreach (string entry in table.Keys.Order(StringComparer.Ordinal))
        {
            json.WritePropertyName(entry);
            json.WriteScalar(table[entry], $"{key}.{entry}");
        }

        json.WriteEndObject();
    }

    /// <summary>Writes a list, unless it is empty.</summary>
    public static void WriteList<T>(this Utf8JsonWriter json, string name, IReadOnlyList<T> items, Action<T> write)
    {
        if (items.Count == 0)
        {
            return;
        }

        json.WriteStartArray(name);
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }
}
