using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client.Operations;
using ChaosOpt.Client.Programs;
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

    /// <summary>Starts the job, if there is one.</summary>
    public static ProgramWorker? Start(
        ProgramJob? job, StudyOperations studies, string id, CancellationToken interruption) => job is null
        ? null
        : new(studies, id, job, cause => Terminal.Notes($"An evaluation failed. {cause}"), interruption);

    /// <summary>The job for an objective that the user has typed or written; null unless it is a command.</summary>
    public ProgramJob? JobFor(Objective objective, string folder, ParseResult parsed)
    {
        int? count = parsed.GetValue(parallel);
        if (count > WorkLoop.MostParallel)
        {
            throw new StudyException(
                parallel.Name, FormattableString.Invariant($"At most {WorkLoop.MostParallel:N0} calls run at once."));
        }

        if (objective is CommandObjective command)
        {
            return new ProgramJob(command, folder, count ?? 1);
        }

        if (count is not null)
        {
            Terminal.Note("--parallel has no effect, since the objective is not a command.");
        }

        return null;
    }
}
