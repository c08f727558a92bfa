namespace ChaosOpt.Client.Programs.Processes;

/// <summary>A started program with a pipe on each standard stream. The terminal's Ctrl+C does not reach it.</summary>
internal interface IChildProcess : IDisposable
{
    int Id { get; }

    Stream Input { get; }

    Stream Output { get; }

    Stream Error { get; }

    /// <summary>Its exit code, or minus the number of the signal that ended it.</summary>
    Task<int> Exit { get; }

    /// <summary>Ends it and all that it has started.</summary>
    Task EndTreeAsync();

    /// <summary>Ends what it has left running, as far as that costs no search.</summary>
    void EndLeftovers();
}

/// <summary>What to start.</summary>
/// <param name="File">The program's full path.</param>
/// <param name="Arguments">Its arguments, without its own name.</param>
/// <param name="Folder">The folder in which it runs.</param>
/// <param name="Environment">All of its environment variables.</param>
internal sealed record Launch(
    string File, IReadOnlyList<string> Arguments, string Folder, IReadOnlyDictionary<string, string> Environment)
{
    /// <summary>
    /// On Unix, gives it the null device for the pipes, which would break if it outlived this process.
    /// </summary>
    public bool IsMute { get; init; }

    /// <exception cref="System.ComponentModel.Win32Exception">The system cannot start it.</exception>
    public IChildProcess Start() => OperatingSystem.IsWindows() ? new WindowsProcess(this) : new UnixProcess(this);
}
