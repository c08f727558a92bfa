namespace ChaosOpt.Cli;

/// <summary>What the process tells a script.</summary>
internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>The run failed, or found no valid or feasible point.</summary>
    public const int Failure = 1;

    public const int BadInput = 2;

    public const int Interrupted = 130;

    public static int Of(StudyResult result) => result switch
    {
        { StopReason: StopReason.Interrupted } => Interrupted,
        { Status: not StudyStatus.Failed, Best.Feasible: true } => Success,
        _ => Failure,
    };
}
