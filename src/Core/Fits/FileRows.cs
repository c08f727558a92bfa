using ChaosOpt.Data;

namespace ChaosOpt.Fits;

/// <summary>
/// The columns of a file. It keeps what it has read, so that a study's check, id and run all see the same rows even
/// if the file is edited meanwhile.
/// </summary>
internal sealed class FileRows(string path, string? sheet) : IFitSource
{
    private readonly string fullPath = path.Contains('\0', StringComparison.Ordinal) ? path : Path.GetFullPath(path);
    private readonly Dictionary<string, FitRows> read = [];

    public string FullPath => fullPath;

    /// <summary>The path as it was given, which is the one to show, unless it leads elsewhere by now.</summary>
    private string PathToOpen => path == fullPath || Path.GetFullPath(path) == fullPath ? path : fullPath;

    public FitRows Select(IReadOnlyList<string> names, IReadOnlyList<string> exactNames)
    {
        string key = string.Join('\0', [.. names, "", .. exactNames]);
        lock (read)
        {
            return read.TryGetValue(key, out FitRows? rows) ? rows : read[key] = Read(names, exactNames);
        }
    }

    private FitRows Read(IReadOnlyList<string> names, IReadOnlyList<string> exactNames)
    {
        DataColumns data = Read(names);
        if (exactNames.Intersect(data.Header).ToArray() is [_, ..] more)
        {
            names = [.. names, .. more];
            data = Read(names);
        }

        return new FitRows(
            data.Header,
            [.. names.Where(data.Has).Order(StringComparer.Ordinal).Select(name => (name, data.Numbers(name)))],
            data.LeftOut,
            data.Location)
        {
            Notes = data.Notes,
        };
    }

    private DataColumns Read(IReadOnlyList<string> names)
    {
        try
        {
            return Read(names, optional: false);
        }
        catch (StudyException) when (ReadWithout(names) is { } some)
        {
            // A name that is no column may be a mistyped variable, which the compiler can tell and point at.
            return some;
        }
    }

    /// <summary>The columns that there are, where that is all that is wrong; otherwise null.</summary>
    private DataColumns? ReadWithout(IReadOnlyList<string> names)
    {
        try
        {
            return Read(names, optional: true) is var data && !names.All(data.Has) ? data : null;
        }
        catch (StudyException)
        {
            return null;
        }
    }

    private DataColumns Read(IReadOnlyList<string> names, bool optional) =>
        DataFile.Read(PathToOpen, [.. names.Select(name => new WantedColumn(name) { Optional = optional })], sheet);
}
