using System.Buffers;
using System.Globalization;
using System.Text;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Rounds;

/// <summary>
/// The CSV of <c>--log</c> and of <c>trials</c>, which <c>known</c> reads: a row for each evaluation with its number,
/// its island, the variables, the value, the violation where there may be constraints, and each output. A failed
/// evaluation has no value. The table's CSV goes on with what is known of each worker's call.
/// </summary>
internal sealed class TrialCsv
{
    private const int BufferSize = 1 << 15;
    private const string TimeFormat = "yyyy-MM-ddTHH:mm:ss.fffZ";

    private static readonly (string Name, Func<TrialRecord, string?> Text)[] CallColumns =
    [
        ("failure", trial => trial.Failure?.ReplaceLineEndings(" ")),
        ("proposer", trial => trial.Proposer),
        ("worker", trial => trial.Worker),
        ("started", trial => trial.Started?.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture)),
        ("seconds", trial => trial.Seconds?.ToString("0.###", CultureInfo.InvariantCulture)),
        ("folder", trial => trial.Folder),
    ];

    private readonly ArrayBufferWriter<byte> buffer = new(2 * BufferSize);
    private readonly Problem problem;
    private readonly bool isConstrained;
    private readonly bool showsCalls;

    /// <summary>For each slot of a text or a Boolean, the cell of each text.</summary>
    private readonly byte[][]?[] texts;

    /// <param name="problem">The study's problem.</param>
    /// <param name="outputs">The outputs that get a column.</param>
    /// <param name="isLog">Whether it is the log, as opposed to the trial table.</param>
    /// <param name="ascii">False where the rows will hold other text than ASCII and the study's choices.</param>
    public TrialCsv(Problem problem, IReadOnlyList<string> outputs, bool isLog, bool ascii = true)
    {
        (this.problem, Outputs) = (problem, outputs);
        PointLayout layout = problem.Layout;
        isConstrained = problem.Constraints.Count > 0 || problem.Objective is WorkerObjective;
        showsCalls = !isLog && problem.Objective is WorkerObjective;
        texts =
        [
            .. layout.Fields.SelectMany(field => Enumerable.Repeat(
                field.Words?.Select(text => Encoding.UTF8.GetBytes(CsvCell.Of(text))).ToArray(), field.Length)),
        ];
        string[] first =
        [
            layout.OwnColumn(isLog ? "evaluation" : "number"), layout.OwnColumn("island"), .. layout.Columns(),
            layout.OwnColumn("value"), .. isConstrained ? [layout.OwnColumn("violation")] : Array.Empty<string>(),
        ];
        string[] last = showsCalls ? [.. CallColumns.Select(column => layout.OwnColumn(column.Name))] : [];
        HashSet<string> taken = new([.. first, .. last], StringComparer.OrdinalIgnoreCase);
        string header = string.Join(',', first.Concat(outputs.Select(Distinct)).Concat(last).Select(CsvCell.Of));

        // Excel needs a byte order mark to read anything but ASCII; other readers are happier without one.
        ascii &= Ascii.IsValid(header) && layout.Fields.All(f => f.Texts?.All(text => Ascii.IsValid(text)) ?? true);
        Header = Encoding.UTF8.GetBytes($"{(ascii ? "" : "\uFEFF")}{header}\n");

        string Distinct(string name) => taken.Add(name.Trim()) ? name : Distinct($"output_{name}");
    }

    public byte[] Header { get; }

    public IReadOnlyList<string> Outputs { get; }

    /// <summary>Those outputs, and then the others that the trials have, as far as there may be columns.</summary>
    public static string[] OutputsOf(IEnumerable<string> first, IEnumerable<TrialRecord> trials) =>
        [.. first.Union(trials.SelectMany(trial => trial.Outputs.Keys)).Take(Answer.MostOutputs)];

    /// <summary>Writes a whole trial table. Workers' trials are read twice, first for the header.</summary>
    public static async Task WriteTableAsync(
        Stream stream, Problem problem, IAsyncEnumerable<TrialRecord> trials, CancellationToken cancellation)
    {
        (string[] outputs, bool ascii) = ([], true);
        if (problem.Objective is WorkerObjective workers)
        {
            outputs = [.. workers.AllOutputs];
            await foreach (TrialRecord[] part in trials.Chunk(100).WithCancellation(cancellation).ConfigureAwait(false))
            {
                outputs = OutputsOf(outputs, part);
                ascii &= part.All(trial => Ascii.IsValid($"{trial.Failure}{trial.Worker}{trial.Folder}"));
            }
        }

        var csv = new TrialCsv(problem, outputs, isLog: false, ascii);
        await stream.WriteAsync(csv.Header, cancellation).ConfigureAwait(false);
        await foreach (TrialRecord[] chunk in trials.Chunk(100).WithCancellation(cancellation).ConfigureAwait(false))
        {
            Array.ForEach(chunk, csv.Add);
            await stream.WriteAsync(csv.buffer.WrittenMemory, cancellation).ConfigureAwait(false);
            csv.buffer.ResetWrittenCount();
        }
    }

    public void Write(Stream stream, IEnumerable<TrialRecord> trials)
    {
        foreach (TrialRecord trial in trials)
        {
            Add(trial);
            Flush(stream, BufferSize);
        }

        Flush(stream, 0);
    }

    /// <summary>Writes an island's computed evaluations, after so many earlier ones. It allocates nothing.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="before">The number of the evaluation before them.</param>
    /// <param name="island">The island, from 1.</param>
    /// <param name="rows">Its <see cref="IslandReport.Log"/>.</param>
    public void Write(Stream stream, long before, int island, ReadOnlySpan<double> rows)
    {
        for (int slots = texts.Length; !rows.IsEmpty; rows = rows[(slots + 2)..])
        {
            AddStart(++before, island);
            for (int slot = 0; slot < slots; slot++)
            {
                if (texts[slot] is { } cells)
                {
                    buffer.Write(","u8);
                    buffer.Write(cells[(int)rows[slot]]);
                }
                else
                {
                    AddCell(rows[slot]);
                }
            }

            AddResult(problem.Sign * rows[slots], rows[slots + 1]);
            buffer.Write("\n"u8);
            Flush(stream, BufferSize);
        }

        Flush(stream, 0);
    }

    /// <summary>An inherited trial's variables may be in another order, and have other choices.</summary>
    private void Add(TrialRecord trial)
    {
        AddStart(trial.Number, trial.Island);
        foreach (Field field in problem.Layout.Fields)
        {
            foreach (Value value in trial.Variables?.Values(field.Name) ?? Enumerable.Repeat<Value>("", field.Length))
            {
                if (value.Word is null)
                {
                    AddCell(value.Number);
                }
                else
                {
                    AddCell(value.Word);
                }
            }
        }

        AddResult(trial.Value ?? double.NaN, trial.Violation ?? double.NaN);
        foreach (string output in Outputs)
        {
            AddCell(trial.Outputs.GetValueOrDefault(output, double.NaN));
        }

        foreach ((_, Func<TrialRecord, string?> text) in showsCalls ? CallColumns : [])
        {
            AddCell(text(trial));
        }

        buffer.Write("\n"u8);
    }

    private void AddStart(long number, int island)
    {
        AddNumber(number);
        buffer.Write(","u8);
        AddNumber(island);
    }

    private void AddResult(double value, double violation)
    {
        AddCell(value);
        if (isConstrained)
        {
            AddCell(violation);
        }
    }

    private void AddCell(string? text) => Encoding.UTF8.GetBytes($",{CsvCell.Of(text ?? "")}", buffer);

    private void AddCell(double number)
    {
        buffer.Write(","u8);
        if (double.IsFinite(number))
        {
            AddNumber(number);
        }
    }

    private void AddNumber<T>(T number)
        where T : IUtf8SpanFormattable
    {
        number.TryFormat(buffer.GetSpan(32), out int length, default, CultureInfo.InvariantCulture);
        buffer.Advance(length);
    }

    private void Flush(Stream stream, int above)
    {
        if (buffer.WrittenCount > above)
        {
            stream.Write(buffer.WrittenSpan);
            buffer.ResetWrittenCount();
        }
    }
}
