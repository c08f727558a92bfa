using ChaosOpt.Cli.Output;

namespace ChaosOpt.Cli.Progress;

/// <summary>How far a run has come, in the words that both displays use.</summary>
internal sealed record Standing(StudyResult State, TimeSpan? TimeLimit) : IStanding
{
    private const int Digits = 9;

    /// <summary>The share that is done of the stop rule that will be met first; a target cannot be foreseen.</summary>
    public double Share => Math.Min(
        1,
        Math.Max((double)State.Evaluations / State.Budget ?? 0, State.ElapsedSeconds / TimeLimit?.TotalSeconds ?? 0));

    public string Caption => $"{IStanding.Percent(Share),4}  {Best}  {TimeLeft}{Mishaps}";

    public string Line =>
        $"{IStanding.Percent(Share)}, {Figures.Count(State.Evaluations, "evaluation")}{Mishaps}, {Best}, {TimeLeft}";

    private string Best => State.Best is { } best
        ? $"best {Figures.Number(best.Value, Digits)}{(best.Feasible ? "" : " (infeasible)")}"
        : "no valid value yet";

    private string Mishaps => Figures.Mishaps(State.FailedEvaluations, State.LostTrials);

    private string TimeLeft =>
        State.Status == StudyStatus.Paused ? "paused" : IStanding.TimeLeft(Share, State.ElapsedSeconds);
}
