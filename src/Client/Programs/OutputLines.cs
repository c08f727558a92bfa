using System.Buffers;
using System.Text;

namespace ChaosOpt.Client.Programs;

/// <summary>Reads a program's stream to its end, in bounded memory however much it prints.</summary>
internal static class OutputLines
{
    /// <summary>Hands on each line that is not blank. A lone CR ends one too, as in a progress bar.</summary>
    /// <param name="stream">UTF-8 or, as far as numbers go, any code page.</param>
    /// <param name="longest">The bytes of a line that are kept. A longer one ends in "...", so it is no number.</param>
    /// <param name="take">Receives the lines.</param>
    /// <param name="cancellation">Ends the reading.</param>
    public static async Task ReadAsync(Stream stream, int longest, Action<string> take, CancellationToken cancellation)
    {
        byte[] chunk = ArrayPool<byte>.Shared.Rent(1 << 16);
        var line = new ArrayBufferWriter<byte>();
        try
        {
            while (await stream.ReadAsync(chunk, cancellation).ConfigureAwait(false) is > 0 and int count)
            {
                ReadOnlySpan<byte> bytes = chunk.AsSpan(0, count);
                for (int end; (end = bytes.IndexOfAny("\r\n"u8)) >= 0; bytes = bytes[(end + 1)..])
                {
                    Append(bytes[..end]);
                    EndLine();
                }

                Append(bytes);
            }

            EndLine();
            ArrayPool<byte>.Shared.Return(chunk);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or ObjectDisposedException)
        {
            // The program was given up, and the rest of a line is no answer.
        }

        void Append(ReadOnlySpan<byte> part) =>
            line.Write(part[..Math.Min(part.Length, longest + 1 - line.WrittenCount)]);

        void EndLine()
        {
            string text = Encoding.UTF8.GetString(line.WrittenSpan).TrimStart('\uFEFF').TrimEnd();
            text = line.WrittenCount > longest ? $"{text}..." : text;
            line.ResetWrittenCount();
            if (text.Length > 0)
            {
                take(text);
            }
        }
    }
}
