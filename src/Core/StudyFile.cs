using System.Buffers;
using System.Text.Json;
using ChaosOpt.Files;
using ChaosOpt.Files.Sections;
using ChaosOpt.Files.Writing;
using ChaosOpt.Fits;
using ChaosOpt.Problems;

namespace ChaosOpt;

/// <summary>Reads studies from TOML or JSON, which are told apart by their content.</summary>
/// <remarks>
/// Reading checks the syntax, the keys and their types. Whether bounds, formulas and options make sense is checked
/// when the study is run.
/// </remarks>
public static class StudyFile
{
    /// <summary>Reads a study file. Unless it states a name, the study is named after the file.</summary>
    /// <param name="path">A file in UTF-8, UTF-16 or Windows-1252.</param>
    /// <exception cref="StudyException">The file cannot be read, or is not a study.</exception>
    public static Study Load(string path) => Open(path).Study;

    /// <summary>Reads the text of a study file. It has no folder, so it can name no file.</summary>
    /// <param name="text">TOML or JSON.</param>
    /// <param name="name">What errors call the text, and the study's name unless the text states one.</param>
    /// <exception cref="StudyException">The text is not a study.</exception>
    public static Study Parse(string text, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Read(Document.Parse(text, name), name);
    }

    /// <summary>Reads a study file, and keeps the document that gives later errors their lines.</summary>
    internal static (Study Study, Document Document) Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var document = Document.Load(path);
        return (Read(document, document.Stem), document);
    }

    /// <summary>The study a document holds, named <paramref name="defaultName"/> unless it states a name.</summary>
    internal static Study Read(Document document, string? defaultName) =>
        document.Locating(() => StudySection.Read(document.Root, defaultName, document.Folder));

    /// <summary>
    /// The form in which studies are stored and sent. Equal studies give equal text, whatever the order of their
    /// options and lets, and <see cref="Parse"/> reads it back bit for bit.
    /// </summary>
    /// <param name="study">The study.</param>
    /// <param name="rows">The rows of its fit, where that has been compiled already.</param>
    /// <exception cref="StudyException">It holds C# code.</exception>
    internal static string ToJson(Study study, FitRows? rows = null) => CanonicalJson.Object(KeysOf(study, rows));

    /// <summary>Writes the UTF-8 of <see cref="ToJson"/>'s text.</summary>
    internal static void Write(IBufferWriter<byte> bytes, Study study, FitRows? rows) =>
        CanonicalJson.Write(bytes, KeysOf(study, rows));

    /// <summary>
    /// The hash of <see cref="ToJson"/>'s text, without the memory that a fit's data take there. It also covers the
    /// names of a program's files, which that text leaves out. An unstated tolerance counts as 1e-6, as it did in
    /// version 0.1.0, so that ids and folders keep their names. Warnings of how data were read do not count.
    /// </summary>
    internal static string Hash(Study study, FitRows? rows = null) => CanonicalJson.Hash(json =>
    {
        rows ??= study.Objective is FitObjective fit ? Problem.Create(fit, study.Variables).Fit!.Data : null;
        StudySection.Write(json, WithToleranceStated(study), rows is null ? null : rows with { Warnings = [] });
        CommandSection.WriteFiles(json, study.Objective);
    });

    /// <summary>The study as version 0.1.0 understood and stored it.</summary>
    internal static Study WithToleranceStated(Study study) =>
        study with { Objective = study.Objective with { Tolerance = study.Objective.Tolerance } };

    private static Action<Utf8JsonWriter> KeysOf(Study study, FitRows? rows) => study.Search.Proposer is null
        ? json => StudySection.Write(json, study, rows)
        : throw new StudyException(
            "search.algorithm",
            "It is your own C# code, and silos never run users' code. Run the study in process, with Optimizer.");
}
