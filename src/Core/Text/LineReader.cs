using System.Text;
using static System.FormattableString;

namespace ChaosOpt.Text;

/// <summary>
/// Reads a stream's lines as <see cref="TextDecoding"/> describes, each as soon as it has arrived. A line of ASCII
/// costs no allocation.
/// </summary>
/// <param name="stream">The bytes; it need not be seekable.</param>
/// <param name="source">What messages call the stream.</param>
/// <param name="longestLine">The length past which a line is refused.</param>
internal sealed class LineReader(Stream stream, string source, int longestLine)
{
    private readonly byte[] bytes = new byte[TextDecoding.ChunkSize];
    private char[] chars = [];
    private Decoder? decoder;
    private int start;
    private int end;
    private bool isWide;
    private bool afterReturn;
    private bool hasEnded;

    /// <summary>How many lines have been read.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the stream has ended inside its last line.</summary>
    public bool IsCutOff { get; private set; }

    /// <summary>Roughly the characters that are still to be read, as far as the stream tells.</summary>
    public long Remaining => end - start + (stream.CanSeek ? (stream.Length - stream.Position) / (isWide ? 2 : 1) : 0);

    /// <summary>What has arrived of the next lines. Only its ASCII characters are decoded.</summary>
    public ReadOnlySpan<char> Ahead()
    {
        if (afterReturn && start < end)
        {
            (start, afterReturn) = (start + (chars[start] == '\n' ? 1 : 0), false);
        }

        return chars.AsSpan(start, end - start);
    }

    /// <summary>Passes over whole lines of <see cref="Ahead"/>, with their endings.</summary>
    public void Skip(int length, int lines) => (start, Number) = (start + length, Number + lines);

    /// <summary>Reads a line without its ending. It is valid until the next is read.</summary>
    public bool TryRead(out ReadOnlyMemory<char> line)
    {
        int length = 0;
        int found;
        do
        {
            found = Ahead()[length..].IndexOfAny('\r', '\n');
            length = found < 0 ? end - start : length + found;
            if (length > longestLine)
            {
                FormattableString cause = $"The line is longer than the limit of {longestLine:N0} characters.";
                throw new StudyException(null, Invariant(cause), Wording.Location(source, Number + 1));
            }
        }
        while (found < 0 && Fill());

        line = chars.AsMemory(start, length);
        if (found < 0 && length == 0)
        {
            return false;
        }

        (IsCutOff, afterReturn) = (found < 0, found >= 0 && chars[start + length] == '\r');
        Skip(found < 0 ? length : length + 1, 1);
        if (!isWide && !Ascii.IsValid(line.Span))
        {
            line = TextDecoding.DecodeNarrow(Encoding.Latin1.GetBytes(line.ToArray())).AsMemory();
        }

        line = TextDecoding.TrimMarks(line);
        return true;
    }

    private bool Fill()
    {
        int count = hasEnded ? 0 : stream.ReadAtLeast(bytes, decoder is null ? 4 : 1, throwOnEndOfStream: false);
        if (decoder is null)
        {
            // Latin-1 keeps each byte as it is, so UTF-8 can be told from Windows-1252 once a whole line is here.
            Encoding? wide = TextDecoding.WideEncoding(bytes.AsSpan(0, count));
            (isWide, decoder) = (wide is not null, (wide ?? Encoding.Latin1).GetDecoder());
        }

        int needed = end - start + count + 4;
        char[] room = needed > chars.Length ? new char[2 * needed] : chars;
        chars.AsSpan(start..end).CopyTo(room);
        (chars, start, end, hasEnded) = (room, 0, end - start, count == 0);
        end += decoder.GetChars(bytes.AsSpan(0, count), chars.AsSpan(end), flush: false);
        return !hasEnded;
    }
}
