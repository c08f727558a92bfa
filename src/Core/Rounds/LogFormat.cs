using System.Buffers;
using System.Globalization;
using System.Text;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Rounds;

/// <summary>
/// The CSV of <c>--log</c>: a row for each evaluation with its number, its island, the variables, the value and,
/// where there are constraints or workers may report some, their violation. A failed evaluation has no value.
/// </summary>
internal sealed class LogFormat
{
    /// <summary>For each slot of a text choice, the cell of each text.</summary>
    private readonly byte[][]?[] texts;

    private readonly bool constrained;
    private readonly double sign;

    public LogFormat(Problem problem)
    {
        PointLayout layout = problem.Layout;
        constrained = problem.Constraints.Count > 0 || problem.Objective is WorkerObjective;
        sign = problem.Sign;
        texts =
        [
            .. layout.Fields.SelectMany(field => Enumerable.Repeat(
                field.Texts?.Select(text => Encoding.UTF8.GetBytes(CsvCell.Of(text))).ToArray(), field.Length)),
        ];
        string[] last = constrained ? ["value", "violation"] : ["value"];
        IEnumerable<string> columns =
            [layout.OwnColumn("evaluation"), layout.OwnColumn("island"), .. layout.Columns()];
        string header =
            string.Join(',', columns.Concat(last.Select(name => layout.OwnColumn(name))).Select(CsvCell.Of));

        // Excel needs a byte order mark to read anything but ASCII; other readers are happier without one.
        bool ascii = Ascii.IsValid(header) && layout.Fields.All(f => f.Texts?.All(text => Ascii.IsValid(text)) ?? true);
        Header = Encoding.UTF8.GetBytes($"{(ascii ? "" : "\uFEFF")}{header}\n");
    }

    public byte[] Header { get; }

    /// <summary>Writes a round's evaluations in island order, after so many earlier ones.</summary>
    public void Write(Stream stream, long before, IReadOnlyList<IslandReport?> reports)
    {
        var buffer = new ArrayBufferWriter<byte>(1 << 16);
        int width = texts.Length + 2;
        for (int island = 0; island < reports.Count; island++)
        {
            ReadOnlySpan<double> rows = reports[island]?.Log;
            for (; !rows.IsEmpty; rows = rows[width..])
            {
                WriteRow(buffer, ++before, island + 1, rows[..width]);
                if (buffer.WrittenCount > 1 << 15)
                {
                    stream.Write(buffer.WrittenSpan);
                    buffer.ResetWrittenCount();
                }
            }
        }

        stream.Write(buffer.WrittenSpan);
    }

    private static void WriteNumber<T>(ArrayBufferWriter<byte> buffer, T number)
        where T : IUtf8SpanFormattable
    {
        number.TryFormat(buffer.GetSpan(32), out int length, default, CultureInfo.InvariantCulture);
        buffer.Advance(length);
    }

    private void WriteRow(ArrayBufferWriter<byte> buffer, long evaluation, int island, ReadOnlySpan<double> row)
    {
        WriteNumber(buffer, evaluation);
        buffer.Write(","u8);
        WriteNumber(buffer, island);
        for (int column = 0; column < texts.Length + (constrained ? 2 : 1); column++)
        {
            buffer.Write(","u8);
            if (column < texts.Length && texts[column] is { } cells)
            {
                buffer.Write(cells[(int)row[column]]);
            }
            else if (double.IsFinite(row[column]))
            {
                WriteNumber(buffer, column == texts.Length ? sign * row[column] : row[column]);
            }
        }

        buffer.Write("\n"u8);
    }
}
