using System.Text;
using ChaosOpt.Files;
using ChaosOpt.Fits;
using ChaosOpt.Text;

namespace ChaosOpt.Grains.Interfaces;

/// <summary>The text in which a study is submitted and stored. It holds a fit's data, and names no file.</summary>
internal static class StudyText
{
    private const string NoTolerance = "\"tolerance\":null";

    /// <exception cref="StudyException">The study has no text, or one too large to be read again.</exception>
    public static string Of(Study study, FitRows? rows = null)
    {
        string text = StudyFile.ToJson(study, rows);
        CheckSize(study, text);
        return text;
    }

    /// <summary>Passes on the UTF-8 of <see cref="Of"/>'s text in pieces.</summary>
    /// <inheritdoc cref="Of" path="/exception"/>
    public static void Write(Study study, FitRows? rows, Action<ReadOnlySpan<byte>> take)
    {
        (long characters, long bytes) = (0, 0);
        var pieces = new PieceWriter(piece =>
        {
            CheckSize(study, characters += Encoding.UTF8.GetCharCount(piece), bytes += piece.Length);
            take(piece);
        });
        StudyFile.Write(pieces, study, rows);
    }

    /// <exception cref="StudyException">The text is not a study, or is too large.</exception>
    public static Study Read(string text)
    {
        // Only JSON is quick to read at the larger size, and only packed data need it.
        bool mayHoldData = text.StartsWith('{');
        var document = Document.Parse(text, null, mayHoldData ? FileLimits.SizeWithData : FileLimits.Size);
        Study study = StudyFile.Read(document, null);
        CheckSize(study, text);
        return study;
    }

    /// <summary>A study's text as version 0.1.0 wrote it, which stated every tolerance.</summary>
    public static string WithToleranceStated(string text) =>
        text.Replace(NoTolerance, "\"tolerance\":1E-06", StringComparison.Ordinal);

    public static bool HasScaledTolerance(string text) => text.Contains(NoTolerance, StringComparison.Ordinal);

    private static void CheckSize(Study study, string text) =>
        CheckSize(study, text.Length, Encoding.UTF8.GetByteCount(text));

    private static void CheckSize(Study study, long characters, long bytes)
    {
        if (study.Objective is not FitObjective && characters > FileLimits.Size)
        {
            throw new StudyException(
                null, $"As JSON the study is larger than the limit of {FileLimits.Size >> 20} MiB.");
        }

        if (bytes > FileLimits.SizeWithData)
        {
            throw new StudyException(
                "objective.data",
                $"With its packed data the study is larger than the limit of {FileLimits.SizeWithData >> 20} MiB. "
                + "Fit fewer rows or columns, or run it in process with Optimizer.Run.");
        }
    }
}
