using System.IO.Compression;
using System.IO.Hashing;

namespace ChaosOpt.Data.Workbooks;

/// <summary>
/// The unzipped bytes of a workbook's part, with two checks that the readers of zip and XML leave out: the checksum,
/// without which damage can change a digit, and the length of one XML node, which is held in memory whole.
/// </summary>
internal sealed class PartStream(ZipArchiveEntry entry) : Stream
{
    private const int LongestNode = 4 * DataLimits.RowLength;

    private readonly Stream bytes = entry.Open();
    private readonly Crc32 checksum = new();
    private long sinceTag;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        ReadOnlySpan<byte> read = buffer.AsSpan(offset, bytes.Read(buffer, offset, count));
        checksum.Append(read);
        sinceTag = read.Contains((byte)'<') ? 0 : sinceTag + read.Length;
        return sinceTag > LongestNode ? throw new DamageException(DataLimits.TooLong)
            : read.IsEmpty && count > 0 && checksum.GetCurrentHashAsUInt32() != entry.Crc32
                ? throw new DamageException($"The checksum of {entry.FullName} is wrong.")
            : read.Length;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            bytes.Dispose();
        }

        base.Dispose(disposing);
    }
}
