using System.Security.Cryptography;
using ChaosOpt.Evaluation;
using ChaosOpt.Problems;
using ChaosOpt.Trials;

namespace ChaosOpt.Rounds;

/// <summary>
/// The file of <c>--log</c>. It goes back to a checkpoint's mark with the study, so no row is lost or doubled.
/// </summary>
internal sealed class EvaluationLog : IDisposable
{
    private const int TailLength = 4096;

    private readonly FileStream file;
    private readonly Problem problem;
    private TrialCsv format;
    private bool hasHeader;

    /// <summary>Opens the file, and leaves what it holds as it is for now.</summary>
    /// <exception cref="StudyException">It cannot be written.</exception>
    public EvaluationLog(string path, Problem problem)
    {
        this.problem = problem;
        format = FormatWith(ListedOutputs);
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

    private IReadOnlyList<string> ListedOutputs => (problem.Objective as WorkerObjective)?.AllOutputs ?? [];

    /// <summary>Cuts the file back to a mark. False where the file is not the one that was marked.</summary>
    public bool TryRewind(LogMark? mark)
    {
        if (mark is null || !file.CanSeek || file.Length < mark.Length || TailHash(mark.Length) != mark.TailHash)
        {
            return false;
        }

        file.SetLength(mark.Length);
        file.Position = mark.Length;
        (format, hasHeader) = (FormatWith(mark.Outputs ?? []), true);
        return true;
    }

    /// <summary>Starts the file anew.</summary>
    public void Reset()
    {
        if (file.CanSeek && file.Length > 0)
        {
            file.SetLength(0);
        }

        (format, hasHeader) = (FormatWith(ListedOutputs), false);

        // A pipe cannot take its header back, so there it waits for the names of the first outputs.
        if (file.CanSeek || problem.Objective is not WorkerObjective)
        {
            Append([]);
        }
    }

    /// <summary>Writes a round's evaluations in island order, after so many earlier ones.</summary>
    public void Append(long before, IReadOnlyList<IslandReport?> reports)
    {
        foreach ((int island, IslandReport? report) in reports.Index())
        {
            format.Write(file, before, island + 1, report?.Log);
            if (report is { Calls.Count: > 0 })
            {
                Append([.. report.Calls.Select((call, place) => Describe(call).ToRecord(before + place + 1))]);
            }

            before += report?.Evaluations ?? 0;
        }

        TableRow Describe(WorkerCall call) => call.ToRow(new JournalEntry(call.Key, 0, call.Answer), problem.Layout);
    }

    /// <summary>Writes workers' trials. An output that is new gets a column, in the earlier rows too.</summary>
    public void Append(IReadOnlyList<TrialRecord> trials)
    {
        string[] outputs = TrialCsv.OutputsOf(format.Outputs, trials);
        if (!hasHeader)
        {
            (format, hasHeader) = (FormatWith(outputs), true);
            file.Write(format.Header);
        }
        else if (outputs.Length > format.Outputs.Count && file.CanSeek && file.Length > 0)
        {
            Widen(FormatWith(outputs));
        }

        format.Write(file, trials);
    }

    /// <summary>Marks the file's end; null where it is a pipe or a device, which cannot go back.</summary>
    public LogMark? Mark() => file.CanSeek && file.Length > 0
        ? new LogMark(file.Position, TailHash(file.Position), format.Outputs)
        : null;

    public void Dispose() => file.Dispose();

    private TrialCsv FormatWith(IReadOnlyList<string> outputs) => new(problem, outputs, isLog: true);

    /// <summary>Writes the file again with empty cells at the end of each row.</summary>
    private void Widen(TrialCsv wider)
    {
        byte[] rows = new byte[file.Length - format.Header.Length];
        file.Position = format.Header.Length;
        file.ReadExactly(rows);
        byte[] cells = [.. Enumerable.Repeat((byte)',', wider.Outputs.Count - format.Outputs.Count)];
        using var text = new MemoryStream();
        text.Write(wider.Header);
        bool isQuoted = false;
        foreach (byte next in rows)
        {
            isQuoted ^= next == '"';
            text.Write(next == '\n' && !isQuoted ? cells : []);
            text.WriteByte(next);
        }

        (file.Position, format) = (0, wider);
        text.WriteTo(file);
    }

    private string TailHash(long length)
    {
        byte[] tail = new byte[Math.Min(length, TailLength)];
        RandomAccess.Read(file.SafeFileHandle, tail, length - tail.Length);
        return Convert.ToHexStringLower(SHA256.HashData(tail), 0, 8);
    }
}

/// <summary>A place in a log, the hash of what comes just before it, and the outputs that have a column.</summary>
internal sealed record LogMark(long Length, string TailHash, IReadOnlyList<string>? Outputs = null);
