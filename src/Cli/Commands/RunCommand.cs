using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Cli.Progress;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt run</c>: runs a study on an embedded silo and prints its result.</summary>
internal sealed class RunCommand : Command
{
    private readonly StudyArguments arguments;
    private readonly Option<int?> threads = Flags.Count("--threads", "Threads that compute. Default: all processors.");
    private readonly Option<string> store = Flags.Path("--store", "DIR", "Where runs are kept. Default: .chaosopt");
    private readonly Option<bool> fresh = new("--fresh") { Description = "Start over instead of resuming." };
    private readonly Option<string> log = Flags.Path("--log", "FILE.csv", "Write every evaluation to this file.");
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<bool> quiet = new("--quiet", "-q") { Description = "Show no progress." };

    public RunCommand()
        : base("run", "Run a study and print its result. The same command resumes an interrupted run.")
    {
        arguments = new StudyArguments(this);
        Array.ForEach<Option>([threads, store, fresh, log, json, quiet], Add);

        // The study is checked first and apart, so that a bad one is answered before any of Orleans is loaded.
        SetAction((parsed, _) => RunAsync(arguments.Load(parsed, outputs: log), parsed));
    }

    private static void Announce(EmbeddedRun run)
    {
        if (run.ResumedFrom is { } earlier)
        {
            string done = Figures.Count(earlier.Evaluations, "evaluation");
            Terminal.Note($"Resuming the interrupted run after {done}. --fresh would start over.");
        }
        else if (run.Namesakes is [var other, ..])
        {
            Terminal.Note($"Starting anew: the study or its overrides differ from the unfinished run in {other}.");
        }
    }

    private async Task<int> RunAsync(Study study, ParseResult parsed)
    {
        using var interruption = new Interruption();
        try
        {
            await using EmbeddedRun run = await EmbeddedRun.StartAsync(study, Settings(parsed));
            Announce(run);
            StudyResult result = await (parsed.GetValue(quiet)
                ? run.WaitAsync(null, interruption.Token)
                : ProgressDisplay.ShowAsync(study.Stop.Time, show => run.WaitAsync(show, interruption.Token)));
            ResultText.Print(result, parsed.GetValue(json));

            // Disposal marks the run as finished, so the result must have left the process by then.
            Terminal.Out.Flush();
            if (result.StopReason == StopReason.Interrupted)
            {
                Terminal.Note("The same command goes on from here.");
            }

            return ExitCode.Of(result);
        }
        catch (StoreException error)
        {
            Terminal.Error(error.Message);
            return ExitCode.Failure;
        }
    }

    private EmbeddedRunOptions Settings(ParseResult parsed)
    {
        var defaults = new EmbeddedRunOptions();
        return new EmbeddedRunOptions
        {
            Threads = parsed.GetValue(threads) ?? defaults.Threads,
            Store = parsed.GetValue(store) ?? defaults.Store,
            Fresh = parsed.GetValue(fresh),
            Log = parsed.GetValue(log),
        };
    }
}
