namespace ChaosOpt.Experiments;

/// <summary>The sizes past which an experiment is refused. The docs list them.</summary>
internal static class ExperimentLimits
{
    public const int Runs = 250_000;

    public const int Algorithms = 100;

    /// <summary>Problems, each dimension of one counted.</summary>
    public const int Problems = 2000;
}
