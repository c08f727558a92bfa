using System.Threading.Channels;
using ChaosOpt.Client.Programs.Processes;

namespace ChaosOpt.Client.Programs;

/// <summary>
/// One life of a program. Both of its outputs are read all the time, so it never waits on a full pipe. Disposal ends
/// whatever is left of it.
/// </summary>
internal sealed class RunningProgram : IAsyncDisposable
{
    private const int LongestAnswer = 1 << 20;
    private const int LongestErrorLine = 300;
    private const int ErrorLines = 10;

    /// <summary>How long output may go on after the program's end, from a filter such as <c>tee</c>.</summary>
    private static readonly TimeSpan Afterglow = TimeSpan.FromMilliseconds(300);

    /// <summary>Bounds a wait that takes no time unless something is out of reach.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly IChildProcess process;
    private readonly Watchdog watchdog;
    private readonly CancellationTokenSource abandon = new();
    private readonly Channel<string> lines;
    private readonly Channel<string> errors = Keep(ErrorLines, BoundedChannelFullMode.DropOldest);
    private readonly Task outputRead;
    private readonly Task errorRead;
    private readonly TaskCompletionSource stop = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock gate = new();
    private Task sending = Task.CompletedTask;

    /// <param name="process">The program, just started.</param>
    /// <param name="watchdog">Ends it if this process dies.</param>
    /// <param name="persistent">Whether the first lines count, and not the last.</param>
    public RunningProgram(IChildProcess process, Watchdog watchdog, bool persistent)
    {
        (this.process, this.watchdog) = (process, watchdog);
        watchdog.Watch(process);
        lines = persistent ? Keep(2, BoundedChannelFullMode.DropWrite) : Keep(1, BoundedChannelFullMode.DropOldest);
        outputRead = Task.Run(() => OutputLines.ReadAsync(
            process.Output, LongestAnswer, line => lines.Writer.TryWrite(line), abandon.Token));
        errorRead = Task.Run(() => OutputLines.ReadAsync(
            process.Error, LongestErrorLine, line => errors.Writer.TryWrite(line), abandon.Token));
        Ended = EndAsync();
    }

    /// <summary>The lines of its standard output, which end when it has.</summary>
    public ChannelReader<string> Lines => lines.Reader;

    /// <inheritdoc cref="IChildProcess.Exit"/>
    public Task<int> Exit => process.Exit;

    /// <summary>Completes when it has exited or been stopped, its leftovers too, and all its output is read.</summary>
    public Task Ended { get; }

    /// <summary>Writes to its standard input, and perhaps closes that. It need not read any of it.</summary>
    public Task SendAsync(ReadOnlyMemory<byte> bytes, bool last)
    {
        lock (gate)
        {
            return sending = abandon.IsCancellationRequested ? sending : WriteAsync(bytes, last);
        }
    }

    /// <summary>The last lines of its standard error since this was last asked.</summary>
    public List<string> TakeErrors()
    {
        List<string> taken = [];
        while (taken.Count < ErrorLines && errors.Reader.TryRead(out string? line))
        {
            taken.Add(line);
        }

        return taken;
    }

    public async ValueTask DisposeAsync()
    {
        stop.TrySetResult();
        await Ended.ConfigureAwait(false);
    }

    private static Channel<string> Keep(int count, BoundedChannelFullMode rest) =>
        Channel.CreateBounded<string>(new BoundedChannelOptions(count) { FullMode = rest });

    private static async Task<bool> EndsWithinAsync(Task task, TimeSpan time)
    {
        await task.WaitAsync(time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompleted;
    }

    private async Task WriteAsync(ReadOnlyMemory<byte> bytes, bool last)
    {
        try
        {
            await process.Input.WriteAsync(bytes, abandon.Token).ConfigureAwait(false);
            if (last)
            {
                await process.Input.DisposeAsync().ConfigureAwait(false);
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or ObjectDisposedException)
        {
            // It has closed its input or ended, and its answer or its exit code will tell which.
        }
    }

    private async Task EndAsync()
    {
        await Task.WhenAny(Exit, stop.Task).ConfigureAwait(false);
        if (!Exit.IsCompleted || !await EndsWithinAsync(outputRead, Afterglow).ConfigureAwait(false))
        {
            await process.EndTreeAsync().ConfigureAwait(false);
        }

        process.EndLeftovers();
        watchdog.Watch(null);
        await EndsWithinAsync(outputRead, Patience).ConfigureAwait(false);

        // A daemon that it has started may keep standard error for good.
        await EndsWithinAsync(errorRead, Afterglow).ConfigureAwait(false);
        await abandon.CancelAsync().ConfigureAwait(false);

        // .NET can hang for good where a pipe is disposed of while its first read or write begins.
        Task inUse;
        lock (gate)
        {
            inUse = Task.WhenAll(sending, outputRead, errorRead);
        }

        await EndsWithinAsync(inUse, Patience).ConfigureAwait(false);
        process.Dispose();
        lines.Writer.Complete();
    }
}
