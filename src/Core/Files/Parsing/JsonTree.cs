using System.Globalization;
using System.Text;
using System.Text.Json;

namespace ChaosOpt.Files.Parsing;

/// <summary>Reads JSON, with comments and trailing commas, into a tree.</summary>
internal static class JsonTree
{
    private static readonly JsonReaderOptions Options = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };

    public static Node Read(string text, TreeBuilder tree)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var reader = new Utf8JsonReader(bytes, Options);
        int line = 1;
        int counted = 0;
        try
        {
            while (reader.Read())
            {
                int start = (int)reader.TokenStartIndex;
                line += bytes.AsSpan(counted..start).Count((byte)'\n');
                counted = start;
                Add(ref reader, line, tree);
            }

            return tree.Root ?? throw tree.Error(line, "There is nothing here but comments.");
        }
        catch (JsonException error)
        {
            int linesBefore = (int)(error.LineNumber ?? 0);
            int offset = OffsetOf(bytes, linesBefore, (int)(error.BytePositionInLine ?? 0));
            throw tree.Error(linesBefore + 1, SyntaxAdvice.ForJson(error.Message, text, offset));
        }
        catch (InvalidOperationException)
        {
            throw tree.Error(line, @"A text holds a \u escape that is only half of a character.");
        }
    }

    private static void Add(ref Utf8JsonReader reader, int line, TreeBuilder tree)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.PropertyName:
                tree.Key(reader.GetString()!, line);
                break;
            case JsonTokenType.StartObject:
                tree.Open(NodeKind.Table, line);
                break;
            case JsonTokenType.StartArray:
                tree.Open(NodeKind.List, line);
                break;
            case JsonTokenType.EndObject or JsonTokenType.EndArray:
                tree.Close();
                break;
            case JsonTokenType.String:
                tree.Add(NodeKind.Text, line, text: reader.GetString()!);
                break;

            // Only a real number keeps the sign of -0.
            case JsonTokenType.Number when reader.TryGetInt64(out long whole) && !reader.ValueSpan.StartsWith("-0"u8):
                tree.Add(NodeKind.Whole, line, whole: whole);
                break;
            case JsonTokenType.Number:
                double real = double.Parse(reader.ValueSpan, CultureInfo.InvariantCulture);
                tree.Add(NodeKind.Real, line, real: real).HasThreeZeros = reader.ValueSpan.EndsWith(".000"u8);
                break;
            case JsonTokenType.True or JsonTokenType.False:
                tree.Add(NodeKind.Boolean, line, whole: reader.GetBoolean() ? 1 : 0);
                break;
            case JsonTokenType.Null:
                tree.Add(NodeKind.Null, line);
                break;
        }
    }

    /// <summary>The place in the text of a place that the reader gives in lines and bytes.</summary>
    private static int OffsetOf(ReadOnlySpan<byte> bytes, int linesBefore, int bytesInLine)
    {
        int start = 0;
        for (int i = 0; i < linesBefore; i++)
        {
            start += bytes[start..].IndexOf((byte)'\n') + 1;
        }

        return Encoding.UTF8.GetCharCount(bytes[..Math.Min(bytes.Length, start + bytesInLine)]);
    }
}
