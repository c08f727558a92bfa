using System.Buffers;
using System.Text;

namespace ChaosOpt.Text;

/// <summary>
/// Collects bytes in chunks. A buffer that doubles would take up to four times the size of a fit's data on its way.
/// </summary>
internal sealed class ChunkedBuffer : IBufferWriter<byte>
{
    private const int SmallestChunk = 1 << 10;
    private const int LargestChunk = 1 << 22;

    private readonly List<ReadOnlyMemory<byte>> filled = [];
    private byte[] chunk = [];
    private int used;

    public int Length { get; private set; }

    public IEnumerable<ReadOnlyMemory<byte>> Chunks => filled.Append(chunk.AsMemory(0, used));

    public void Advance(int count) => (used, Length) = (used + count, checked(Length + count));

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        if (chunk.Length - used < Math.Max(1, sizeHint))
        {
            filled.Add(chunk.AsMemory(0, used));
            int size = Math.Max(sizeHint, Math.Clamp(Length, SmallestChunk, LargestChunk));
            (chunk, used) = (GC.AllocateUninitializedArray<byte>(size), 0);
        }

        return chunk.AsMemory(used);
    }

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public void CopyTo(Span<byte> bytes)
    {
        foreach (ReadOnlyMemory<byte> part in Chunks)
        {
            part.Span.CopyTo(bytes);
            bytes = bytes[part.Length..];
        }
    }

    /// <summary>The bytes as UTF-8, of a writer that advances by whole characters.</summary>
    public string ToText() =>
        string.Create(Chunks.Sum(part => Encoding.UTF8.GetCharCount(part.Span)), Chunks, (text, parts) =>
        {
            foreach (ReadOnlyMemory<byte> part in parts)
            {
                text = text[Encoding.UTF8.GetChars(part.Span, text)..];
            }
        });
}
