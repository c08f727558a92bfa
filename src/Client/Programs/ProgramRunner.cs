using System.Collections;
using System.Collections.Concurrent;
using System.ComponentModel;
using ChaosOpt.Client.Programs.Processes;
using ChaosOpt.Problems;

namespace ChaosOpt.Client.Programs;

/// <summary>
/// Calls a program as an objective, from any number of threads. docs/workers.md has the protocol. Dispose of it once
/// no call is under way, to end the persistent programs.
/// </summary>
internal sealed class ProgramRunner : IAsyncDisposable
{
    private readonly CommandObjective objective;
    private readonly string folder;
    private readonly Dictionary<string, string> environment;
    private readonly ConcurrentStack<ProgramSlot> idle = new();
    private CommandTemplate? template;
    private string? file;

    /// <param name="objective">The command, and the rules of a call.</param>
    /// <param name="folder">Where it runs.</param>
    public ProgramRunner(CommandObjective objective, string folder)
    {
        (this.objective, this.folder) = (objective, Path.GetFullPath(folder));
        environment = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .ToDictionary(each => (string)each.Key, each => (string?)each.Value ?? "");
        environment["PWD"] = Path.TrimEndingDirectorySeparator(this.folder);
        if (objective.Persistent)
        {
            // Into a pipe, Python would hold its answers back, and both sides would wait for ever.
            environment.TryAdd("PYTHONUNBUFFERED", "1");
        }
    }

    /// <summary>The program's answer at a point, or the reason why the call failed.</summary>
    /// <exception cref="ProgramException">The program cannot be started.</exception>
    /// <exception cref="StudyException">The command does not suit the point's variables.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled, and the program has been ended.</exception>
    public async Task<Answer> CallAsync(Point point, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        ProgramSlot slot = idle.TryPop(out ProgramSlot? free) ? free : new ProgramSlot(objective, Start);
        try
        {
            return await slot.CallAsync(point, cancellation).ConfigureAwait(false);
        }
        finally
        {
            idle.Push(slot);
        }
    }

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(idle.Select(slot => slot.DisposeAsync().AsTask())).ConfigureAwait(false);

    private IChildProcess Start(Point point)
    {
        template ??= new CommandTemplate(objective, point.Layout);
        file ??= ProgramFile.Find(template.Program, folder);
        string[] arguments = [.. template.Arguments(point)];
        if (Array.Exists(arguments, argument => argument.Contains('\0', StringComparison.Ordinal)))
        {
            throw new ProgramException("A choice holds the character U+0000, which no argument can.");
        }

        try
        {
            return new Launch(file, arguments, folder, environment).Start();
        }
        catch (Win32Exception error)
        {
            throw ProgramFile.CannotStart(file, error);
        }
        catch (IOException error)
        {
            throw new ProgramException($"The program {file} cannot be started: {error.Message}");
        }
    }
}
