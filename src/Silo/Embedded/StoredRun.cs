using System.Text.Json;
using ChaosOpt.Files.Writing;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Silo.Embedded;

/// <summary>A run in a local store, as far as its folder tells without its database.</summary>
/// <param name="Folder">A <see cref="RunFolder"/>, or the copy of an earlier run in one.</param>
/// <param name="Origin">Where it came from; null where version 0.1.0 made it.</param>
internal sealed record StoredRun(string Folder, RunOrigin? Origin)
{
    public string Database => Path.Combine(Folder, RunFolder.DatabaseName);

    /// <summary>Its final result; null where it has none, or that cannot be read.</summary>
    public StudyResult? Result => Read(Folder, RunFolder.ResultName, StudyResult.FromJson);

    public string? Seed => Read(Folder, RunFolder.SeedName, text => text);

    /// <summary>Whether a process is running it now.</summary>
    public bool IsRunning
    {
        get
        {
            string file = Path.Combine(Folder, RunFolder.LockName);
            if (!File.Exists(file))
            {
                return false;
            }

            using FileStream? taken = StoreLock.TryTake(Folder, file);
            return taken is null;
        }
    }

    /// <summary>The run in that folder; null where it holds none.</summary>
    public static StoredRun? In(string folder) =>
        ((string[])[RunFolder.DatabaseName, RunFolder.SeedName]).All(name => File.Exists(Path.Combine(folder, name)))
            ? new(folder, Read(folder, RunFolder.OriginName, text => JsonSerializer.Deserialize<RunOrigin>(text)))
            : null;

    /// <summary>
    /// The run of a study file that was started or resumed last, whatever its overrides and however the file has been
    /// edited since. Failing that, the last one of the same name whose own file is unknown or gone.
    /// </summary>
    /// <param name="store">The store.</param>
    /// <param name="file">The study file.</param>
    /// <param name="name">Gives the study's name. It is asked only where the file has no run of its own.</param>
    public static StoredRun? Latest(string store, string file, Func<string> name)
    {
        (string Top, StoredRun Run)[] runs =
        [
            .. from top in Directory.Exists(store) ? Directory.GetDirectories(store) : []
               from folder in Directory.GetDirectories(top, $"{RunFolder.EarlierPrefix}*").Prepend(top)
               let run = In(folder)
               where run is not null
               orderby run.Origin?.Time ?? File.GetLastWriteTimeUtc(run.Database) descending
               select (Path.GetFileName(top), run),
        ];
        if (Array.Find(runs, each => each.Run.Origin?.File == SourceOf(store, file)).Run is { } own)
        {
            return own;
        }

        string prefix = StudyId.Create(name(), "", digits: 0);
        return Array.Find(runs, each => each.Top.Length == prefix.Length + RunFolder.HashDigits
            && each.Top.StartsWith(prefix, StringComparison.Ordinal)
            && (each.Run.Origin is not { } origin || !File.Exists(Path.Combine(store, origin.File)))).Run;
    }

    /// <summary>A study file's path from the store, so that the two can be moved together.</summary>
    public static string SourceOf(string store, string file) => Path.GetRelativePath(store, file);

    /// <summary>Whether that path names its folder.</summary>
    public bool IsIn(string folder) => Path.GetRelativePath(Folder, folder) == ".";

    /// <summary>Tells it from every other run, and from itself before it was resumed.</summary>
    public string StampIn(string store) => $"{SourceOf(store, Folder).TrimEnd('/', '\\')} {Origin?.Time:O}";

    private static T? Read<T>(string folder, string name, Func<string, T?> parse)
        where T : class
    {
        try
        {
            return parse(File.ReadAllText(Path.Combine(folder, name)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }
}

/// <summary>Which study file a run belongs to, and when it was last started.</summary>
/// <param name="File">The file, relative to the store.</param>
/// <param name="Time">The time, in UTC.</param>
/// <param name="Parent">The <see cref="StoredRun.StampIn">stamp</see> of the run that it continues, if any.</param>
/// <param name="HasScaledTolerance">Whether the file stated none for its equalities, which no hash tells.</param>
internal sealed record RunOrigin(string File, DateTime Time, string? Parent = null, bool HasScaledTolerance = false)
{
    /// <summary>Every run writes it before it begins, and the serializer is slow to start.</summary>
    public string ToJson() => CanonicalJson.Object(json =>
    {
        json.WriteString(nameof(File), File);
        json.WriteString(nameof(Time), Time);
        json.WriteString(nameof(Parent), Parent);
        json.WriteBoolean(nameof(HasScaledTolerance), HasScaledTolerance);
    });
}
