using System.CommandLine;
using System.CommandLine.Parsing;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client;
using ChaosOpt.Problems;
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
        Array.ForEach<Option>([timeout, persistent, quiet], Add);
        SetAction((parsed, _) =>
        {
            // Without the mark, the program's options would be taken for ours, and a stray word for the program.
            string[] command = parsed.GetValue(words) ?? [];
            int marked = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count();
            return command.Length == 0 || command.Length != marked
                ? throw new StudyException(
                    null, "Name the program after '--', as in 'chaosopt work ID -- python3 sim.py'.")
                : UseClientAsync(parsed, true, (client, stop) => WorkAsync(client, command, parsed, stop));
        });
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

        // The study's own command is only ever compared. Another program need not be able to persist.
        var own = study.Objective as CommandObjective;
        var objective = new CommandObjective(command)
        {
            Timeout = parsed.GetValue(timeout) ?? own?.Timeout,
            Persistent = parsed.GetValue(persistent)
                ?? (own is { Persistent: true } && own.Command.SequenceEqual(command)),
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

        return await WorkAndFollowAsync(
            client, state, program.JobFor(objective, ".", parsed), parsed, !parsed.GetValue(quiet), interruption);
    }
}
