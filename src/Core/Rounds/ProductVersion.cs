using System.Reflection;

namespace ChaosOpt.Rounds;

/// <summary>Names the build that computes, since a seed gives the same result only within one.</summary>
internal static class ProductVersion
{
    /// <summary>The one version that left no mark on its results, silos and messages.</summary>
    public const string Unmarked = "0.1.0";

    /// <summary>The release, and the start of the commit where the build knew it, as in <c>0.2.0+1a2b3c4</c>.</summary>
    public static string Current { get; } = Shorten(
        typeof(Study).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion);

    /// <summary>A stored result as this build goes on with it.</summary>
    /// <param name="stored">The result.</param>
    /// <param name="kept">The evaluations that this build does not make again.</param>
    public static StudyResult TakeOver(StudyResult stored, long kept)
    {
        string from = stored.Version ?? Unmarked;
        List<VersionChange> changes = [.. stored.VersionChanges ?? []];

        // A version that added nothing has had no part in the result.
        if (changes is [.., var last] && last.Evaluations >= kept)
        {
            from = last.From;
            changes.RemoveAt(changes.Count - 1);
        }

        if (from != Current && kept > 0)
        {
            changes.Add(new VersionChange(from, Current, kept));
        }

        return stored with { Version = Current, VersionChanges = changes is [] ? null : changes };
    }

    private static string Shorten(string version) =>
        version.Split('+') is [var release, { Length: 40 } commit] ? $"{release}+{commit[..7]}" : version;
}
