namespace ChaosOpt;

/// <summary>A study, or input that belongs to one, cannot be used. The message says where and why.</summary>
public sealed class StudyException : Exception
{
    /// <summary>Creates the error for a cause, and for the key that holds it.</summary>
    /// <param name="key">The study file's key, such as <c>variables.r.min</c>, or null.</param>
    /// <param name="cause">What is wrong and, where that is known, how to fix it.</param>
    /// <param name="location">The file and line, such as <c>vessel.toml:12</c>, or null.</param>
    public StudyException(string? key, string cause, string? location = null)
        : base(string.Join(": ", new[] { location, key, cause }.Where(part => !string.IsNullOrEmpty(part))))
    {
        Key = key;
        Cause = cause;
        Location = location;
    }

    /// <summary>
    /// The key at fault, as a study file spells it: <c>stop.time</c>, or <c>objective.constraints[2]</c> for the
    /// second constraint. Null where no one key is.
    /// </summary>
    public string? Key { get; }

    /// <summary>What is wrong, without the key and the location.</summary>
    public string Cause { get; }

    /// <summary>The file and line, where the study came from a file.</summary>
    public string? Location { get; }

    /// <summary>Whether the study was refused only because another has its id.</summary>
    internal bool IsIdTaken { get; init; }
}
