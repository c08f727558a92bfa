using System.Runtime.CompilerServices;
using ChaosOpt.Data.Times;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Text;

namespace ChaosOpt.Data;

/// <summary>
/// Gathers a column's numbers. Whether <c>1,234</c> is above a thousand may show only in a later row, so such numbers
/// are settled at the end.
/// </summary>
internal sealed class NumberColumn(WantedColumn wanted, int index, Header header) : ColumnReader(wanted, index, header)
{
    private readonly List<double> values = [];
    private readonly Doubts points = new(Marks.Point);
    private readonly Doubts commas = new(Marks.Comma);
    private double pending;
    private Doubts? pendingDoubt;
    private int provingLine;

    /// <summary>What the column's own numbers have proved.</summary>
    public Marks Proved { get; private set; }

    public override bool Read(Row row)
    {
        ReadOnlySpan<char> text = row[Index];
        CellKind kind = row.Kind(Index);
        pendingDoubt = null;
        if (kind is CellKind.Date or CellKind.Uncomputed || !NumberText.TryRead(text, out pending, out Marks marks))
        {
            pending = double.NaN;
            return CellText.IsMissing(text) ? Wanted.KeepsMissing : throw NotANumber(row);
        }

        if (double.IsInfinity(pending) && !Wanted.KeepsMissing)
        {
            throw Header.Error(row, Index, "which is not a finite number.");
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
            pendingDoubt.First ??= (row.Line, text.ToString());
        }

        return true;
    }

    /// <summary>
    /// Reads a plain number off the start of a text, for <see cref="Keep"/>, and returns its length. That is 0 where
    /// there is none, or where it tells something new of the column's decimal mark.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReadPlain(ReadOnlySpan<char> text, char separator)
    {
        bool hasCommas = separator != ',' && ((Proved & Marks.Comma) != 0 || commas.First is not null);
        int length = NumberText.ReadPlain(text, hasCommas ? ',' : '.', out pending, out Marks marks);
        pendingDoubt = marks == Marks.None || (Proved & marks) != 0 ? null : hasCommas ? commas : points;
        return pendingDoubt is null || ((marks & Marks.Doubtful) != 0 && pendingDoubt.First is not null) ? length : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Keep()
    {
        pendingDoubt?.Rows.Add(values.Count);
        values.Add(pending);
    }

    /// <summary>Whether a row's number takes the next step; null unless the last few rise or fall steadily.</summary>
    public bool? GoesOn(Row row)
    {
        List<double> last = values[Math.Max(0, values.Count - 8)..];
        double[] steps = [.. last.Skip(1).Zip(last, (later, earlier) => later - earlier)];
        return steps.Length > 1 && (steps.Min() > 0 || steps.Max() < 0)
            && NumberText.TryRead(row[Index], out double next, out _)
                ? (next - last[^1]) / steps.MaxBy(Math.Abs) is > 0 and <= 10
                : null;
    }

    public void Reserve(int rows) => values.EnsureCapacity(rows);

    public override Array Finish(IReadOnlyList<ColumnReader> all)
    {
        Marks anywhere = all.OfType<NumberColumn>().Aggregate(Header.MarksSeen, (marks, each) => marks | each.Proved);
        double[] numbers = [.. values];
        foreach (Doubts doubts in new[] { points, commas })
        {
            if (doubts.Rows is [] || doubts.First is not var (line, text) || IsDecimal(doubts.Mark, anywhere))
            {
                continue;
            }

            if ((Proved & Marks.Grouped) == 0)
            {
                string thousands = text.Remove(text.Length - 4, 1);
                throw Header.Error(line, Index, $"holds {Wording.Quote(text)}, whose "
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
        : mark == Marks.Point && Header.Separator != ';';

    private void Prove(Marks marks, Row row)
    {
        provingLine = Proved == Marks.None ? row.Line : provingLine;
        Proved |= marks;
        if ((Proved & (Marks.Point | Marks.Comma)) == (Marks.Point | Marks.Comma))
        {
            string other = (marks & Marks.Point) != 0 ? "comma" : "point";
            throw Header.Error(row, Index, $"but line {provingLine} has a decimal {other}. Use one of the two marks.");
        }
    }

    private StudyException NotANumber(Row row)
    {
        string name = Lexer.IsName(Wanted.Name) ? Wanted.Name : $"`{Wanted.Name}`";
        string elapsed = $"Write days({name}), or hours, minutes or seconds, for the time since the earliest.";
        if (row.Kind(Index) == CellKind.Date)
        {
            string advice = Wanted.IsForFit ? elapsed : "Format it as a number to use it.";
            return Header.Error(row.Line, Index, $"holds a date or a time. {advice}");
        }

        bool isFirst = Wanted.IsForFit && values is [];
        string hint = isFirst && TimeText.IsTime(row[Index]) ? elapsed
            : "Fix it, or empty the cell if the value is missing.";
        if (isFirst && char.IsLetter(row[Index][0]) && hint != elapsed)
        {
            hint += $" A column of text can be compared with a text: {name} == {Header.Show(row[Index].ToString())}.";
        }

        return Unreadable(row, $"which is not a number. {hint}");
    }

    private sealed class Doubts(Marks mark)
    {
        public Marks Mark => mark;

        public List<int> Rows { get; } = [];

        public (int Line, string Text)? First { get; set; }
    }
}
