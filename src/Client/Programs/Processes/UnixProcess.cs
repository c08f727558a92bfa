using System.ComponentModel;
using System.IO.Pipes;
using System.Runtime.InteropServices;

namespace ChaosOpt.Client.Programs.Processes;

/// <summary>
/// A program that leads a session of its own. That keeps the terminal's Ctrl+C from it, so that an interruption is
/// never journaled as a failure, and marks what it starts even after their parent has died.
/// <see cref="System.Diagnostics.Process"/> can do neither.
/// </summary>
internal sealed class UnixProcess : IChildProcess
{
    private const int Interrupted = 4;

    /// <summary>The time to clean up after SIGTERM: to stop a container, say, or to return a licence.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(20);

    private readonly AnonymousPipeServerStream[] pipes =
        [new(PipeDirection.Out), new(PipeDirection.In), new(PipeDirection.In)];

    private readonly TaskCompletionSource<int> exit = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly int outputDescriptor;

    public UnixProcess(Launch launch)
    {
        try
        {
            outputDescriptor = (int)pipes[1].SafePipeHandle.DangerousGetHandle();
            Id = Spawn(launch);
        }
        catch
        {
            Dispose();
            throw;
        }
        finally
        {
            Array.ForEach(pipes, pipe => pipe.DisposeLocalCopyOfClientHandle());
        }

        new Thread(Reap, maxStackSize: 256 << 10) { IsBackground = true, Name = "program" }.Start();
    }

    public int Id { get; }

    public Stream Input => pipes[0];

    public Stream Output => pipes[1];

    public Stream Error => pipes[2];

    public Task<int> Exit => exit.Task;

    public async Task EndTreeAsync()
    {
        var family = new ProcessFamily(Id, outputDescriptor);
        foreach (int signal in (int[])[Libc.Terminate, Libc.Kill])
        {
            // The family is looked up before the signal, which would cut the ties between parents and children.
            HashSet<int> living = family.Find();
            Send(signal, living);
            using var grace = new CancellationTokenSource(Grace);
            while ((living.Count > 0 || !Exit.IsCompleted) && !grace.IsCancellationRequested)
            {
                await Task.Delay(Glance).ConfigureAwait(false);
                living = family.Find();
                if (signal == Libc.Kill)
                {
                    Send(signal, living);
                }
            }
        }
    }

    public void EndLeftovers() => _ = Libc.Signal(-Id, Libc.Kill);

    public void Dispose() => Array.ForEach(pipes, pipe => pipe.Dispose());

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new Win32Exception(error);
        }
    }

    private void Send(int signal, IEnumerable<int> others)
    {
        // The group goes first and at once, so that no script sees its child die and carries on.
        foreach (int target in others.Where(other => Libc.GroupOf(other) != Id).Prepend(-Id))
        {
            _ = Libc.Signal(target, signal);
        }
    }

    private int Spawn(Launch launch)
    {
        nint actions = Marshal.AllocHGlobal(3 * Libc.OpaqueSize);
        (nint attributes, nint signals) = (actions + Libc.OpaqueSize, actions + (2 * Libc.OpaqueSize));
        Check(Libc.InitActions(actions));
        Check(Libc.InitAttributes(attributes));
        try
        {
            using SafeHandle? nowhere = launch.IsMute
                ? File.OpenHandle("/dev/null", FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite)
                : null;
            foreach ((int stream, AnonymousPipeServerStream pipe) in pipes.Index())
            {
                SafeHandle end = nowhere ?? pipe.ClientSafePipeHandle;
                Check(Libc.AddDuplicate(actions, (int)end.DangerousGetHandle(), stream));
            }

            Check(Libc.AddFolder(actions, launch.Folder));
            Check(Libc.ClearSignals(signals));
            Check(Libc.SetBlockedSignals(attributes, signals));

            // .NET ignores SIGPIPE, and a program would inherit that.
            Check(Libc.AddSignal(signals, Libc.BrokenPipe));
            Check(Libc.SetDefaultSignals(attributes, signals));
            Check(Libc.SetFlags(attributes, Libc.SpawnFlags));
            string?[] arguments = [launch.File, .. launch.Arguments, null];
            string?[] environment = [.. launch.Environment.Select(each => $"{each.Key}={each.Value}"), null];
            Check(Libc.Spawn(out int id, launch.File, actions, attributes, arguments, environment));
            return id;
        }
        finally
        {
            _ = Libc.DestroyActions(actions);
            _ = Libc.DestroyAttributes(attributes);
            Marshal.FreeHGlobal(actions);
        }
    }

    private void Reap()
    {
        int status;
        while (Libc.Wait(Id, out status, 0) < 0)
        {
            if (Marshal.GetLastPInvokeError() != Interrupted)
            {
                // Whoever started this process ignores SIGCHLD, so the system keeps no status. The answer decides.
                status = 0;
                break;
            }
        }

        exit.SetResult((status & 0x7F) is > 0 and var signal ? -signal : (status >> 8) & 0xFF);
    }
}
