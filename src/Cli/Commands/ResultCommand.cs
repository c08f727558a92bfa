using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client;
using ChaosOpt.Silo.Embedded;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt result</c>: prints a study's result again, and writes its report.</summary>
internal sealed class ResultCommand : ReadCommand
{
    private readonly ReportOption report;

    public ResultCommand()
        : base("result", "Print the result of a file's latest run, or of a cluster's study once it stops.", waits: true)
    {
        report = new ReportOption(this);
    }

    protected override void Check(ParseResult parsed) => report.Check(parsed);

    protected override async Task<int> ReadAsync(
        ChaosOptClient client, string id, ParseResult parsed, CancellationToken interruption)
    {
        bool json = parsed.GetValue(Json);
        StudyState state = await StatusOfStudyAsync(client, id, interruption);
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
        StudyResult result = await reader.ReadResultAsync();
        if (result.Status == StudyStatus.Running && !run.IsRunning)
        {
            result = result with { Status = StudyStatus.Paused, StopReason = StopReason.Interrupted };
        }

        ResultText.Print(result, parsed.GetValue(Json));
        await report.WriteAsync(parsed, reader.Studies, reader.Id, shown: result);
        return result.Status == StudyStatus.Running ? ExitCode.Success : ExitCode.Of(result);
    }
}
