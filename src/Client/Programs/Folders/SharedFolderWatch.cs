using ChaosOpt.Text;

namespace ChaosOpt.Client.Programs.Folders;

/// <summary>
/// Looks for a file that parallel calls write again and again in the folder that they share. A log that only grows is
/// harmless, and so are numbered files, such as one for each slot.
/// </summary>
internal sealed class SharedFolderWatch(string folder, string store, int parallel)
{
    /// <summary>A clash shows in the first calls, and later ones should not pay for the search.</summary>
    private const int MostLooks = 200;

    private const int MostFiles = 2000;
    private const int MostNamed = 5;

    private static readonly EnumerationOptions Shallow = new() { AttributesToSkip = FileAttributes.ReparsePoint };

    private readonly Lock gate = new();
    private readonly Dictionary<string, History> files = [];
    private int looks;

    /// <summary>Looks once more, after a call. It gives a warning once at most.</summary>
    public string? Look()
    {
        lock (gate)
        {
            if (++looks > MostLooks || List() is not { } present)
            {
                return null;
            }

            foreach (string path in present.Keys.Union(files.Keys).ToArray())
            {
                FileStamp? now = present.TryGetValue(path, out FileStamp stamp) ? stamp : null;
                files[path] = files.TryGetValue(path, out History old) ? old.Then(now) : new(now, 0, 0);
            }

            if (!files.Keys.Any(path => IsContested(path, rewrites: 2)))
            {
                return null;
            }

            // An input and its output change together, and need not be caught in the same look.
            string[] names = [.. files.Keys.Where(path => IsContested(path, rewrites: 1)).Order().Take(MostNamed)];
            looks = MostLooks;
            return $"Parallel calls share the folder {folder}, and keep rewriting {Wording.List(names, "and")} in it. "
                + "They can get each other's results, which makes the values wrong. Give each call a folder of its "
                + "own: list the program's inputs under files = [...] or templates = [...] in [objective]. Or name "
                + "the files after CHAOSOPT_SLOT, or use --parallel 1.";
        }
    }

    private static string WithoutDigits(string path) => string.Concat(path.Where(each => !char.IsAsciiDigit(each)));

    /// <summary>It is rewritten about as often as calls end, which a file that someone is editing is not.</summary>
    private bool IsContested(string path, int rewrites) =>
        files[path] is var file && file.Rewrites >= rewrites && 4 * file.Rewrites >= file.Changes
        && 8L * parallel * file.Rewrites >= looks * rewrites
        && files.Keys.Count(other => WithoutDigits(other) == WithoutDigits(path)) == 1;

    /// <summary>The files in the folder and, nearest first, in its subfolders.</summary>
    private Dictionary<string, FileStamp>? List()
    {
        Dictionary<string, FileStamp> found = [];
        Queue<DirectoryInfo> waiting = new([new DirectoryInfo(folder)]);
        try
        {
            for (int left = MostFiles; left > 0 && waiting.TryDequeue(out DirectoryInfo? next);)
            {
                foreach (FileSystemInfo entry in next.EnumerateFileSystemInfos("*", Shallow).Take(left))
                {
                    left--;
                    if (entry is FileInfo { Exists: true } file)
                    {
                        found[Path.GetRelativePath(folder, file.FullName)] = FileStamp.Of(file);
                    }
                    else if (entry is DirectoryInfo inner && inner.Name[0] != '.' && inner.FullName != store)
                    {
                        waiting.Enqueue(inner);
                    }
                }
            }

            return found;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A call has removed what was being listed.
            return null;
        }
    }

    private readonly record struct History(FileStamp? Last, int Changes, int Rewrites)
    {
        public History Then(FileStamp? now) => now == Last
            ? this
            : new(now, Changes + 1, Rewrites + (Last is { } old && !(now?.Length > old.Length) ? 1 : 0));
    }
}
