using ChaosOpt.Rounds;
using ChaosOpt.Space;
using static System.FormattableString;

namespace ChaosOpt.Client.Programs.Folders;

/// <summary>
/// Makes a folder for each call, and deletes those that are not to be kept. They lie in one folder that no other run
/// or worker has, and it deletes only what it has made.
/// </summary>
internal sealed class CallFolders(string store, string name, KeptFolders keep)
{
    private const int KeptFailures = 3;

    private readonly string root = Path.Combine(
        store, "calls", StudyId.Create(name, Invariant($"{DateTime.Now:yyyyMMdd-HHmmss}-{Guid.NewGuid():N}"), 24));

    private readonly Lock gate = new();
    private (string Folder, long Trial, Fitness Fitness)? best;
    private int failures;

    /// <summary>A new, empty folder. A trial's later tries get <c>trial-7-2</c> and so on.</summary>
    public string Create(long trial)
    {
        lock (gate)
        {
            string folder = Path.Combine(root, Invariant($"trial-{trial}"));
            for (int attempt = 2; Path.Exists(folder); attempt++)
            {
                folder = Path.Combine(root, Invariant($"trial-{trial}-{attempt}"));
            }

            return Directory.CreateDirectory(folder).FullName;
        }
    }

    /// <summary>Keeps or deletes a call's folder, and says whether it is kept for now.</summary>
    /// <param name="folder">What <see cref="Create"/> gave.</param>
    /// <param name="trial">The trial's number. Of equal ones, the first is the best.</param>
    /// <param name="fitness">How the study judges the call; null where it was cut short.</param>
    public bool Settle(string folder, long trial, Fitness? fitness)
    {
        string? unwanted = folder;
        lock (gate)
        {
            if (keep != KeptFolders.None && fitness is { } judged)
            {
                if (judged.IsFailed)
                {
                    unwanted = ++failures <= KeptFailures ? null : folder;
                }
                else if (best is not { } old || (judged, trial).CompareTo((old.Fitness, old.Trial)) < 0)
                {
                    (unwanted, best) = (best?.Folder, (folder, trial, judged));
                }

                unwanted = keep == KeptFolders.All ? null : unwanted;
            }
        }

        Delete(unwanted, recursive: true);
        return unwanted != folder;
    }

    /// <summary>Tidies up after the last call, and says what stays.</summary>
    public IEnumerable<string> Close()
    {
        Delete(root, recursive: false);
        List<string> notes = best is { } kept ? [$"The files of the best call made here are in {kept.Folder}"] : [];
        if (keep == KeptFolders.All ? Directory.Exists(root) : failures > 0)
        {
            notes.Add($"The folders of {(keep == KeptFolders.All ? "all" : "the first failed")} calls are in {root}");
        }

        return notes;
    }

    private static void Delete(string? folder, bool recursive)
    {
        try
        {
            if (folder is not null)
            {
                Directory.Delete(folder, recursive);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is gone, not empty or protected by the program. None of that is worth an answer.
        }
    }
}
