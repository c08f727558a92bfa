using System.Runtime.CompilerServices;
using ChaosOpt.Text;

namespace ChaosOpt.Data.Text;

/// <summary>
/// Reads the rows that make up most of a large file in one pass over their characters: plain numbers, one for each
/// column. It stops at any other row, and leaves that to <see cref="TableReader"/>, which would read these the same.
/// </summary>
internal sealed class PlainRows
{
    private readonly Header header;
    private readonly NumberColumn[] used;
    private readonly NumberColumn?[] byPosition;
    private bool hasReserved;

    private PlainRows(Header header, NumberColumn[] used)
    {
        (this.header, this.used, byPosition) = (header, used, new NumberColumn?[header.Names.Length]);
        Array.ForEach(used, column => byPosition[column.Index] = column);
    }

    /// <summary>Null where the table has columns or a separator that it cannot read.</summary>
    public static PlainRows? For(Header header, ColumnReader[] columns) =>
        header.Separator is ',' or ';' or '\t' or '|' or ' '
        && columns.OfType<NumberColumn>().DistinctBy(column => column.Index).ToArray() is [_, ..] numbers
        && numbers.Length == columns.Length
            ? new PlainRows(header, numbers)
            : null;

    /// <summary>Keeps up to so many of the rows that have arrived, and adds their lines. Returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Read(LineReader reader, List<int> lines, int most)
    {
        ReadOnlySpan<char> text = reader.Ahead();
        (int count, int start) = (0, 0);
        while (count < most && ReadRow(text, start) is > 0 and int end)
        {
            (count, start) = (count + 1, end);
            lines.Add((int)reader.Number + count);
            foreach (NumberColumn column in used)
            {
                column.Keep();
            }
        }

        reader.Skip(start, count);
        if (!hasReserved && count >= DataLimits.SampledRows)
        {
            // Lists that double as they grow would allocate up to four times what they hold.
            int expected = lines.Count + (int)Math.Min(most - count, 1.05 * reader.Remaining * count / start);
            lines.EnsureCapacity(expected);
            Reserve(expected);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static char At(ReadOnlySpan<char> text, int at) => (uint)at < (uint)text.Length ? text[at] : '\0';

    private void Reserve(int rows)
    {
        Array.ForEach(used, column => column.Reserve(rows));
        hasReserved = true;
    }

    /// <summary>Where the next line starts; 0 where this one is not plain, or has not arrived whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadRow(ReadOnlySpan<char> text, int at)
    {
        char separator = header.Separator;
        char padding = separator == ' ' ? '\t' : ' ';
        for (int position = 0; ; position++)
        {
            while (At(text, at) is var blank && (blank == ' ' || blank == padding))
            {
                at++;
            }

            int start = at;
            if (byPosition[position] is { } column)
            {
                at += column.ReadPlain(text[at..], separator);
            }
            else
            {
                while (position < header.Width && At(text, at) is (>= '-' and <= ':') or '+' or 'e' or 'E' or 'T'
                    && (at > start || text[at] != '/'))
                {
                    at++;
                }
            }

            int end = at;
            while (At(text, at) is var blank && (blank == ' ' || blank == padding))
            {
                at++;
            }

            if (end == start && (separator == ' ' || byPosition[position] is not null))
            {
                return 0;
            }

            if (position == byPosition.Length - 1)
            {
                return At(text, at) == '\n' ? at + 1 : (At(text, at), At(text, at + 1)) == ('\r', '\n') ? at + 2 : 0;
            }

            if (separator == ' ' ? at == end : At(text, at++) != separator)
            {
                return 0;
            }
        }
    }
}
