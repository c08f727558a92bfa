using System.Buffers;
using System.Text.Json;
using ChaosOpt.Client.Programs.Folders;
using ChaosOpt.Client.Programs.Processes;
using ChaosOpt.Files;
using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Client.Programs;

/// <summary>Makes one call of a program at a time, and keeps a persistent one between calls.</summary>
/// <param name="objective">The rules of a call.</param>
/// <param name="launcher">Starts the program.</param>
/// <param name="number">Which of the parallel slots this is, from 1.</param>
internal sealed class ProgramSlot(CommandObjective objective, ProgramLauncher launcher, int number) : IAsyncDisposable
{
    /// <summary>How long a persistent program's first answer is watched for lines that should not follow it.</summary>
    private static readonly TimeSpan Probation = TimeSpan.FromMilliseconds(100);

    /// <summary>How long a persistent program has to end by itself, once its input has.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);

    /// <summary>How much later than the program this process may hear of a signal that was sent to both.</summary>
    private static readonly TimeSpan SignalLag = TimeSpan.FromSeconds(1);

    private readonly Watchdog watchdog = new();
    private RunningProgram? program;

    /// <inheritdoc cref="ProgramRunner.CallAsync(Point, long, CancellationToken)"/>
    public async Task<Answer> CallAsync(ProgramCall call, CancellationToken cancellation)
    {
        if (program is not null && (program.Exit.IsCompleted || program.Lines.Count > 0))
        {
            // It has died or spoken between two calls, which is not this point's doing.
            await EndAsync().ConfigureAwait(false);
        }

        // Only earlier calls' complaints are dropped: a new program may have made its own before this thread goes on.
        bool isNew = program is null;
        program?.TakeErrors();
        RunningProgram running = program ??=
            new RunningProgram(launcher.Start(call, number), watchdog, objective.Persistent);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(objective.Timeout ?? Timeout.InfiniteTimeSpan);
        Task sent = running.SendAsync(LineOf(call.Point), last: !objective.Persistent);
        string cause;
        try
        {
            string? line = await (objective.Persistent
                ? NextLineAsync(running, sent, isNew, limit.Token)
                : LastLineAsync(running, limit.Token)).ConfigureAwait(false);
            if (line is not null || (call.Outputs is not null && await running.Exit.ConfigureAwait(false) == 0))
            {
                return await AcceptAsync(running, line, call.Outputs).ConfigureAwait(false);
            }

            int code = await running.Exit.ConfigureAwait(false);
            if (code == 0 && !isNew)
            {
                // It was already leaving after its last answer, as programs do that shed their leaks.
                return await CallAsync(call, cancellation).ConfigureAwait(false);
            }

            if (code is -Libc.Hangup or -Libc.Interrupt or -Libc.Terminate or 130 or 143)
            {
                // A shutdown signals every process, and an interrupted call is no failure.
                await Task.Delay(SignalLag, cancellation).ConfigureAwait(false);
            }

            cause = code == 0 ? "The program ended without printing an answer."
                : code < 0 && !OperatingSystem.IsWindows() ? Invariant($"The program was ended by signal {-code}.")
                : Invariant($"The program exited with code {code}.");
        }
        catch (FormatException unreadable)
        {
            cause = unreadable.Message;
        }
        catch (OperationCanceledException) when (limit.IsCancellationRequested)
        {
            cause = $"The program timed out after {Duration.Format(objective.Timeout ?? default)}."
                + (objective.Persistent ? " A persistent program must flush its output after each answer." : "");
        }

        // A persistent program may be out of step now, so the next call gets a new one.
        await EndAsync().ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        return Failure(cause, running);
    }

    public async ValueTask DisposeAsync()
    {
        if (program is not null)
        {
            await program.SendAsync(default, last: true).ConfigureAwait(false);
            await program.Ended.WaitAsync(Farewell).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await EndAsync().ConfigureAwait(false);
        }

        watchdog.Dispose();
    }

    private static ReadOnlyMemory<byte> LineOf(Point point)
    {
        // The default encoder writes ASCII, which is right in whatever code page the program reads.
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
        {
            PointJsonConverter.Write(json, point);
        }

        bytes.Write("\n"u8);
        return bytes.WrittenMemory;
    }

    /// <summary>Null where it has failed or printed nothing.</summary>
    private static async Task<string?> LastLineAsync(RunningProgram running, CancellationToken limit)
    {
        int code = await running.Exit.WaitAsync(limit).ConfigureAwait(false);
        await running.Ended.ConfigureAwait(false);
        return code == 0 && running.Lines.TryRead(out string? line) ? line : null;
    }

    /// <summary>Null where it has ended without one.</summary>
    private static async Task<string?> NextLineAsync(
        RunningProgram running, Task sent, bool isNew, CancellationToken limit)
    {
        if (!await running.Lines.WaitToReadAsync(limit).ConfigureAwait(false))
        {
            return null;
        }

        // The next point must not be written into the middle of this one.
        await sent.WaitAsync(limit).ConfigureAwait(false);
        if (isNew)
        {
            await running.Ended.WaitAsync(Probation, limit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        running.Lines.TryRead(out string? line);
        return running.Lines.TryRead(out string? surplus)
            ? throw new FormatException(
                $"The program printed {Wording.Quote(line!)} and then {Wording.Quote(surplus)}. A persistent program "
                + "answers with one line, and prints anything else to standard error.")
            : line;
    }

    private static Answer Failure(string cause, RunningProgram running) => Answer.Failed(
        running.TakeErrors() is [_, ..] lines
            ? $"{cause} Its standard error ends:{string.Concat(lines.Select(line => $"\n  {line.Replace('\t', ' ')}"))}"
            : cause);

    private async Task<Answer> AcceptAsync(RunningProgram running, string? line, OutputFiles? files)
    {
        Answer? answer = files is null ? AnswerLine.Read(line!, objective.Outputs) : ReadIfAnswer(line);
        if (!objective.Persistent)
        {
            await EndAsync().ConfigureAwait(false);
        }

        return answer?.Failure is { } flaw
            ? Failure($"The program answered {Wording.Quote(line!.Trim())}. {flaw}", running)
            : files?.AddTo(answer) ?? answer!;
    }

    /// <summary>With results in files, a program may print anything. But its constraints must not be lost.</summary>
    private Answer? ReadIfAnswer(string? line)
    {
        try
        {
            return line is null ? null : AnswerLine.Read(line, objective.Outputs);
        }
        catch (FormatException) when (!line!.Contains("\"constraint", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }
    }

    private ValueTask EndAsync() => Interlocked.Exchange(ref program, null)?.DisposeAsync() ?? default;
}
