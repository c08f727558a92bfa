using System.Text.Json;
using ChaosOpt.Cli.Progress;
using ChaosOpt.Client;
using static System.FormattableString;

namespace ChaosOpt.Cli.Output;

/// <summary>Prints how experiments on a cluster stand.</summary>
internal static class ExperimentText
{
    public static void Print(ExperimentState state, bool json)
    {
        if (json)
        {
            Terminal.Out.WriteLine(state.ToJson());
            return;
        }

        string?[][] rows =
        [
            ["done", new ExperimentStanding(state).Runs],
            ["time", Figures.Time(state.ElapsedSeconds)],
            ["silos", string.Join(", ", state.Silos.Select(silo => Invariant($"{silo.Value:N0} on {silo.Key}")))],
            ["message", state.Message?.ReplaceLineEndings(" ")],
        ];
        Terminal.Print($"{state.Id}: {Word(state)}");
        Columns.Print(rows.Where(row => row[1] is [_, ..]).Select(row => new[] { row[0]!, row[1]! }), indent: 2);
    }

    public static void Print(IReadOnlyList<ExperimentState> states, bool json)
    {
        if (json)
        {
            Terminal.Out.WriteLine(JsonSerializer.Serialize(states, StudyResult.JsonOptions));
        }
        else if (states is [])
        {
            Terminal.Note("There are no such experiments.");
        }
        else
        {
            Columns.Print([["id", "status", "done", "time"], .. states.Select(Row)]);
        }
    }

    private static string[] Row(ExperimentState state) =>
        [state.Id, Word(state), new ExperimentStanding(state).Runs, Figures.Time(state.ElapsedSeconds)];

    public static string Word(ExperimentState state) => state.Status.ToString().ToLowerInvariant();
}
