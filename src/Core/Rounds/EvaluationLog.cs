using System.Security.Cryptography;
using ChaosOpt.Problems;

namespace ChaosOpt.Rounds;

/// <summary>
/// The file of <c>--log</c>. It goes back to a checkpoint's mark with the study, so no row is lost or doubled.
/// </summary>
internal sealed class EvaluationLog : IDisposable
{
    private const int TailLength = 4096;

    private readonly FileStream file;
    private readonly LogFormat format;

    /// <summary>Opens the file, and leaves what it holds as it is for now.</summary>
    /// <exception cref="StudyException">It cannot be written.</exception>
    public EvaluationLog(string path, Problem problem)
    {
        format = new LogFormat(problem);
        try
        {
            // Whoever opens a pipe for reading too is its reader, and would wait for ever once the real one has left.
            file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
            if (file.CanSeek)
            {
                file.Dispose();
                file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StudyException(null, $"The log cannot be written: {error.Message}", path);
        }
    }

    /// <summary>Cuts the file back to a mark. False where the file is not the one that was marked.</summary>
    public bool TryRewind(LogMark? mark)
    {
        if (mark is null || !file.CanSeek || file.Length < mark.Length || MarkAt(mark.Length) != mark)
        {
            return false;
        }

        file.SetLength(mark.Length);
        file.Position = mark.Length;
        return true;
    }

    /// <summary>Starts the file anew.</summary>
    public void Reset()
    {
        if (file.CanSeek && file.Length > 0)
        {
            file.SetLength(0);
        }

        file.Write(format.Header);
    }

    /// <inheritdoc cref="LogFormat.Write"/>
    public void Append(long before, IReadOnlyList<IslandReport?> reports) => format.Write(file, before, reports);

    /// <summary>Marks the file's end; null where it is a pipe or a device, which cannot go back.</summary>
    public LogMark? Mark() => file.CanSeek && file.Length > 0 ? MarkAt(file.Position) : null;

    public void Dispose() => file.Dispose();

    private LogMark MarkAt(long length)
    {
        byte[] tail = new byte[Math.Min(length, TailLength)];
        RandomAccess.Read(file.SafeFileHandle, tail, length - tail.Length);
        return new LogMark(length, Convert.ToHexStringLower(SHA256.HashData(tail), 0, 8));
    }
}

/// <summary>A place in a log, and the hash of what comes just before it.</summary>
internal sealed record LogMark(long Length, string TailHash);
