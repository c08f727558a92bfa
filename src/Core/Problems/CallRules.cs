using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Problems;

/// <summary>Checks the settings of a program's calls, as far as that needs no file.</summary>
internal static class CallRules
{
    private const int MostRetries = 100;

    /// <summary>Well inside what a timer can count.</summary>
    private static readonly TimeSpan LongestTimeout = TimeSpan.FromDays(40);

    /// <exception cref="StudyException">A setting cannot be used.</exception>
    public static void Check(CommandObjective objective)
    {
        Require(
            !(objective.Timeout <= TimeSpan.Zero || objective.Timeout > LongestTimeout),
            "timeout",
            Invariant($"A time-out must be above 0, and {LongestTimeout.Days} days at most."));
        Require(
            objective.Retries is >= 0 and <= MostRetries, "retries", Invariant($"It must be 0 to {MostRetries}."));
        Require(
            !(objective.Persistent && objective.NamesFiles),
            "persistent",
            "A persistent program starts once and answers on standard output, so 'templates', 'files' and 'read' do "
            + "not go with it. It can name its own folder after CHAOSOPT_SLOT.");
        Require(
            objective.Keep != KeptFolders.All || objective.HasCallFolders,
            "keep",
            "Calls have folders of their own only with 'templates' or 'files'. Add one, or files = [].");
        CheckPaths("templates", objective.Templates);
        CheckPaths("files", objective.Files);
        foreach ((string name, FileOutput output) in objective.Read)
        {
            Require(
                IsPath(output?.File) && !Path.IsPathRooted(output!.File)
                && !output.File.Split('/', '\\').Contains(".."),
                $"read.{name}.file",
                "It must name a file in the folder where the program runs, with no '..' and no absolute path.");
            Require(
                output!.After is not { } after || (after.Trim() != "" && !after.AsSpan().ContainsAny('\r', '\n')),
                $"read.{name}.after",
                "It must be some text from one line of the file. Leave it out to read the file's first number.");
        }
    }

    private static bool IsPath(string? path) =>
        !string.IsNullOrWhiteSpace(path) && !path.Contains('\0', StringComparison.Ordinal);

    private static void CheckPaths(string key, IReadOnlyList<string>? paths)
    {
        foreach ((int place, string path) in (paths ?? []).Index())
        {
            Require(IsPath(path), Invariant($"{key}[{place + 1}]"), $"{Wording.Quote(path ?? "")} is not a path.");
        }
    }

    private static void Require(bool condition, string key, string cause)
    {
        if (!condition)
        {
            throw new StudyException($"objective.{key}", cause);
        }
    }
}
