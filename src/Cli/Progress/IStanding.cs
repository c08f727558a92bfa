using ChaosOpt.Cli.Output;

namespace ChaosOpt.Cli.Progress;

/// <summary>How far a study or an experiment has come, as the two displays show it.</summary>
internal interface IStanding
{
    /// <summary>The share that is done, from 0 to 1.</summary>
    double Share { get; }

    /// <summary>The words beside a bar.</summary>
    string Caption { get; }

    /// <summary>The words for a pipe.</summary>
    string Line { get; }

    static string Percent(double share) => FormattableString.Invariant($"{Math.Floor(100 * share)}%");

    static string TimeLeft(double share, double elapsedSeconds) => share > 0
        ? $"{Figures.Time(Math.Ceiling(elapsedSeconds * (1 - share) / share))} left"
        : "time left unknown";
}
