using System.Text;
using System.Text.Unicode;

namespace ChaosOpt.Text;

/// <summary>
/// Turns the bytes of users' files into text: UTF-8 and UTF-16 with or without a byte-order mark, UTF-32 with one,
/// and Windows-1252 for a line that is not UTF-8. Lines may end in LF, CRLF or CR.
/// </summary>
internal static class TextDecoding
{
    public const int ChunkSize = 1 << 16;

    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\u001A';

    /// <summary>The text of a whole file, in the form that <see cref="Normalize"/> gives.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        Normalize(WideEncoding(bytes[..Math.Min(bytes.Length, ChunkSize)])?.GetString(bytes) ?? DecodeNarrow(bytes));

    /// <summary>The encoding in which a file can be read and written again, with its byte-order mark.</summary>
    public static Encoding EncodingOf(ReadOnlySpan<byte> bytes) =>
        WideEncoding(bytes[..Math.Min(bytes.Length, ChunkSize)])
        ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!);

    /// <summary>The text with LF for every line ending, and without the marks that editors put at its ends.</summary>
    public static string Normalize(string text) =>
        TrimMarks(text.AsMemory()).ToString().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    /// <summary>The lines of a stream, counted from 1. Each is handed over as soon as it has arrived.</summary>
    /// <param name="stream">The bytes; it need not be seekable.</param>
    /// <param name="source">What messages call the stream.</param>
    /// <param name="longestLine">The length past which a line is refused.</param>
    public static IEnumerable<(long Number, string Text)> ReadLines(Stream stream, string source, int longestLine)
    {
        var reader = new LineReader(stream, source, longestLine);
        while (reader.TryRead(out ReadOnlyMemory<char> line))
        {
            yield return (reader.Number, line.ToString());
        }
    }

    public static ReadOnlyMemory<char> TrimMarks(ReadOnlyMemory<char> text) =>
        text.Span is [ByteOrderMark, ..] or [.., DosEndOfFile]
            ? text.TrimStart(ByteOrderMark).TrimEnd(DosEndOfFile)
            : text;

    public static string DecodeNarrow(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        // Line by line, so that one stray byte in a UTF-8 file cannot garble the rest of it.
        Encoding legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var text = new StringBuilder(bytes.Length);
        while (!bytes.IsEmpty)
        {
            ReadOnlySpan<byte> line = bytes.IndexOfAny("\r\n"u8) is >= 0 and int end ? bytes[..(end + 1)] : bytes;
            text.Append((Utf8.IsValid(line) ? Encoding.UTF8 : legacy).GetString(line));
            bytes = bytes[line.Length..];
        }

        return text.ToString();
    }

    /// <summary>UTF-16 or UTF-32 where the first bytes show it; null for one byte to an ASCII character.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> head) => head switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => head.Contains((byte)0) ? UnmarkedUtf16(head) : null,
    };

    // In UTF-16 every ASCII character has one zero byte, and always on the same side.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        int surplusOfOdd = 0;
        for (int i = 0; i + 1 < head.Length; i += 2)
        {
            surplusOfOdd += (head[i + 1] == 0 ? 1 : 0) - (head[i] == 0 ? 1 : 0);
        }

        return Math.Abs(surplusOfOdd) * 8 < head.Length ? null
            : surplusOfOdd > 0 ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }
}
