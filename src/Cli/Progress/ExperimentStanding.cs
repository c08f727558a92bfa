using ChaosOpt.Client;

namespace ChaosOpt.Cli.Progress;

/// <summary>How far an experiment has come.</summary>
internal sealed record ExperimentStanding(ExperimentState State) : IStanding
{
    public double Share => (double)State.Done / State.Runs;

    public string Runs => FormattableString.Invariant($"{State.Done:N0} of {State.Runs:N0} runs");

    public string Caption => $"{IStanding.Percent(Share),4}  {Runs}  {Outlook}";

    public string Line => $"{IStanding.Percent(Share)}, {Runs}, {Outlook}";

    private string Outlook => State.Status == StudyStatus.Paused ? "paused"
        : State.Message is { } fault ? $"held up: {fault}"
        : IStanding.TimeLeft(Share, State.ElapsedSeconds);
}
