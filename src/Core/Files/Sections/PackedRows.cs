using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using ChaosOpt.Files.Writing;
using ChaosOpt.Fits;
using ChaosOpt.Text;

namespace ChaosOpt.Files.Sections;

/// <summary>
/// The form in which a fit's data travel and are stored:
/// <c>{"format":1,"leftOut":0,"columns":[{"name":"x","decimals":2,"values":"..."}]}</c>. The values are Base64 of
/// little-endian doubles or, with <c>decimals</c>, of 32-bit integers to divide by that power of ten, which halves
/// most measurements. Either way every number comes back bit for bit. A column may also have <c>texts</c>, for
/// which its numbers stand, and the data may have <c>warnings</c>.
/// </summary>
internal static class PackedRows
{
    private const int Format = 1;
    private const int IntegersAtOnce = 3 << 12;

    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

    /// <summary>Columns that are written out are lists, so none is mistaken for the format's number.</summary>
    public static bool Holds(Node data) => data["format"]?.Kind == NodeKind.Whole;

    public static ArrayRows Read(Node data)
    {
        if (data["format"]!.Whole != Format)
        {
            throw data["format"]!.Expected("1", " A newer ChaosOpt has packed these data.");
        }

        Node leftOut = Need(data, "leftOut");
        IReadOnlyList<Node> columns = Need(data, "columns").AsList();
        return new([.. columns.Select(each => (Need(each, "name").AsText(), ReadValues(each)))])
        {
            LeftOut = leftOut.AsInt() is >= 0 and <= 1 << 30 and int count ? count : throw leftOut.Expected("a count"),
            Texts = columns.Where(each => each["texts"] is not null).DistinctBy(each => each["name"]!.Text)
                .ToDictionary(each => each["name"]!.Text, each => ReadTexts(each["texts"])),
            Warnings = ReadTexts(data["warnings"]),
        };
    }

    public static void Write(Utf8JsonWriter json, FitRows rows)
    {
        json.WriteStartObject();
        json.WriteNumber("format", Format);
        json.WriteNumber("leftOut", rows.LeftOut);
        json.WriteList("columns", rows.Columns, column =>
        {
            json.WriteStartObject();
            json.WriteString("name", column.Name);
            WriteTexts(json, "texts", rows.Texts.GetValueOrDefault(column.Name, []));
            WriteValues(json, column.Values);
            json.WriteEndObject();
        });
        WriteTexts(json, "warnings", rows.Warnings);
        json.WriteEndObject();
    }

    private static string[] ReadTexts(Node? list) => [.. list?.AsList().Select(each => each.AsText()) ?? []];

    private static void WriteTexts(Utf8JsonWriter json, string key, IReadOnlyList<string> texts)
    {
        if (texts.Count > 0)
        {
            json.WriteList(key, texts, json.WriteStringValue);
        }
    }

    private static Node Need(Node table, string key) => table.AsTable()[key] ?? throw table.Error($"It needs '{key}'.");

    private static double[] ReadValues(Node column)
    {
        Node values = Need(column, "values");
        Node? decimals = column["decimals"];
        if (decimals is null)
        {
            return Decode<double>(values);
        }

        double scale = PowersOfTen.ElementAtOrDefault(decimals.AsInt()) is > 0 and double power
            ? power
            : throw decimals.Expected("0 to 12");
        return Array.ConvertAll(Decode<int>(values), each => each / scale);
    }

    private static T[] Decode<T>(Node values)
        where T : struct
    {
        if (!Base64.IsValid(values.AsText(), out int length) || length % Unsafe.SizeOf<T>() != 0)
        {
            throw values.Expected("numbers in Base64");
        }

        var numbers = new T[length / Unsafe.SizeOf<T>()];
        return Convert.TryFromBase64String(values.Text, MemoryMarshal.AsBytes(numbers.AsSpan()), out _)
            ? numbers
            : throw values.Expected("numbers in Base64");
    }

    private static void WriteValues(Utf8JsonWriter json, double[] values)
    {
        int decimals = Array.FindIndex(PowersOfTen, scale => AreExact(values, scale));
        if (decimals < 0)
        {
            json.WritePropertyName("values");
            json.WriteBytes(MemoryMarshal.AsBytes(values.AsSpan()));
            return;
        }

        json.WriteNumber("decimals", decimals);
        json.WritePropertyName("values");
        int[] scaled = new int[Math.Min(values.Length, IntegersAtOnce)];
        ReadOnlySpan<double> rest = values;
        do
        {
            int count = Math.Min(rest.Length, scaled.Length);
            for (int i = 0; i < count; i++)
            {
                scaled[i] = Scale(rest[i], PowersOfTen[decimals]);
            }

            rest = rest[count..];
            json.WriteBase64StringSegment(MemoryMarshal.AsBytes(scaled.AsSpan(0, count)), rest.IsEmpty);
        }
        while (!rest.IsEmpty);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Scale(double value, double scale) => (int)Math.Round(value * scale);

    /// <summary>Bits are compared, since integers have no -0.</summary>
    private static bool AreExact(double[] values, double scale)
    {
        foreach (double value in values)
        {
            if (BitConverter.DoubleToInt64Bits(Scale(value, scale) / scale) != BitConverter.DoubleToInt64Bits(value))
            {
                return false;
            }
        }

        return true;
    }
}
