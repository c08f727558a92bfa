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

    private readonly string path;
    private readonly FileStream lockFile;

    /// <exception cref="StudyException">The same study is running already.</exception>
    /// <exception cref="StoreException">The folder cannot be written.</exception>
    public RunFolder(string store, string name, string definition)
    {
        path = Path.Combine(store, StudyId.Create(name, definition, HashDigits));
        lockFile = StoreLock.TryTake(store, Path.Combine(path, "lock")) ?? throw new StudyException(
            null, $"The same study is already running in {path}. Wait for it, or give this run another --store.");
    }

    public string Database => Path.Combine(path, DatabaseName);

    /// <summary>Whether a run here has handed its result to its user.</summary>
    public bool IsFinished => File.Exists(Path.Combine(path, ResultName));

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
        foreach (string file in new[] { $"{DatabaseName}-wal", $"{DatabaseName}-shm", DatabaseName, ResultName })
        {
            File.Delete(Path.Combine(path, file));
        }
    }

    public void Finish(StudyResult result)
    {
        string draft = Path.Combine(path, $"{ResultName}.part");
        File.WriteAllText(draft, result.ToJson());
        File.Move(draft, Path.Combine(path, ResultName), overwrite: true);
    }

    public void Dispose() => lockFile.Dispose();
}
