using ChaosOpt.Files;
using ChaosOpt.Files.Sections;
using ChaosOpt.Fits;
using ChaosOpt.Known;
using ChaosOpt.Rounds;
using ChaosOpt.Text;

namespace ChaosOpt.Experiments.Reading;

/// <summary>Reads the studies that an experiment names or holds, and keeps of each what makes its problem.</summary>
/// <param name="folder">Where paths start; null for an experiment that came as text, and may name no file.</param>
/// <param name="inputs">Receives the full path of every file that is read.</param>
internal sealed class StudySource(string? folder, ICollection<string>? inputs)
{
    /// <summary>Whether the experiment's author brings the workers of its external objectives.</summary>
    public bool HasWorkers { get; init; }

    /// <summary>Whether a problem's name is that of a file, as opposed to a benchmark.</summary>
    public static bool IsPath(string name) => name.AsSpan().ContainsAny('.', '/', '\\');

    /// <param name="node">A file's name, or a table with a study's keys.</param>
    public Study Read(Node node)
    {
        if (node.Kind == NodeKind.Table)
        {
            return Reduce(node, Within(node, () => StudySection.Read(node, null, folder)), null);
        }

        if (node.AsText().Trim() is "" || node.Text.Contains('\0', StringComparison.Ordinal))
        {
            throw node.Expected("a study file's name");
        }

        string path = folder is null
            ? throw node.Error("Only an experiment loaded from a file can refer to a file. Give the study inline.")
            : Path.Combine(folder, node.Text);
        try
        {
            (Study study, Document document) = StudyFile.Open(path);
            inputs?.Add(Path.GetFullPath(path));
            return Reduce(node, study, document);
        }
        catch (StudyException error) when (error.Location is not null && !File.Exists(path))
        {
            throw node.Error(error.Message);
        }
    }

    /// <summary>The full path of the folder from which the paths start in a study that has been read.</summary>
    public string? FolderOf(Node node) => folder is null ? null
        : Path.GetDirectoryName(Path.GetFullPath(Path.Combine(folder, node.Kind == NodeKind.Table ? "_" : node.Text)));

    /// <summary>Places the errors of a study that is written out, whose keys may start at its own top level.</summary>
    private static T Within<T>(Node table, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (StudyException error)
            when (error.Location is null && error.Key?.StartsWith(table.Key!, StringComparison.Ordinal) != true)
        {
            throw new StudyException(error.Key is null ? table.Key : table.KeyOf(error.Key), error.Cause);
        }
    }

    /// <summary>Why an experiment from this source cannot have that objective; null where it can.</summary>
    private string? Obstacle(Objective objective) => objective switch
    {
        CommandObjective when HasWorkers =>
            "needs a program. Use 'chaosopt compare', or an ExternalObjective with a Worker that calls the program.",
        CommandObjective when folder is null =>
            "needs a program, and silos never run users' code. Give the experiment's file to 'chaosopt compare'.",
        ExternalObjective when !HasWorkers =>
            "needs workers, which an experiment does not have. Name the program, as command = [\"./sim\"].",
        _ => null,
    };

    private Study Reduce(Node node, Study whole, Document? document)
    {
        if (Obstacle(whole.Objective) is { } obstacle)
        {
            throw node.Error($"The study {Wording.Quote(whole.Name)} {obstacle}");
        }

        // A rule of time, or the order of arrival, would make results depend on the machine.
        Study study = whole with
        {
            Seed = null,
            Search = new SearchSettings
            {
                Known = whole.Search.Known,
                Concurrency = whole.Objective is WorkerObjective ? whole.Search.Concurrency : null,
            },
            Stop = whole.Stop with { Time = null },
        };

        // The algorithms are checked later. This one suits any problem.
        Study plain = study with { Search = study.Search with { Algorithm = "random", Islands = 1 } };
        Func<StudyPlan> check = () => StudyPlan.Create(plain);
        _ = document is null ? Within(node, check) : document.Locating(check);
        string?[] files =
        [
            ((study.Objective as FitObjective)?.Data.Source as FileRows)?.FullPath,
            (study.Search.Known?.Source as KnownFile)?.FullPath,
        ];
        foreach (string file in files.OfType<string>())
        {
            inputs?.Add(file);
        }

        return study;
    }
}
