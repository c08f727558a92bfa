using System.CommandLine;
using System.Net;
using ChaosOpt.Cli.Output;
using ChaosOpt.Grains.Telemetry;
using ChaosOpt.Silo.Embedded;

namespace ChaosOpt.Cli.Commands;

/// <summary>The options of <c>run</c> for its page, and what the command does for them.</summary>
internal sealed class OpenArguments
{
    private readonly Option<bool> open =
        new("--open") { Description = "Show the study live in a browser, and serve the HTTP API until Ctrl+C." };

    private readonly Option<long?> port = Flags.Whole("--http-port", "The port for --open. Default: any free one.");

    private readonly Option<string> trace = Flags.TraceUrl();

    public OpenArguments(Command command) => Array.ForEach<Option>([open, port, trace], command.Add);

    /// <summary>Gives the page's address and opens it, if the run serves one.</summary>
    public static void Show(EmbeddedRun run, Study study)
    {
        if (run.Page is not { } page)
        {
            return;
        }

        Terminal.Note($"The page is at {page.AbsoluteUri}");
        if (study.Objective is ExternalObjective)
        {
            Terminal.Note($"It waits for workers at {new Uri(page, $"/api/v1/studies/{run.Id}").AbsoluteUri}");
        }

        if (!UserBrowser.TryOpen(page))
        {
            Terminal.Note("No browser could be started. Open the address yourself, or name one in BROWSER.");
        }
    }

    /// <summary>Goes on serving after the result, if the run has a page.</summary>
    /// <param name="run">The run.</param>
    /// <param name="isOver">Whether the command is to end at once, as after Ctrl+C.</param>
    /// <param name="interruption">Ends the serving.</param>
    public static async Task LingerAsync(EmbeddedRun run, bool isOver, CancellationToken interruption)
    {
        if (run.Page is not { } page)
        {
            return;
        }

        if (!isOver && !interruption.IsCancellationRequested)
        {
            run.Finish();
            Terminal.Note($"The page stays at {page.AbsoluteUri} until Ctrl+C.");
            await Task.Delay(Timeout.Infinite, interruption).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (run.GuestFolder is { } folder)
        {
            Terminal.Note($"The other studies stay in {folder}. The same command serves them again.");
        }
    }

    /// <summary>The port to serve on, or 0 for any; null without <c>--open</c>.</summary>
    /// <exception cref="StudyException">The port is no port, or has no use.</exception>
    public int? Port(ParseResult parsed) => (parsed.GetValue(open), parsed.GetValue(port)) switch
    {
        (false, null) => null,
        (false, _) => throw new StudyException(port.Name, "It needs --open, since a plain run opens no port."),
        (_, < 0 or > IPEndPoint.MaxPort) => throw new StudyException(port.Name, "Expected a port from 0 to 65535."),
        (_, var given) => (int)(given ?? 0),
    };

    /// <summary>Where the page and a report link to the study's trace; null for no link.</summary>
    /// <exception cref="StudyException">It is no plain web address.</exception>
    public TraceLink? Link(ParseResult parsed)
    {
        const string Variable = "CHAOSOPT_TRACE_URL";
        (string source, string? text) = parsed.GetValue(trace) is { } given
            ? (trace.Name, given)
            : (Variable, Environment.GetEnvironmentVariable(Variable));
        try
        {
            return string.IsNullOrEmpty(text) ? null : TraceLink.Parse(text);
        }
        catch (StudyException error)
        {
            throw new StudyException(source, error.Cause);
        }
    }
}
