using ChaosOpt.Data;

namespace ChaosOpt.Fits;

/// <summary>
/// The columns of a file. It keeps what it has read, so that a study's check, id and run all see the same rows even
/// if the file is edited meanwhile.
/// </summary>
/// <param name="path">The file.</param>
/// <param name="sheet">A workbook's sheet; null for its first.</param>
/// <param name="columns">The columns' names by position; null where the file's header has them.</param>
internal sealed class FileRows(string path, string? sheet, IReadOnlyList<string>? columns = null) : IFitSource
{
    private readonly string fullPath = path.Contains('\0', StringComparison.Ordinal) ? path : Path.GetFullPath(path);
    private readonly Dictionary<string, FitRows> read = [];

    public string FullPath => fullPath;

    /// <summary>The path as it was given, which is the one to show, unless it leads elsewhere by now.</summary>
    private string PathToOpen => path == fullPath || Path.GetFullPath(path) == fullPath ? path : fullPath;

    /// <summary>Why these cannot be the names of a file's columns; null where they can.</summary>
    public static string? FaultOf(IReadOnlyList<string> columns) =>
        columns.All(string.IsNullOrEmpty) || columns.Contains(null) ? "Give a name for each column of the file."
        : ArrayRows.RepeatedName(columns.Where(name => name != ""));

    public FitRows Select(IReadOnlyList<ColumnUse> uses)
    {
        string key = string.Join("\0\0", uses.Select(use => string.Join('\0', [use.Name, use.Unit, .. use.Texts]))
            .Order(StringComparer.Ordinal));
        lock (read)
        {
            return read.TryGetValue(key, out FitRows? rows) ? rows : read[key] = Read(uses);
        }
    }

    private FitRows Read(IReadOnlyList<ColumnUse> all)
    {
        ColumnUse[] uses = [.. all.Where(use => !use.IsExact)];
        DataColumns data = ReadPresent(uses);
        if (all.Where(use => use.IsExact && data.Header.Contains(use.Name)).ToArray() is [_, ..] more)
        {
            data = ReadPresent(uses = [.. uses, .. more]);
        }

        List<(string, double[])> found = [];
        Dictionary<string, string[]> texts = [];
        foreach (ColumnUse use in ColumnUse.InOrder(uses.Where(use => data.Has(use.Name))))
        {
            double[] values;
            if (use.Texts is [])
            {
                values = use.Unit is null ? data.Numbers(use.Name) : use.InUnit(data.Seconds(use.Name));
            }
            else
            {
                (values, texts[use.Key]) = FitRows.Encode(data.Texts(use.Name));
            }

            found.Add((use.Key, values));
        }

        return new FitRows(data.Header, found, data.LeftOut, data.Location)
        {
            Texts = texts,
            Notes = data.Notes,
            Warnings = data.Warnings,
        };
    }

    private DataColumns ReadPresent(ColumnUse[] uses)
    {
        try
        {
            return Read(uses, optional: false);
        }
        catch (StudyException) when (ReadWithout(uses) is { } some)
        {
            // A name that is no column may be a mistyped variable, which the compiler can tell and point at.
            return some;
        }
    }

    /// <summary>The columns that there are, where that is all that is wrong; otherwise null.</summary>
    private DataColumns? ReadWithout(ColumnUse[] uses)
    {
        try
        {
            return Read(uses, optional: true) is var data && !uses.All(use => data.Has(use.Name)) ? data : null;
        }
        catch (StudyException)
        {
            return null;
        }
    }

    private DataColumns Read(ColumnUse[] uses, bool optional) =>
        DataFile.Read(PathToOpen, [.. uses.Select(use => use.Wanted with { Optional = optional })], sheet, columns);
}
