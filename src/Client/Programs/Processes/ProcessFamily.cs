using System.Globalization;

namespace ChaosOpt.Client.Programs.Processes;

/// <summary>
/// The processes that stem from one program, as Linux lists them: those in its session, those that still print to its
/// pipe, and the descendants of both. A member stays one when its parent dies.
/// </summary>
/// <param name="leader">The program's id, which is also its session's.</param>
/// <param name="outputDescriptor">This process's end of the program's standard output.</param>
internal sealed class ProcessFamily(int leader, int outputDescriptor)
{
    private readonly string? pipe = Read(() => new FileInfo($"/proc/self/fd/{outputDescriptor}").LinkTarget);
    private HashSet<int> members = [];

    /// <summary>The members that live now. None can be found on other systems.</summary>
    public HashSet<int> Find()
    {
        Entry[] all = OperatingSystem.IsLinux() && Directory.Exists("/proc")
            ? [.. Directory.EnumerateDirectories("/proc").Select(Describe).OfType<Entry>()]
            : [];
        ILookup<int, int> children = all.ToLookup(each => each.Parent, each => each.Id);
        var pending = new Stack<int>(all.Where(Belongs).Select(each => each.Id));
        members = [];
        while (pending.TryPop(out int id))
        {
            if (members.Add(id))
            {
                children[id].ToList().ForEach(pending.Push);
            }
        }

        return members;
    }

    private static Entry? Describe(string folder)
    {
        if (!int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out int id)
            || Read(() => File.ReadAllText($"{folder}/stat")) is not { } stat)
        {
            return null;
        }

        // The name stands in brackets, and may hold anything. State, parent, group and session follow it.
        return stat[(stat.LastIndexOf(')') + 1)..].Split(' ') is [_, not ("Z" or "X"), var parent, _, var session, ..]
            ? new(id, int.Parse(parent, CultureInfo.InvariantCulture), int.Parse(session, CultureInfo.InvariantCulture))
            : null;
    }

    /// <summary>Null where the process has just ended, or is another user's.</summary>
    private static string? Read(Func<string?> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private bool Belongs(Entry process) =>
        process.Session == leader
        || members.Contains(process.Id)
        || (pipe is not null && Read(() => new FileInfo($"/proc/{process.Id}/fd/1").LinkTarget) == pipe);

    private sealed record Entry(int Id, int Parent, int Session);
}
