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

    /// <summary>What <see cref="Finish"/> was given.</summary>
    public string Result => File.ReadAllText(Path.Combine(path, ResultName));

    /// <summary>The folders of unfinished runs of this name, but of another definition.</summary>
    public IEnumerable<string> UnfinishedNamesakes() =>
        Directory.EnumerateDirectories(Path.GetDirectoryName(path)!, $"{Path.GetFileName(path)[..^HashDigits]}*")
            .Where(other => Path.GetFileName(other).Length == Path.GetFileName(path).Length
                && Path.GetFileName(other) != Path.GetFileName(path)
                && File.Exists(Path.Combine(other, DatabaseName))
                && !File.Exists(Path.Combine(other, ResultName)));

    /// <summary>Removes the earlier run. The result goes last, so that a kill in between leaves it finished.</summary>
    public void Clear()
    {
        string[] files = [$"{DatabaseName}-wal", $"{DatabaseName}-shm", DatabaseName, SeedName, ResultName];
        foreach (string file in files)
        {
            File.Delete(Path.Combine(path, file));
        }
    }

    /// <summary>The seed of the run here, and so its id: the one that was kept, or else this one from now on.</summary>
    /// <exception cref="StoreException">What was kept is damaged.</exception>
    public long KeepSeed(long seed)
    {
        string file = Path.Combine(path, SeedName);
        if (!File.Exists(file))
        {
            Write(SeedName, seed.ToString(CultureInfo.InvariantCulture));
            return seed;
        }

        return long.TryParse(File.ReadAllText(file), NumberStyles.None, CultureInfo.InvariantCulture, out long kept)
            ? kept
            : throw new StoreException($"The store {file} is damaged, and was left as it is. --fresh starts over.");
    }

    public void Finish(string result) => Write(ResultName, result);

    public void Dispose() => lockFile.Dispose();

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
