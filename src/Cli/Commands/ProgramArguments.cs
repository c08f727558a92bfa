using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client.Operations;
using ChaosOpt.Client.Programs;
using ChaosOpt.Client.Workers;
using ChaosOpt.Problems;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;

namespace ChaosOpt.Cli.Commands;

/// <summary>The option <c>--parallel</c>, and the worker that a command starts with it.</summary>
internal sealed class ProgramArguments
{
    private readonly Option<int?> parallel =
        Flags.Count("--parallel", "How many calls of the program run at once. Default: 1");

    public ProgramArguments(Command command) => command.Add(parallel);

    /// <summary>The folder in which a study file's own program runs.</summary>
    public static string FolderOf(string studyFile) => Path.GetDirectoryName(Path.GetFullPath(studyFile))!;

    /// <summary>Starts the job, if there is one, for a study on a cluster or in a run's own folder.</summary>
    public static ProgramWorker? Start(
        ProgramRunner? job, StudyOperations studies, string id, string? runFolder, CancellationToken interruption)
    {
        return job is null ? null : new(studies, id, job, OpenOutbox(), NoteFailure, interruption);

        Outbox OpenOutbox() => runFolder is null
            ? new Outbox(Path.Combine(ProgramSettings.UsualStore, "undelivered", id), Terminal.Notes)
            : new Outbox(runFolder, Terminal.Notes).WithReserve();
    }

    public static void NoteFailure(string cause) => Terminal.Notes($"An evaluation failed. {cause}");

    /// <summary>The settings of a program that runs for a study, with its calls' folders in the usual store.</summary>
    public static ProgramSettings SettingsFor(Study study, Problem problem) =>
        new() { Name = study.Name, Problem = problem, Store = ProgramSettings.UsualStore, Note = Terminal.Note };

    /// <summary>The job for a study file's own program, if it has one.</summary>
    public ProgramRunner? JobFor(StudyPlan plan, string folder, ParseResult parsed, string? store = null) => JobFor(
        plan.Given.Objective,
        folder,
        SettingsFor(plan.Given, plan.Problem) with { Store = store ?? ProgramSettings.UsualStore },
        parsed);

    /// <summary>The job for an objective that the user has typed or written; null unless it is a command.</summary>
    public ProgramRunner? JobFor(Objective objective, string folder, ProgramSettings settings, ParseResult parsed)
    {
        int? count = parsed.GetValue(parallel);
        if (count > WorkLoop.MostParallel)
        {
            throw new StudyException(
                parallel.Name, FormattableString.Invariant($"At most {WorkLoop.MostParallel:N0} calls run at once."));
        }

        if (objective is CommandObjective command)
        {
            return new ProgramRunner(command, folder, settings with { Parallel = count ?? 1 });
        }

        NoteIfGiven(parsed, "the objective is not a command");
        return null;
    }

    /// <summary>Says that the option has no effect, and why, where it is given.</summary>
    public void NoteIfGiven(ParseResult parsed, string reason)
    {
        if (parsed.GetValue(parallel) is not null)
        {
            Terminal.Note($"--parallel has no effect, since {reason}.");
        }
    }
}
