using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client;

namespace ChaosOpt.Cli.Commands;

/// <summary>The commands that take the id of a study or an experiment on a cluster.</summary>
internal sealed class StudyCommand : ClientCommand
{
    private readonly Argument<string> id = StudyId();

    private StudyCommand(string name, string description, bool waits, Func<Call, Task<int>> work)
        : base(name, description)
    {
        Add(id);
        SetAction((parsed, _) => UseClientAsync(parsed, waits, (client, interruption) =>
            ServeAsync(work, new Call(client, parsed.GetRequiredValue(id), parsed.GetValue(Json), interruption))));
    }

    public static StudyCommand Status() => new("status", "Show a study's current status.", waits: false, async call =>
    {
        StateText.Print(await call.Client.GetStatusAsync(call.Id, call.Interruption), call.Json);
        return ExitCode.Success;
    });

    public static StudyCommand Watch() =>
        new("watch", "Show a study's progress until it ends, and print its result.", waits: true, async call =>
        {
            StudyState state = await call.Client.GetStatusAsync(call.Id, call.Interruption);
            return await FollowAsync(call.Client, state, call.Json, progress: true, call.Interruption);
        });

    public static StudyCommand Pause() => new("pause", "Stop a study for now.", waits: false, async call =>
        Confirm(await call.Client.PauseAsync(call.Id, call.Interruption), call.Json, "paused"));

    public static StudyCommand Resume() => new("resume", "Resume a paused study.", waits: false, async call =>
        Confirm(await call.Client.ResumeAsync(call.Id, call.Interruption), call.Json, "resumed"));

    public static StudyCommand Cancel() =>
        new("cancel", "End a study permanently, and keep its best so far.", waits: false, async call =>
            Confirm(await call.Client.CancelAsync(call.Id, call.Interruption), call.Json, needsLife: null));

    public static StudyCommand Delete() =>
        new("delete", "End a study, and remove all its stored data.", waits: false, async call =>
        {
            await call.Client.DeleteAsync(call.Id, call.Interruption);
            return ConfirmDeletion(call);
        });

    private static int ConfirmDeletion(Call call)
    {
        if (call.Json)
        {
            Terminal.PrintJson(new { call.Id, Deleted = true });
        }
        else
        {
            Terminal.Print($"{call.Id}: deleted");
        }

        return ExitCode.Success;
    }

    /// <param name="state">The state after the command.</param>
    /// <param name="json">Whether to print it as JSON.</param>
    /// <param name="needsLife">What cannot be done to a study that has ended; null where that is no fault.</param>
    private static int Confirm(StudyState state, bool json, string? needsLife)
    {
        Terminal.Out.WriteLine(json ? state.ToJson() : $"{state.Id}: {StateText.Word(state)}");
        if (needsLife is null || !state.HasEnded)
        {
            return ExitCode.Success;
        }

        Terminal.Error($"The study has ended, so it cannot be {needsLife}.");
        return ExitCode.Failure;
    }

    /// <summary>Does the work for a study or, where the id is an experiment's, what it means for that.</summary>
    private async Task<int> ServeAsync(Func<Call, Task<int>> work, Call call)
    {
        try
        {
            return await work(call);
        }
        catch (StudyNotFoundException)
        {
            if (await call.Client.Experiments.FindAsync(call.Id, call.Interruption) is not { } state)
            {
                throw;
            }

            return await ServeAsync(call.Client.Experiments, state, call);
        }
    }

    private async Task<int> ServeAsync(ExperimentClient experiments, ExperimentState state, Call call)
    {
        switch (Name)
        {
            case "watch":
                return await new ExperimentFollower(experiments, result => ReportArguments.Print(result, call.Json))
                    .FollowAsync(state, progress: true, call.Interruption);
            case "delete":
                await experiments.DeleteAsync(call.Id, call.Interruption);
                return ConfirmDeletion(call);
        }

        state = Name switch
        {
            "pause" => await experiments.PauseAsync(call.Id, call.Interruption),
            "resume" => await experiments.ResumeAsync(call.Id, call.Interruption),
            "cancel" => await experiments.CancelAsync(call.Id, call.Interruption),
            _ => state,
        };
        ExperimentText.Print(state, call.Json);
        if (Name is not ("pause" or "resume") || !state.HasEnded)
        {
            return ExitCode.Success;
        }

        string advice = state.Status == StudyStatus.Cancelled ? " Submit its file again to finish it." : "";
        Terminal.Error($"The experiment has ended, so it cannot be {Name}d.{advice}");
        return ExitCode.Failure;
    }

    private sealed record Call(ChaosOptClient Client, string Id, bool Json, CancellationToken Interruption);
}
