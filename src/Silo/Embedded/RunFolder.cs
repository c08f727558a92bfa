using System.Globalization;
using System.Text;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Silo.Embedded;

/// <summary>
/// One study's folder in a local store, locked for as long as it runs. The folder is named by the hash of the study's
/// definition, so an edited study never meets the old one's state, and different studies never share a file.
/// </summary>
internal sealed class RunFolder : IDisposable
{
    public const int HashDigits = 16;
    public const string DatabaseName = "study.db";
    public const string ResultName = "result.json";
    public const string SeedName = "seed";
    public const string LockName = "lock";

    /// <summary>Holds a <see cref="RunOrigin"/>.</summary>
    public const string OriginName = "origin.json";

    /// <summary>With a number after it, a subfolder that holds an earlier run of the same study.</summary>
    public const string EarlierPrefix = "earlier-";

    private const string GuestsName = "guests";
    private const string JournalName = "runs.jsonl";

    /// <summary>The database, after the files that hold its unfinished writes.</summary>
    private static readonly string[] DatabaseFiles = [$"{DatabaseName}-wal", $"{DatabaseName}-journal", DatabaseName];

    private readonly Lock gate = new();
    private readonly string path;
    private readonly FileStream lockFile;

    /// <exception cref="StudyException">The same study is running already.</exception>
    /// <exception cref="StoreException">The folder cannot be written.</exception>
    public RunFolder(string store, string name, string hash, string kind = "study")
    {
        path = PathOf(store, name, hash);
        lockFile = StoreLock.TryTake(store, Path.Combine(path, LockName)) ?? throw new StudyException(
            null, $"The same {kind} is already running in {path}. Wait for it, or give this run another --store.");
    }

    public string Database => Path.Combine(path, DatabaseName);

    /// <summary>What an experiment with programs has in place of a database.</summary>
    public string Journal => Path.Combine(path, JournalName);

    /// <summary>Whether a run here has handed its result to its user.</summary>
    public bool IsFinished => File.Exists(Path.Combine(path, ResultName));

    /// <summary>Whether the database may hold other studies too, which came in through the run's site.</summary>
    public bool HasGuests => File.Exists(Path.Combine(path, GuestsName));

    /// <summary>The seed of the run here, and so its id; null where none has been kept.</summary>
    /// <exception cref="StoreException">What was kept is damaged.</exception>
    public long? Seed
    {
        get
        {
            string file = Path.Combine(path, SeedName);
            string remedy = HasGuests ? "Delete that file to start over." : "--fresh starts over.";
            return !File.Exists(file) ? null
                : long.TryParse(File.ReadAllText(file), NumberStyles.None, CultureInfo.InvariantCulture, out long kept)
                    ? kept
                    : throw new StoreException($"The store {file} is damaged, and was left as it is. {remedy}");
        }
    }

    /// <summary>What <see cref="Finish"/> was given.</summary>
    public string Result => File.ReadAllText(Path.Combine(path, ResultName));

    public static string PathOf(string store, string name, string hash) =>
        Path.Combine(store, StudyId.Create(name, hash, HashDigits));

    /// <summary>The folders of unfinished runs of this name, but of another definition.</summary>
    public IEnumerable<string> UnfinishedNamesakes() =>
        Directory.EnumerateDirectories(Path.GetDirectoryName(path)!, $"{Path.GetFileName(path)[..^HashDigits]}*")
            .Where(other => Path.GetFileName(other).Length == Path.GetFileName(path).Length
                && Path.GetFileName(other) != Path.GetFileName(path)
                && (File.Exists(Path.Combine(other, DatabaseName)) || File.Exists(Path.Combine(other, JournalName)))
                && !File.Exists(Path.Combine(other, ResultName)));

    /// <summary>
    /// Copies the run here to a subfolder, whole or not at all, so that <see cref="Clear"/> destroys no trial. The
    /// files are copied as they are, so a damaged run can be replaced too.
    /// </summary>
    /// <returns>The subfolder; null where there is no run.</returns>
    public string? KeepCopy()
    {
        if (StoredRun.In(path) is null)
        {
            return null;
        }

        string copy = Enumerable.Range(1, int.MaxValue)
            .Select(number => Path.Combine(path, FormattableString.Invariant($"{EarlierPrefix}{number}")))
            .First(name => !Directory.Exists(name));
        string draft = Directory.CreateDirectory(Path.Combine(path, "draft")).FullName;
        Array.ForEach(Directory.GetFiles(draft), File.Delete);
        foreach (string name in (string[])[.. DatabaseFiles, SeedName, ResultName, OriginName])
        {
            if (File.Exists(Path.Combine(path, name)))
            {
                using FileStream from = File.OpenRead(Path.Combine(path, name));
                using FileStream to = File.Create(Path.Combine(draft, name));
                from.CopyTo(to);
                to.Flush(flushToDisk: true);
            }
        }

        Directory.Move(draft, copy);
        return copy;
    }

    /// <summary>Makes the run here the latest of its study file.</summary>
    public void Mark(RunOrigin origin) => Write(OriginName, origin.ToJson());

    /// <summary>
    /// Removes the earlier run, but not a database with guests. The result goes last, so that a kill in between leaves
    /// the run finished.
    /// </summary>
    public void Clear()
    {
        string[] database = HasGuests ? [] : [$"{DatabaseName}-shm", .. DatabaseFiles];
        foreach (string file in (string[])[OriginName, .. database, JournalName, SeedName, ResultName])
        {
            File.Delete(Path.Combine(path, file));
        }
    }

    /// <summary>The <see cref="Seed"/> that was kept, or else this one from now on.</summary>
    public long KeepSeed(long seed)
    {
        if (Seed is { } kept)
        {
            return kept;
        }

        Write(SeedName, seed.ToString(CultureInfo.InvariantCulture));
        return seed;
    }

    /// <summary>Makes <see cref="HasGuests"/> true for good.</summary>
    public void AdmitGuests()
    {
        lock (gate)
        {
            if (!HasGuests)
            {
                Write(GuestsName, "study.db also holds studies that were submitted to 'chaosopt run --open'.\n");
            }
        }
    }

    public void Finish(string result) => Write(ResultName, result);

    public void Dispose() => lockFile.Dispose();

    public override string ToString() => path;

    /// <summary>Writes a file whole or not at all, even across a power cut.</summary>
    private void Write(string name, string text)
    {
        string draft = Path.Combine(path, $"{name}.part");
        using (FileStream file = File.Create(draft))
        {
            file.Write(Encoding.UTF8.GetBytes(text));
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, Path.Combine(path, name), overwrite: true);
    }
}
