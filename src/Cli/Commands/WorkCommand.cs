using System.CommandLine;
using System.CommandLine.Parsing;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client;
using ChaosOpt.Client.Programs;
using ChaosOpt.Files;
using ChaosOpt.Problems;
using ChaosOpt.Rounds;
using ChaosOpt.Space;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt work</c>: evaluates a study's trials with a program, and prints the study's result.</summary>
internal sealed class WorkCommand : ClientCommand
{
    private readonly Argument<string> id = StudyId();
    private readonly Argument<string[]> words = new("PROGRAM")
    {
        Description = "After '--', the program and its arguments. It runs in the current folder.",
    };

    private readonly Option<string> file = Flags.Path(
        "--study", "FILE", "Run the program as this study file says, with its templates, files and outputs.");

    private readonly ProgramArguments program;
    private readonly Option<TimeSpan?> timeout =
        Flags.Duration("--timeout", "How long one call may take. Default: the study's time-out, if it has one.");

    private readonly Option<bool?> persistent =
        new("--persistent") { Description = "Keep the program running, to answer each line with a line." };

    private readonly Option<bool> quiet = new("--quiet", "-q") { Description = "Show no progress." };

    public WorkCommand()
        : base("work", "Evaluate a study's trials with a program on this machine.", "--cluster-timeout")
    {
        Add(id);
        Add(words);
        program = new ProgramArguments(this);
        Array.ForEach<Option>([file, timeout, persistent, quiet], Add);
        SetAction((parsed, _) =>
        {
            // Without the mark, the program's options would be taken for ours, and a stray word for the program.
            string[] command = parsed.GetValue(words) ?? [];
            int marked = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count();
            return (command.Length == 0 && parsed.GetValue(file) is null) || command.Length != marked
                ? throw new StudyException(
                    null,
                    "Name the program after '--', as in 'chaosopt work ID -- python3 sim.py'. Or name a study file "
                    + "that has it, with --study.")
                : UseClientAsync(parsed, true, (client, stop) => WorkAsync(client, command, parsed, stop));
        });
    }

    /// <summary>A program that was typed. The study's own command is only ever compared.</summary>
    private static CommandObjective Typed(string[] command, Study study)
    {
        var own = study.Objective as CommandObjective;
        bool isSame = own is not null && own.Command.SequenceEqual(command);
        if (own is { HasFilesLeftOut: true })
        {
            const string Cause = "The study's program needs templates, files or [objective.read], which a cluster does "
                + "not hold. Name your copy of the study file with --study.";
            Terminal.Note(isSame ? throw new StudyException(null, Cause) : $"warning: {Cause}");
        }

        // Another program need not be able to persist.
        return new(command)
        {
            Timeout = own?.Timeout,
            Retries = own?.Retries ?? 0,
            Persistent = isSame && own!.Persistent,
        };
    }

    /// <summary>The program of a local study file, or one that was typed in its place.</summary>
    private static CommandObjective FromFile(string path, string[] command, Study study)
    {
        (Study local, Document document) = StudyFile.Open(path);
        PointLayout layout = document.Locating(() => StudyPlan.ProblemOf(local)).Layout;
        if (local.Objective is not CommandObjective objective)
        {
            throw document.Locate(new StudyException("objective", "It has no command for a worker to run."));
        }

        if (!layout.Columns().ToHashSet().SetEquals(PointLayout.Of(study.Variables).Columns()))
        {
            throw document.Locate(new StudyException("variables", "The cluster's study has other variables."));
        }

        return command is [] ? objective : objective with { Command = command };
    }

    private async Task<int> WorkAsync(
        ChaosOptClient client, string[] command, ParseResult parsed, CancellationToken interruption)
    {
        StudyState state = await client.GetStatusAsync(parsed.GetRequiredValue(id), interruption);
        Study study = await client.Operations.GetStudyAsync(state.Id, interruption);
        if (study.Objective is not WorkerObjective)
        {
            throw new StudyException(null, $"{state.Id} takes no workers: the silos compute its objective.");
        }

        string? path = parsed.GetValue(file);
        CommandObjective objective = path is null ? Typed(command, study) : FromFile(path, command, study);
        objective = objective with
        {
            Timeout = parsed.GetValue(timeout) ?? objective.Timeout,
            Persistent = parsed.GetValue(persistent) ?? objective.Persistent,
            Outputs = ((WorkerObjective)study.Objective).Outputs,
        };
        try
        {
            _ = new CommandTemplate(objective, PointLayout.Of(study.Variables));
        }
        catch (StudyException error)
        {
            throw new StudyException(error.Key == "objective.timeout" ? timeout.Name : null, error.Cause);
        }

        if (state.HasEnded)
        {
            Terminal.Note($"{state.Id} is {StateText.Word(state)}, and has no trials left.");
        }

        ProgramSettings settings = ProgramArguments.SettingsFor(study, StudyPlan.ProblemOf(study));
        ProgramRunner? job =
            program.JobFor(objective, path is null ? "." : ProgramArguments.FolderOf(path), settings, parsed);
        return await WorkAndFollowAsync(client, state, job, parsed, !parsed.GetValue(quiet), interruption);
    }
}
