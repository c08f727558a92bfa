using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Cli.Commands;

/// <summary>The options with which <c>run</c> goes on from an earlier run's trials, and its notes on those.</summary>
internal sealed class ContinueArguments
{
    private readonly Option<bool> latest = new("--continue")
    {
        Description = "Go on from the trials of this file's latest run. They count towards the budget.",
    };

    private readonly Option<string> from =
        Flags.Path("--continue-from", "DIR", "Go on from the trials of the run in this folder of the store.");

    public ContinueArguments(Command command) => Array.ForEach<Option>([latest, from], command.Add);

    /// <summary>Tells how a run that has just started stands to the earlier ones.</summary>
    /// <param name="run">The new run.</param>
    /// <param name="plan">Its study.</param>
    /// <param name="earlier">The file's latest run before it, if any, and how many trials that had paid for.</param>
    public static void Announce(EmbeddedRun run, StudyPlan plan, (StoredRun Run, long Trials)? earlier)
    {
        if (run.ResumedFrom is { } resumed)
        {
            string done = Figures.Count(resumed.Evaluations, "evaluation");
            Terminal.Note($"Resuming the interrupted run after {done}. --fresh would start over.");
            if (run.KeepsOtherTolerance)
            {
                Terminal.Note(plan.Study.Objective.HasScaledTolerance
                    ? "Its equalities keep the tolerance of 1e-6 with which it began. --fresh scales it to their terms."
                    : "Its equalities keep the scaled tolerance with which it began. --fresh uses the stated one.");
            }
        }
        else if (run.Latest?.InheritedTrials is > 0 and long inherited)
        {
            Terminal.Note($"Continuing from {Figures.Count(inherited, "trial")}." + (inherited >= plan.Budget
                ? " They use up the budget, which is the total. Raise it with --evaluations."
                : ""));
        }
        else if (earlier is ({ } old, > 0 and long trials))
        {
            string folder = old.IsIn(run.Folder) ? run.Displaced! : old.Folder;
            Terminal.Note($"Starting over. The last run paid for {Figures.Count(trials, "trial")}, kept in {folder}.");
            Terminal.Note($"To go on from them instead, press Ctrl+C and add --continue-from {folder}");
            Terminal.Note("--continue alone goes on from the latest run, which is now this one.");
        }
        else if (run.ReplacesOtherTolerance)
        {
            Terminal.Note("Starting over: 'tolerance' differs from that of the unfinished run."
                + (run.Displaced is null ? "" : $" Its trials are kept in {run.Displaced}."));
        }
        else if (run.Namesakes is [var other, ..])
        {
            Terminal.Note($"Starting over: the study or its overrides differ from the unfinished run in {other}.");
        }
    }

    /// <summary>The file's latest run, if workers were paid for it, and how many trials it has kept.</summary>
    public static async Task<(StoredRun Run, long Trials)?> FindPaidAsync(StudyPlan plan, EmbeddedRunOptions options)
    {
        if (!plan.HasWorkers || options.Parent is not null
            || StoredRun.Latest(options.Store, options.Source!, () => plan.Study.Name) is not { } run)
        {
            return null;
        }

        if (run.Result is { } result)
        {
            // Version 0.1.0 kept no trials of a run that had finished.
            return (run, run.Origin is null ? 0 : result.Evaluations);
        }

        if (!options.Fresh && run.IsIn(EmbeddedRun.FolderOf(plan, options.Store)))
        {
            return null;
        }

        try
        {
            await using RunReader reader = await RunReader.OpenAsync(run);
            return (run, (await reader.Studies.Trials.ReadStoredAsync(reader.Id, 0, 0, default))?.Total ?? 0);
        }
        catch (Exception error) when (error is StoreException or ClusterException)
        {
            // A damaged earlier run must not keep a new one from starting.
            return null;
        }
    }

    /// <summary>The run to continue from; null where none is asked for.</summary>
    /// <exception cref="StudyException">There is no such run, or the study cannot continue.</exception>
    public StoredRun? Read(ParseResult parsed, StudyPlan plan, EmbeddedRunOptions options)
    {
        string? folder = parsed.GetValue(from);
        if (folder is null && !parsed.GetValue(latest))
        {
            return null;
        }

        string name = folder is null ? latest.Name : from.Name;
        StoredRun? run = folder is null
            ? StoredRun.Latest(options.Store, options.Source!, () => plan.Study.Name)
            : StoredRun.In(folder);
        string? fault = !plan.HasWorkers
                ? "Only a program's or workers' trials are kept. Run a formula or a fit again with a larger budget."
            : options.Fresh ? "It does not go with --fresh, which starts over."
            : run is null ? folder is null
                ? $"The store {options.Store} holds no run of this study file. Leave the option out for the first run."
                : $"{folder} is not the folder of a run."
            : run.IsRunning ? $"The run in {run.Folder} is still going. Wait for it, or stop it with Ctrl+C."
            : null;
        return fault is null ? run : throw new StudyException(name, fault);
    }
}
