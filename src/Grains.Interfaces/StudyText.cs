using ChaosOpt.Files;

namespace ChaosOpt.Grains.Interfaces;

/// <summary>The text in which a study is submitted and stored.</summary>
internal static class StudyText
{
    /// <exception cref="StudyException">The study has no text, or one too large to be read again.</exception>
    public static string Of(Study study) => StudyFile.ToJson(study) is { Length: <= FileLimits.Size } text
        ? text
        : throw new StudyException(null, $"As JSON the study is larger than the limit of {FileLimits.Size >> 20} MiB.");
}
