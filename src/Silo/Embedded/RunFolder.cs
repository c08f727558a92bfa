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
    private const int HashDigits = 16;
    private const string DatabaseName = "study.db";
    private const string ResultName = "result.json";
    private const string SeedName = "seed";
    private const string GuestsName = "guests";

    private readonly Lock gate = new();
    private readonly string path;
    private readonly FileStream lockFile;

    /// <exception cref="StudyException">The same study is running already.</exception>
    /// <exception cref="StoreException">The folder cannot be written.</exception>
    public RunFolder(string store, string name, string hash, string kind = "study")
    {
        path = Path.Combine(store, StudyId.Create(name, hash, HashDigits));
        lockFile = StoreLock.TryTake(store, Path.Combine(path, "lock")) ?? throw new StudyException(
            null, $"The same {kind} is already running in {path}. Wait for it, or give this run another --store.");
    }

    public string Database => Path.Combine(path, DatabaseName);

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

    /// <summary>The folders of unfinished runs of this name, but of another definition.</summary>
    public IEnumerable<string> UnfinishedNamesakes() =>
        Directory.EnumerateDirectories(Path.GetDirectoryName(path)!, $"{Path.GetFileName(path)[..^HashDigits]}*")
            .Where(other => Path.GetFileName(other).Length == Path.GetFileName(path).Length
                && Path.GetFileName(other) != Path.GetFileName(path)
                && File.Exists(Path.Combine(other, DatabaseName))
                && !File.Exists(Path.Combine(other, ResultName)));

    /// <summary>
    /// Removes the earlier run, but not a database with guests. The result goes last, so that a kill in between leaves
    /// the run finished.
    /// </summary>
    public void Clear()
    {
        string[] database = HasGuests ? [] : [$"{DatabaseName}-wal", $"{DatabaseName}-shm", DatabaseName];
        foreach (string file in (string[])[.. database, SeedName, ResultName])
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
