using ChaosOpt.Problems;

namespace ChaosOpt.Client.Programs;

/// <summary>The surroundings of a <see cref="ProgramRunner"/>.</summary>
internal sealed record ProgramSettings
{
    public const string UsualStore = ".chaosopt";

    /// <summary>The study's, which judges the answers. With it, bad input is refused before the first call.</summary>
    public Problem? Problem { get; init; }

    /// <summary>The study's name, after which the folder of its calls is named.</summary>
    public string Name { get; init; } = "";

    /// <summary>Where the calls' folders go. By default it is <see cref="UsualStore"/> beside the study.</summary>
    public string? Store { get; init; }

    /// <summary>How many calls run at once.</summary>
    public int Parallel { get; init; } = 1;

    /// <summary>Hears warnings, and where the kept folders are.</summary>
    public Action<string> Note { get; init; } = _ => { };
}
