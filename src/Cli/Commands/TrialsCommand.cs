using System.CommandLine;
using System.Text.Json;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Problems;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Embedded;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt trials</c>: prints every evaluation of a study, as CSV or JSON.</summary>
internal sealed class TrialsCommand()
    : ReadCommand("trials", "Print every evaluation of a study so far, as CSV that 'known' reads.", waits: false)
{
    protected override async Task<int> ReadAsync(
        ChaosOptClient client, string id, ParseResult parsed, CancellationToken interruption)
    {
        StudyState state = await StatusOfStudyAsync(client, id, interruption);
        return await PrintAsync(client.Operations, state.Result, parsed, interruption);
    }

    protected override async Task<int> ReadAsync(StoredRun run, RunReader reader, ParseResult parsed)
    {
        using var interruption = new Interruption();
        try
        {
            StudyState state = await reader.Studies.GetStatusAsync(reader.Id, interruption.Token);
            return await PrintAsync(reader.Studies, state.Result, parsed, interruption.Token);
        }
        catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
    }

    private async Task<int> PrintAsync(
        StudyOperations studies, StudyResult result, ParseResult parsed, CancellationToken interruption)
    {
        Problem problem = StudyPlan.ProblemOf(await studies.GetStudyAsync(result.Id, interruption));
        (long count, bool hasBest) = (0, false);
        IAsyncEnumerable<TrialRecord> trials = studies.Trials.ReadAsync(result.Id, interruption).Select(trial =>
        {
            (count, hasBest) = (trial.Number, hasBest || trial.Value == result.Best?.Value);
            return trial;
        });
        await using Stream output = Console.OpenStandardOutput();
        if (parsed.GetValue(Json))
        {
            await JsonSerializer.SerializeAsync(output, trials, StudyResult.JsonOptions, interruption);
            output.Write("\n"u8);
        }
        else
        {
            await TrialCsv.WriteTableAsync(output, problem, trials, interruption);
        }

        if (problem.Objective is WorkerObjective && count == 0 && result.Evaluations > 0)
        {
            Terminal.Note("This study ended under version 0.1.0, which kept no trials.");
        }
        else if (problem.Objective is not WorkerObjective && !hasBest
            && result is { Best: not null, Known: null or { HoldsBest: false } })
        {
            Terminal.Note(
                "These trials were computed again, and the study's best is not among them: another version ran it, "
                + "or it was stopped in the middle of a round.");
        }

        return ExitCode.Success;
    }
}
