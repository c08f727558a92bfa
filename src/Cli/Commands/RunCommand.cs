using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Cli.Progress;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Client.Programs;
using ChaosOpt.Client.Telemetry;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Server;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt run</c>: runs a study in this process and prints its result.</summary>
internal sealed class RunCommand : Command
{
    /// <summary>How long the worker tries again where the store fails.</summary>
    private static readonly TimeSpan StorePatience = TimeSpan.FromSeconds(5);

    private readonly StudyArguments arguments;
    private readonly ProgramArguments program;
    private readonly StoreArguments local;
    private readonly ContinueArguments earlier;
    private readonly OpenArguments open;
    private readonly ReportOption report;
    private readonly Option<string> log = Flags.Path("--log", "FILE.csv", "Write every evaluation to this file.");
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<bool> quiet = new("--quiet", "-q") { Description = "Show no progress." };

    public RunCommand()
        : base("run", "Run a study and print its result. The same command resumes an interrupted run.")
    {
        arguments = new StudyArguments(this);
        program = new ProgramArguments(this);
        local = new StoreArguments(this);
        earlier = new ContinueArguments(this);
        open = new OpenArguments(this);
        report = new ReportOption(this);
        Array.ForEach<Option>([log, json, quiet], Add);

        // The study is checked first and apart, so that a bad one is answered before a silo is loaded.
        SetAction((parsed, _) =>
        {
            DirectRun.WarmUp();
            StudyPlan plan = arguments.Load(parsed, log, report.Option);
            report.Check(parsed, parsed.GetValue(log));
            return RunAsync(plan, parsed);
        });
    }

    private static StudyOperations StudiesOf(EmbeddedRun run) => new(run.Grains, StorePatience, TimeProvider.System);

    private async Task<int> RunAsync(StudyPlan plan, ParseResult parsed)
    {
        Study study = plan.Given;
        EmbeddedRunOptions settings = local.Read(parsed) with
        {
            Source = arguments.PathOf(parsed),
            Log = parsed.GetValue(log),
            HttpPort = open.Port(parsed),
            TraceLink = open.Link(parsed),
            UsesSilo = ExportSettings.AreGiven(),
        };
        if (study.Objective is ExternalObjective && settings.HttpPort is null)
        {
            throw new StudyException(
                "objective.external",
                "'run' has no workers for it. Add --open for workers over HTTP. Or start 'chaosopt silo', hand it the "
                + "study with 'chaosopt submit' and add workers with 'chaosopt work ID -- PROGRAM'. Or name the "
                + "program, as command = [\"./sim\"].");
        }

        ProgramRunner? job = program.JobFor(plan, arguments.Folder(parsed), parsed, settings.Store);
        using var interruption = new Interruption();
        try
        {
            settings = settings with { Parent = earlier.Read(parsed, plan, settings) };
            (StoredRun, long)? paid = await ContinueArguments.FindPaidAsync(plan, settings);
            await using EmbeddedRun run = await EmbeddedRun.StartAsync(plan, settings);
            ContinueArguments.Announce(run, plan, paid);
            if (job is not null && plan.Algorithm.AdviseOnIdleWorkers(plan.Width!.Value, job.Parallel) is { } advice)
            {
                Terminal.Note(advice);
            }

            OpenArguments.Show(run, study);
            (StudyResult result, bool paused) = await FollowAsync(run, plan, job, parsed, interruption.Token);
            await OpenArguments.LingerAsync(run, isOver: paused, interruption.Token);
            return ExitCode.Of(result);
        }
        catch (Exception error) when (error is StoreException or SiloException)
        {
            Terminal.Error(error.Message);
            return ExitCode.Failure;
        }
    }

    /// <summary>Runs the study's program, if it has one, until there is a result, and prints that.</summary>
    private async Task<(StudyResult Result, bool Paused)> FollowAsync(
        EmbeddedRun run, StudyPlan plan, ProgramRunner? job, ParseResult parsed, CancellationToken interruption)
    {
        await using ProgramWorker? worker =
            job is null ? null : ProgramArguments.Start(job, StudiesOf(run), run.Id, run.Folder, interruption);
        CancellationToken stop = worker?.Stopped ?? interruption;
        StudyResult result = await (parsed.GetValue(quiet)
            ? run.WaitAsync(null, stop)
            : ProgressDisplay.ShowAsync(plan.Study.Stop.Time, show => run.WaitAsync(show, stop)));

        // Where the store has failed, the calls that are under way finish, and their answers are kept.
        await (result.Status == StudyStatus.Failed && worker is not null ? worker.Idle : Task.CompletedTask);
        bool paused = result.StopReason == StopReason.Interrupted;
        if (paused && worker?.Fault is { } fault)
        {
            // The store holds a paused run, so that nothing is lost once the cause is mended.
            Terminal.Error(fault.Message);
            string? message = parsed.GetValue(json) ? fault.Message : null;
            result = result with { Status = StudyStatus.Failed, StopReason = StopReason.Error, Message = message };
        }

        ResultText.Print(result, parsed.GetValue(json));

        // The run is marked as finished next, so the result must have left the process by then.
        Terminal.Out.Flush();
        if (paused)
        {
            Terminal.Note("Run the same command to resume.");
        }

        StudyResult reported = result with { Message = (paused ? worker?.Fault?.Message : null) ?? result.Message };
        try
        {
            await run.KeepOnFailureAsync(
                parsed.GetValue(report.Option) is not { } path ? Task.CompletedTask
                : run.Direct is { } direct ? ReportOption.WriteAsync(path, plan, direct.Snapshot(reported))
                : report.WriteAsync(parsed, StudiesOf(run), run.Id, plan, reported));
        }
        catch (StudyNotFoundException)
        {
            Terminal.Note("The study has been deleted, so there is no report.");
        }

        return (result, paused);
    }
}
