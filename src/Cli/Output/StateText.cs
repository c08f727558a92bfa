using System.Text.Json;
using ChaosOpt.Client;
using static System.FormattableString;

namespace ChaosOpt.Cli.Output;

/// <summary>Prints how studies on a cluster stand.</summary>
internal static class StateText
{
    private const int Digits = 9;

    public static string Word(StudyState state) =>
        state.Fault is null ? Word(state.Result.Status, state.Queued) : "waiting";

    /// <summary>Why a study that has not ended makes no progress; null where it should.</summary>
    public static string? Hold(StudyState state) =>
        state.FaultSince is { } since ? $"Waiting since {Moment(since)}. {state.Fault?.ReplaceLineEndings(" ")}"
        : state.Queued ? "Queued until its silo has room."
        : state.Result.Status == StudyStatus.Paused ? $"Paused. 'chaosopt resume {state.Id}' resumes it."
        : null;

    public static void Print(StudyState state, bool json)
    {
        if (json)
        {
            Terminal.Out.WriteLine(state.ToJson());
            return;
        }

        StudyResult result = state.Result;
        string failed = Figures.Mishaps(result.FailedEvaluations, result.LostTrials);
        string limit = state.TimeLimit is { } time ? $" of {Figures.Time(time.TotalSeconds)}" : "";
        string islands = Figures.Count(result.Islands, "island");
        string?[][] rows =
        [
            ["fault", state.Fault is null ? null : Hold(state)],
            ["best", Best(result.Best?.Value, result.Best?.Feasible ?? false)],
            ["evaluations", Spent(result.Evaluations, result.Budget) + failed],
            ["time", Figures.Time(result.ElapsedSeconds) + limit],
            ["search", Invariant($"{result.Algorithm} on {islands}; seed {result.Seed}")],
            ["submitted", Moment(state.Submitted)],
            ["workers", Workers(state)],
            ["note", state.Advice],
            ["lost trials", result.LostTrials > 0 ? Invariant($"{result.LostTrials:N0}") : null],
            ["coordinator", state.Placement?.Coordinator],
            ["islands", Spread(state.Placement?.Islands ?? [])],
            ["belief space", state.Placement?.Beliefs],
            ["version", result.Version],
            .. ResultText.VersionChanges(result).Select(change => new[] { "note", change }),
            ["trace", state.TraceId],
            ["message", result.Message?.ReplaceLineEndings(" ")],
        ];
        Terminal.Print($"{state.Id}: {Word(state)}");
        Columns.Print(rows.Where(row => row[1] is [_, ..]).Select(row => new[] { row[0]!, row[1]! }), indent: 2);
    }

    public static void Print(IReadOnlyList<StudySummary> studies, bool json)
    {
        if (json)
        {
            Terminal.Out.WriteLine(JsonSerializer.Serialize(studies, StudyResult.JsonOptions));
        }
        else if (studies is [])
        {
            Terminal.Note("There are no such studies.");
        }
        else
        {
            Columns.Print([["id", "status", "submitted", "algorithm", "evaluations", "best"], .. studies.Select(Row)]);
        }
    }

    private static string[] Row(StudySummary study) =>
    [
        study.Id,
        Word(study.Status, study.Queued),
        Moment(study.Submitted),
        study.Algorithm,
        Spent(study.Evaluations, study.Budget),
        Best(study.BestValue, study.Feasible),
    ];

    private static string Word(StudyStatus status, bool queued) =>
        queued ? "queued" : status.ToString().ToLowerInvariant();

    private static string Best(double? value, bool feasible) =>
        value is { } best ? Figures.Number(best, Digits) + (feasible ? "" : " (infeasible)") : "none";

    private static string? Workers(StudyState state) => state.Workers is null || state.HasEnded ? null
        : state.Workers.Count == 0 ? $"none. 'chaosopt work {state.Id} -- PROGRAM' adds one."
        : string.Join(", ", state.Workers.Select(worker =>
            Invariant($"{worker.Name} ({worker.Running:N0} running, {worker.Answered:N0} answered)")));

    private static string Spent(long evaluations, long? budget) => budget is null || budget == evaluations
        ? Invariant($"{evaluations:N0}")
        : Invariant($"{evaluations:N0} of {budget:N0}");

    private static string Moment(DateTimeOffset time) => Invariant($"{time.ToLocalTime():yyyy-MM-dd HH:mm:ss}");

    private static string Spread(IEnumerable<string?> silos) => string.Join(
        ", ", silos.OfType<string>().CountBy(silo => silo).Select(each => Invariant($"{each.Value:N0} on {each.Key}")));
}
