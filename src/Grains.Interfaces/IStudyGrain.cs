namespace ChaosOpt.Grains.Interfaces;

/// <summary>
/// A study's coordinator. Every call answers at once and may be repeated. Each gives the study's state after it, or
/// null where there is no such study.
/// </summary>
[Alias("study")]
internal interface IStudyGrain : IGrainWithStringKey
{
    /// <summary>Stores the study and starts it, unless this id has a study already.</summary>
    /// <param name="definition">The study as canonical JSON, with its seed.</param>
    [Alias("submit")]
    Task<StudyReply> SubmitAsync(string definition);

    /// <summary>Waits until the study has stopped running, or that long at most.</summary>
    [Alias("wait")]
    Task<StudyReply> WaitAsync(TimeSpan longest);

    [Alias("pause")]
    Task<StudyReply> PauseAsync();

    [Alias("resume")]
    Task<StudyReply> ResumeAsync();

    [Alias("cancel")]
    Task<StudyReply> CancelAsync();

    /// <summary>Stops the study and removes all that is stored of it. The reply holds its last state.</summary>
    [Alias("delete")]
    Task<StudyReply> DeleteAsync();

    /// <summary>The definition, for the silos that hold the study's islands.</summary>
    [Alias("definition")]
    Task<string?> GetDefinitionAsync();
}

/// <summary>A coordinator's answer.</summary>
/// <param name="Result">The study's state; null where there is no such study, or it was refused.</param>
/// <param name="Refusal">Why a submission was refused.</param>
/// <param name="Stalled">Whether faults have stopped it for now. What is stored is whole, and can be resumed.</param>
[GenerateSerializer, Immutable, Alias("study-reply")]
internal sealed record StudyReply(StudyResult? Result, Refusal? Refusal = null, bool Stalled = false);

/// <summary>A <see cref="StudyException"/> on its way to a client.</summary>
[GenerateSerializer, Immutable, Alias("refusal")]
internal sealed record Refusal(string? Key, string Cause)
{
    public StudyException ToException() => new(Key, Cause);
}
