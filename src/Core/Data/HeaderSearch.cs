using ChaosOpt.Data.Text;
using ChaosOpt.Text;

namespace ChaosOpt.Data;

/// <summary>
/// Finds the header and the separator together. Each row that has the wanted names under some separator is a
/// candidate, since a title may have them too, and the first row of numbers decides between the candidates.
/// </summary>
internal sealed class HeaderSearch(string source, ITableSource rows, ColumnNames names)
{
    private const int MostCandidates = 24;
    private const int MostNamesShown = 12;

    private readonly List<Candidate> candidates = [];
    private readonly Row row = new();

    /// <summary>What looks most like a header, for a message where no row has all the names.</summary>
    private Header? nearest;

    public Header Find()
    {
        long length = 0;
        for (int position = 0; position < DataLimits.HeadLines && length < DataLimits.HeadLength; position++)
        {
            if (!rows.Read(position, rows.Separators[0], row))
            {
                break;
            }

            length += row.Count + row.Cells.Sum(cell => cell.Text.Length);
            bool data = false;
            foreach (Candidate candidate in candidates)
            {
                data |= Weigh(candidate, position);
            }

            if (data)
            {
                break;
            }

            Propose(position);
        }

        Candidate? best = candidates.OrderByDescending(Rank).FirstOrDefault();
        Header header = best?.Header ?? nearest
            ?? throw new StudyException(null, $"There are no data.{rows.Advice}", source);
        RefuseAbsentAndDouble(header);
        if (best is not null)
        {
            RefuseRivals(best);
            RefuseDataAbove(best);
        }

        return header;
    }

    private static (bool, bool, int, bool) Rank(Candidate candidate) =>
        (!candidate.Interrupted, candidate.Aligned, candidate.Header.Matches, !candidate.Header.IsComment);

    private static (int, bool, bool) Likeness(Header header) =>
        (header.Matches, header.Separator != ' ' && header.Width > 1, !header.IsComment);

    /// <summary>Notes how a row reads under a candidate. True where it is a row of data.</summary>
    private bool Weigh(Candidate candidate, int position)
    {
        Header header = candidate.Header;
        if (position < candidate.Next || !rows.Read(position, header.Separator, row) || row.IsComment || row.IsEmpty)
        {
            return false;
        }

        candidate.Next = row.Fault is null ? row.Next : position + 1;
        if (header.IsUnits(row))
        {
            return false;
        }

        header.AllowForIndex(row);
        candidate.Aligned = header.Align(row);
        bool data = header.HasNumber(row) && (candidate.Aligned || header.Separator != ' ');
        candidate.Interrupted |= !data && !(candidate.Aligned && header.HasNoValue(row));
        return data;
    }

    private void Propose(int position)
    {
        foreach (char separator in rows.Separators)
        {
            rows.Read(position, separator, row);
            if (row.Fault is not null && row.Count > DataLimits.Columns && separator != ' ')
            {
                throw new StudyException(null, row.Fault, Wording.Location(source, row.Line));
            }

            if (row.Fault is null && !row.IsEmpty)
            {
                Propose(new Header(source, names, row, separator), position);
                if (separator == ' ' && WordColumns.JoinBetweenGaps(row))
                {
                    Propose(new Header(source, names, row, separator), position);
                }
            }
        }
    }

    private void Propose(Header header, int position)
    {
        nearest = nearest is null || Likeness(header).CompareTo(Likeness(nearest)) > 0 ? header : nearest;
        int matches = header.Matches;
        if (matches == 0 || header.Absent.Any())
        {
            return;
        }

        if (!header.IsComment)
        {
            candidates.RemoveAll(earlier => earlier.Position < position && earlier.Header.Matches <= matches);
        }

        if (candidates.Count == MostCandidates)
        {
            candidates.RemoveAt(Math.Max(0, candidates.FindIndex(earlier => earlier.Header.IsComment)));
        }

        candidates.Add(new Candidate(header, position));
    }

    private void RefuseAbsentAndDouble(Header header)
    {
        // With none of the names, even optional ones, this is the wrong sheet or no table.
        string? absent = header.Absent.FirstOrDefault()
            ?? (header.Matches == 0 && names.Wanted is [var first, ..] ? first.Name : null);
        if (absent is not null)
        {
            string[] present = [.. header.Names.Where(name => name != "")];
            string shown = string.Join(", ", present.Take(MostNamesShown).Select(Header.Show));
            string more = present.Length > MostNamesShown ? $" and {present.Length - MostNamesShown} more" : "";
            string guess = Suggestion.For(absent, present.Where(name => !names.IsWanted(name)));
            string advice = Array.TrueForAll(present, name => NumberText.IsNumber(name))
                ? "The file has no header: add a line of names above the numbers."
                : $"The header has {shown}{more}.{guess}{names.Wanted.First(each => each.Name == absent).Advice}";
            throw header.Error(header.Line, $"There is no column {Wording.Quote(absent)}. {advice}{rows.Advice}");
        }

        if (Array.FindIndex(header.Found, columns => columns.Length > 1) is >= 0 and int i)
        {
            string name = Wording.Quote(names.Wanted[i].Name);
            throw header.Error(header.Line, $"Columns {header.Label(header.Found[i][0])} and "
                + $"{header.Label(header.Found[i][1])} both match {name}. Rename one.");
        }
    }

    private void RefuseRivals(Candidate best)
    {
        Header header = best.Header;
        Candidate? rival = candidates.Find(other => other.Position != best.Position && other.Aligned
            && !other.Interrupted && other.Header.Matches == header.Matches
            && !other.Header.UsedColumns.SequenceEqual(header.UsedColumns));
        if (rival is not null)
        {
            throw header.Error(
                header.Line, $"Both this line and line {rival.Header.Line} could be the header. Remove one of them.");
        }
    }

    private void RefuseDataAbove(Candidate best)
    {
        Header header = best.Header;
        if (best.Position > 0 && rows.Read(best.Position - 1, header.Separator, row) && row.Line == header.Line - 1
            && !row.IsComment && row.Filled == header.Width && header.HasOnlyNumbers(row))
        {
            throw header.Error(row.Line, $"This looks like a row of data, but the header is below it, on line "
                + $"{header.Line}. Move the header to the top, or put an empty line between the two.");
        }
    }

    private sealed class Candidate(Header header, int position)
    {
        public Header Header => header;

        public int Position => position;

        public int Next { get; set; } = header.Next;

        /// <summary>The latest row had a cell for each name.</summary>
        public bool Aligned { get; set; }

        /// <summary>Some row below it is neither units nor data.</summary>
        public bool Interrupted { get; set; }
    }
}
