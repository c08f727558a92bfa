using ChaosOpt.Text;

namespace ChaosOpt.Data;

/// <summary>
/// Finds the header and the separator together. Each row that has the wanted names under some separator is a
/// candidate, since a title may have them too, and the first row of numbers decides between the candidates.
/// </summary>
internal sealed class HeaderSearch(string source, ITableSource rows, ColumnNames names)
{
    private const int MostCandidates = 100;

    /// <summary>A line of more words than this is a header with an odd name in it, rather than a title.</summary>
    private const int LongestTitle = 5;

    private readonly List<Candidate> candidates = [];
    private readonly Row row = new();

    /// <summary>What looks most like a header, for a message where no row has all the names.</summary>
    private Header? nearest;

    public static StudyException NoData(string source, ITableSource rows) =>
        new(null, $"There are no data.{rows.Advice}", source);

    /// <param name="given">The names of all columns by position; null to take them from the file.</param>
    public Header Find(IReadOnlyList<string>? given)
    {
        if (given is not null)
        {
            return RefuseAbsentAndDouble(new FirstRow(source, rows, names).Name(given));
        }

        long length = 0;
        for (int position = 0; DataLimits.IsInHead(position, length); position++)
        {
            if (!rows.Read(position, rows.Separators[0], row))
            {
                break;
            }

            length += row.Length;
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
        Header header = RefuseAbsentAndDouble(best?.Header ?? nearest ?? throw NoData(source, rows));
        if (best is not null)
        {
            RefuseTitle(best);
            RefuseRivals(best);
            RefuseDataAbove(best);
        }

        if (header.IsComment || header.IsGuess
            || (header.Separator == ' ' && header.Unused.Any(HeaderNames.IsDoubtful)))
        {
            string kind = header.IsComment ? "comment" : "line";
            header.Remarks.Add(new(header.Line, $"This {kind} is taken as the header: {header.Mapping}."));
        }

        return header;
    }

    /// <summary>A guess counts only where a row bears it out, and the plain reading does no worse.</summary>
    private static (bool, bool, bool, int, bool, bool, bool) Rank(Candidate candidate) => (
        !candidate.Header.IsGuess || candidate.HasData,
        !candidate.Interrupted,
        candidate.Aligned,
        candidate.Header.Matches,
        !candidate.Header.IsGuess,
        !candidate.Header.IsComment,
        candidate.Prose is null);

    private static string NameThem(string example) =>
        $"Name the columns under [objective], in the order of the file, such as: {example}";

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
        bool fits = candidate.Aligned || header.MayEndEarly(row);
        bool data = header.IsGuess || candidate.Prose is not null
            ? candidate.Aligned && header.HasNumber(row) && header.HasOnlyNumbers(row, orMissing: true)
            : header.HasNumber(row) && (candidate.Aligned || header.Separator != ' ');
        candidate.Interrupted |= !data && !(fits && header.HasOnlyNumbers(row, orMissing: true));
        return candidate.HasData = data;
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

            if (row.Fault is not null || row.IsEmpty)
            {
                continue;
            }

            string[] words = row.Texts();
            foreach ((string[] cells, bool isGuess) in HeaderNames.Of(row, separator, names))
            {
                var header = new Header(source, names, row, separator, cells) { IsGuess = isGuess, Words = words };
                if (!Propose(header, position, separator) || header.Width < 2)
                {
                    continue;
                }

                // NumPy's savetxt writes a header as it is given, whatever the separator of the rows.
                foreach (char other in rows.Separators.Where(other => other != separator))
                {
                    header = new Header(source, names, row, other, cells) { IsGuess = true, Words = words };
                    Propose(header, position, separator);
                }
            }
        }
    }

    /// <summary>Adds a candidate whose names that separator has split. False where it lacks a wanted name.</summary>
    private bool Propose(Header header, int position, char separator)
    {
        if (nearest is null || (header.Separator == separator && Likeness(header).CompareTo(Likeness(nearest)) > 0))
        {
            nearest = header;
        }

        int matches = header.Matches;
        if (matches == 0 || header.Absent.Any())
        {
            return false;
        }

        if (!header.IsComment)
        {
            candidates.RemoveAll(earlier => earlier.Position < position && earlier.Header.Matches <= matches);
        }

        if (candidates.Count == MostCandidates)
        {
            candidates.RemoveAt(Math.Max(0, candidates.FindIndex(earlier => earlier.Header.IsComment)));
        }

        bool mayBeTitle = separator == ' ' && row.Kind(0) != CellKind.Quoted;
        string? prose = mayBeTitle ? header.Unused.FirstOrDefault(HeaderNames.IsProse) : null;
        candidates.Add(new Candidate(header, position, prose));
        return true;
    }

    private Header RefuseAbsentAndDouble(Header header)
    {
        // With none of the names, even optional ones, this is the wrong sheet or no table.
        string? absent = header.Absent.FirstOrDefault()
            ?? (header.Matches == 0 && names.Wanted is [var first, ..] ? first.Name : null);
        if (absent is not null)
        {
            throw Absence(header, absent);
        }

        if (Array.FindIndex(header.Found, columns => columns.Length > 1) is >= 0 and int i)
        {
            string name = Wording.Quote(names.Wanted[i].Name);
            throw header.Error(header.Line, $"Columns {header.Label(header.Found[i][0])} and "
                + $"{header.Label(header.Found[i][1])} both match {name}. Rename one.");
        }

        return header;
    }

    private StudyException Absence(Header header, string absent)
    {
        string cause = $"There is no column {Wording.Quote(absent)}.";
        string columns = "";
        if (!header.IsGiven && new FirstRow(source, rows, names).Describe() is var (line, above, example))
        {
            bool isHeaded = above is { IsComment: false } && !above.Names.Any(name => NumberText.IsNumber(name));
            if (!isHeaded && (header.Matches == 0 || header.Separator == ' '))
            {
                columns = names.IsForFit ? $" {NameThem(example)}" : "";
            }

            if (header.Matches == 0 && above is null)
            {
                string advice = names.IsForFit ? $".{columns}" : ": add a line of names above the numbers.";
                return header.Error(line, $"{cause} The file has no header{advice}{rows.Advice}");
            }

            header = header.Matches == 0 || (header.Separator == ' ' && above?.Line == header.Line) ? above! : header;
        }

        string guess = Suggestion.For(absent, header.Names.Where(name => name != "" && !names.IsWanted(name)));
        string has = $"{(header.IsGiven ? "'columns'" : "The header")} has {Header.Show(header.Names)}.";
        string more = names.Wanted.First(each => each.Name == absent).Advice;
        return header.Error(header.Line, $"{cause} {has}{guess}{more}{columns}{rows.Advice}");
    }

    private void RefuseTitle(Candidate best)
    {
        Header header = best.Header;
        if (best.Prose is { } word && (header.IsComment || header.Width <= LongestTitle || !char.IsLetter(word[0])))
        {
            string advice = names.IsForFit && new FirstRow(source, rows, names).Describe() is var (_, _, example)
                ? NameThem(example)
                : "Put a line with one name for each column above the numbers.";
            throw header.Error(header.Line, $"This line has the columns' names, but it is no header: "
                + $"{Header.Show(word)} looks like a word of a title or a unit, and not like a column. {advice}");
        }
    }

    private void RefuseRivals(Candidate best)
    {
        Header header = best.Header;
        Candidate? rival = candidates.Find(other => other.Position != best.Position && other.Aligned
            && !other.Interrupted && other.Header.Matches == header.Matches && other.Prose is null
            && (header.IsGuess || !other.Header.IsGuess)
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

    private sealed class Candidate(Header header, int position, string? prose)
    {
        public Header Header => header;

        public int Position => position;

        /// <summary>One of its names that reads like a word of a title, or like a unit.</summary>
        public string? Prose => prose;

        public bool HasData { get; set; }

        public int Next { get; set; } = header.Next;

        /// <summary>The latest row had a cell for each name.</summary>
        public bool Aligned { get; set; }

        /// <summary>Some row below it is neither units nor data.</summary>
        public bool Interrupted { get; set; }
    }
}
