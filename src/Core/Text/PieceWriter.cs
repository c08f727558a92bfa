using System.Buffers;

namespace ChaosOpt.Text;

/// <summary>Passes on each piece of bytes as it is written, so that a long text is never held whole.</summary>
internal sealed class PieceWriter(Action<ReadOnlySpan<byte>> take) : IBufferWriter<byte>
{
    private byte[] buffer = new byte[4096];

    public void Advance(int count) => take(buffer.AsSpan(0, count));

    public Memory<byte> GetMemory(int sizeHint = 0) => buffer.Length < sizeHint ? buffer = new byte[sizeHint] : buffer;

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
}
