using System.CommandLine;
using ChaosOpt.Cli.Commands;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client.Programs;
using ChaosOpt.Client.Telemetry;

namespace ChaosOpt.Cli;

/// <summary>Lists the commands, runs the one that was named, and turns its errors into a message and a code.</summary>
internal static class Program
{
    public static RootCommand Commands() => new("Finds the global optimum of a study, without derivatives.")
    {
        new RunCommand(),
        new SubmitCommand(),
        new WorkCommand(),
        StudyCommand.Status(),
        StudyCommand.Watch(),
        new ResultCommand(),
        new TrialsCommand(),
        StudyCommand.Pause(),
        StudyCommand.Resume(),
        StudyCommand.Cancel(),
        StudyCommand.Delete(),
        new ListCommand(),
        new CompareCommand(),
        new EvalCommand(),
        new InitCommand(),
        new SiloCommand(),
        new AlgorithmsCommand(),
        new BenchmarksCommand(),
        new MapsCommand(),
        new ReproduceCommand(),
    };

    private static async Task<int> Main(string[] args)
    {
        try
        {
            int code = await InvokeAsync(Commands(), args is [] or ["help", ..] ? [.. args.Skip(1), "--help"] : args);
            Terminal.Out.Flush();
            return code;
        }
        catch (StudyException error)
        {
            Terminal.Error(error.Message);
            return ExitCode.BadInput;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ProgramException)
        {
            Terminal.Error(error.Message);
            return ExitCode.Failure;
        }
        catch (Exception error)
        {
            // Not the user's doing, so this is the one place that shows a stack trace.
            Terminal.Error($"Internal error in ChaosOpt. {error}");
            return ExitCode.Failure;
        }
    }

    private static async Task<int> InvokeAsync(RootCommand root, string[] args)
    {
        // An argument that starts with '@' is a name like any other, not a file of more arguments.
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (Usage.MistakeIn(parsed, args) is { } mistake)
        {
            Terminal.Error(mistake);
            return ExitCode.BadInput;
        }

        // Loggers write there, and must not collide with a progress bar either.
        Console.SetError(Terminal.Err);
        TelemetryExport.Warn = message => Terminal.Note($"warning: {message}");
        return await parsed.InvokeAsync(new InvocationConfiguration
        {
            Output = Terminal.Out,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
    }
}
