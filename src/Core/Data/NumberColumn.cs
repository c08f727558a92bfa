using ChaosOpt.Text;

namespace ChaosOpt.Data;

/// <summary>
/// Gathers a column's numbers. Whether <c>1,234</c> is above a thousand may show only in a later row, so such numbers
/// are settled at the end.
/// </summary>
internal sealed class NumberColumn(WantedColumn wanted, int index, Header header)
{
    private readonly List<double> values = [];
    private readonly Doubts points = new(Marks.Point);
    private readonly Doubts commas = new(Marks.Comma);
    private double pending;
    private Doubts? pendingDoubt;
    private int provingLine;

    public string Name => wanted.Name;

    /// <summary>What the column's own numbers have proved.</summary>
    public Marks Proved { get; private set; }

    /// <summary>Reads the row's cell, for <see cref="Keep"/>. False where it leaves the row out.</summary>
    public bool Read(Row row)
    {
        ReadOnlySpan<char> text = row[index];
        CellKind kind = index < row.Count ? row.Cells[index].Kind : CellKind.Plain;
        pendingDoubt = null;
        if (kind is CellKind.Date or CellKind.Uncomputed || !NumberText.TryRead(text, out pending, out Marks marks))
        {
            pending = double.NaN;
            return CellText.IsMissing(text) ? wanted.KeepsMissing : throw Unreadable(row, kind);
        }

        if (double.IsInfinity(pending) && !wanted.KeepsMissing)
        {
            throw header.Error(row, index, "which is not a finite number.");
        }

        if (kind == CellKind.Number || marks == Marks.None)
        {
            return true;
        }

        if ((marks & Marks.Doubtful) == 0)
        {
            Prove(marks, row);
        }
        else if ((Proved & marks) == 0)
        {
            pendingDoubt = (marks & Marks.Point) != 0 ? points : commas;
        }

        return true;
    }

    public void Keep(Row row)
    {
        if (pendingDoubt is { } doubts)
        {
            doubts.First ??= (row.Line, row[index].ToString());
            doubts.Rows.Add(values.Count);
        }

        values.Add(pending);
    }

    /// <summary>The numbers, given what all columns have proved.</summary>
    public double[] Finish(Marks anywhere)
    {
        double[] numbers = [.. values];
        foreach (Doubts doubts in new[] { points, commas })
        {
            if (doubts.First is not var (line, text) || IsDecimal(doubts.Mark, anywhere))
            {
                continue;
            }

            if ((Proved & Marks.Grouped) == 0)
            {
                string thousands = text.Remove(text.Length - 4, 1);
                throw header.Error(line, index, $"holds {Wording.Quote(text)}, whose "
                    + $"{(doubts == points ? "point" : "comma")} may mark decimals or thousands. Write {text}0 for "
                    + $"decimals, or save the numbers without thousands marks, as {thousands}.");
            }

            foreach (int row in doubts.Rows)
            {
                numbers[row] = Math.Round(numbers[row] * 1000);
            }
        }

        return numbers;
    }

    private bool IsDecimal(Marks mark, Marks anywhere) =>
        Proved != Marks.None ? (Proved & mark) != 0
        : anywhere != Marks.None ? (anywhere & ~Marks.Grouped) == mark
        : mark == Marks.Point && header.Separator != ';';

    private void Prove(Marks marks, Row row)
    {
        provingLine = Proved == Marks.None ? row.Line : provingLine;
        Proved |= marks;
        if ((Proved & (Marks.Point | Marks.Comma)) == (Marks.Point | Marks.Comma))
        {
            string other = (marks & Marks.Point) != 0 ? "comma" : "point";
            throw header.Error(row, index, $"but line {provingLine} has a decimal {other}. Use one of the two marks.");
        }
    }

    private StudyException Unreadable(Row row, CellKind kind) => kind switch
    {
        CellKind.Date => header.Error(row.Line, index, "holds a date or a time. Format it as a number to use it."),
        CellKind.Uncomputed => header.Error(
            row.Line, index, "holds a formula without its value. Recalculate and save the file in a spreadsheet."),
        _ when row[index].SequenceEqual(header.Names[index]) =>
            header.Error(row, index, "a second header. Keep one table in a file, with one header."),
        _ when CellText.BeginsWithError(row[index]) =>
            header.Error(row, index, "a spreadsheet's error. Fix it, or empty the cell if the value is missing."),
        _ => header.Error(row, index, "which is not a number. Fix it, or empty the cell if the value is missing."),
    };

    private sealed class Doubts(Marks mark)
    {
        public Marks Mark => mark;

        public List<int> Rows { get; } = [];

        public (int Line, string Text)? First { get; set; }
    }
}
