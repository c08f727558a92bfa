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

    private Study Reduce(Node node, Study whole, Document? document)
    {
        if (whole.Objective is WorkerObjective)
        {
            throw node.Error(
                $"The study {Wording.Quote(whole.Name)} needs a program or workers, and an experiment runs on silos, "
                + "which never run users' code. It takes formulas, fits and benchmarks. "
                + "Use 'chaosopt run' with --algorithm and --seed for this one.");
        }

        // A rule of time would make results depend on the machine.
        Study study = whole with
        {
            Seed = null,
            Search = new SearchSettings { Known = whole.Search.Known },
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
