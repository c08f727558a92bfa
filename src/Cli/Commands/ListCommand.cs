using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt list</c>: prints a cluster's studies.</summary>
internal sealed class ListCommand : ClientCommand
{
    private readonly Option<StudyStatus?> status = Flags.Word<StudyStatus>(
        "--status", "Only the studies that are running, paused, completed, cancelled or failed.");

    private readonly Option<int?> limit = Flags.Count("--limit", "Only the newest N.");
    private readonly Option<bool> experiments = new("--experiments") { Description = "List experiments instead." };

    public ListCommand()
        : base("list", "List a cluster's studies, the newest first.")
    {
        Array.ForEach<Option>([status, limit, experiments], Add);
        SetAction((parsed, _) => UseClientAsync(parsed, waits: false, async (client, interruption) =>
        {
            if (parsed.GetValue(experiments))
            {
                List<ExperimentState> states = await client.Experiments.ListAsync(parsed.GetValue(status), interruption)
                    .Take(parsed.GetValue(limit) ?? int.MaxValue)
                    .ToListAsync(interruption);
                ExperimentText.Print(states, parsed.GetValue(Json));
                return ExitCode.Success;
            }

            List<StudySummary> studies = await client.ListAsync(parsed.GetValue(status), interruption)
                .Take(parsed.GetValue(limit) ?? int.MaxValue)
                .ToListAsync(interruption);
            StateText.Print(studies, parsed.GetValue(Json));
            return ExitCode.Success;
        }));
    }
}
