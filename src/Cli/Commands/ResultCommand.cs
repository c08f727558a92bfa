using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client;
using ChaosOpt.Silo.Embedded;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt result</c>: prints a study's result again, and writes its report.</summary>
internal sealed class ResultCommand : ReadCommand
{
    private const string ForExperiments = "It goes with the id of an experiment.";

    private readonly ReportOption report;
    private readonly ReportArguments comparison;

    public ResultCommand()
        : base("result", "Print the result of a file's latest run, or of a cluster's study once it stops.", waits: true)
    {
        report = new ReportOption(this);
        comparison = new ReportArguments(this, Json, report);
    }

    protected override void Check(ParseResult parsed) => comparison.Check(parsed, []);

    protected override async Task<int> ReadAsync(
        ChaosOptClient client, string id, ParseResult parsed, CancellationToken interruption)
    {
        bool json = parsed.GetValue(Json);
        StudyState state;
        try
        {
            state = await client.GetStatusAsync(id, interruption);
        }
        catch (StudyNotFoundException)
        {
            if (await client.Experiments.FindAsync(id, interruption) is not { } experiment)
            {
                throw;
            }

            return await ReadAsync(client.Experiments, experiment, parsed, interruption);
        }

        Refuse(parsed, comparison.OfExperiments, ForExperiments);
        int code = ExitCode.Of(state.Result);
        if (state.Result.Status == StudyStatus.Running)
        {
            Terminal.Note("Waiting for the study to end. 'chaosopt status' shows the best so far.");
            code = await FollowAsync(client, state, json, progress: false, interruption);
        }
        else
        {
            ResultText.Print(state.Result, json);
        }

        await report.WriteAsync(parsed, client.Operations, id);
        return code;
    }

    protected override async Task<int> ReadAsync(StoredRun run, RunReader reader, ParseResult parsed)
    {
        Refuse(parsed, comparison.OfExperiments, ForExperiments);
        StudyResult result = await reader.ReadResultAsync();
        if (result.Status == StudyStatus.Running && !run.IsRunning)
        {
            result = result with { Status = StudyStatus.Paused, StopReason = StopReason.Interrupted };
        }

        ResultText.Print(result, parsed.GetValue(Json));
        await report.WriteAsync(parsed, reader.Studies, reader.Id, shown: result);
        return result.Status == StudyStatus.Running ? ExitCode.Success : ExitCode.Of(result);
    }

    private Task<int> ReadAsync(
        ExperimentClient experiments, ExperimentState state, ParseResult parsed, CancellationToken interruption)
    {
        var follower = new ExperimentFollower(experiments, result => comparison.Show(parsed, result));
        if (state.Status != StudyStatus.Running)
        {
            return follower.ReportAsync(state, interruption);
        }

        Terminal.Note("Waiting for the experiment to end. 'chaosopt watch' shows its progress.");
        return follower.FollowAsync(state, progress: false, interruption);
    }
}
