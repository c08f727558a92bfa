using System.Text;
using System.Text.Json;
using ChaosOpt.Experiments;
using ChaosOpt.Experiments.Reading;
using ChaosOpt.Files;
using ChaosOpt.Files.Sections;
using ChaosOpt.Files.Writing;
using ChaosOpt.Rounds;
using ChaosOpt.Text;

namespace ChaosOpt;

/// <summary>Reads experiments from TOML or JSON, and checks that every algorithm can start on every problem.</summary>
public static class ExperimentFile
{
    /// <summary>Reads a file, with the study files that it names.</summary>
    /// <param name="path">The experiment file. Unless it states a name, the experiment is named after it.</param>
    /// <exception cref="StudyException">It cannot be read, or one of its runs could not start.</exception>
    public static Experiment Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Load(Document.Load(path), inputs: null);
    }

    /// <summary>Reads the text of an experiment. It has no folder, so it can name no file.</summary>
    /// <exception cref="StudyException">It is no experiment, or one of its runs could not start.</exception>
    public static Experiment Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);

        // Only JSON is quick to read at the larger size, and only fits' packed data need it.
        int longest = text.StartsWith('{') ? FileLimits.SizeWithData : FileLimits.Size;
        return Read(Document.Parse(text, null, longest), null, null);
    }

    /// <param name="file">An experiment file.</param>
    /// <param name="inputs">Receives the full path of every file that is read.</param>
    internal static Experiment Load(Document file, ICollection<string>? inputs)
    {
        inputs?.Add(Path.GetFullPath(file.Source!));
        return Read(file, file.Stem, inputs);
    }

    /// <summary>An experiment that was built in C#, checked and with its defaults settled as a file's are.</summary>
    /// <exception cref="StudyException">One of its runs could not start.</exception>
    internal static Experiment Settle(Experiment experiment)
    {
        ArgumentNullException.ThrowIfNull(experiment);
        if (experiment.Seeds is [])
        {
            // A text with no seeds would get the usual ones.
            throw new StudyException("seeds", "The list is empty.");
        }

        try
        {
            var document = Document.Parse(ToJson(StandIns.In(experiment)), null, FileLimits.SizeWithData);
            var studies = new StudySource(null, null) { HasWorkers = true };
            return StandIns.Restore(
                document.Locating(() => ExperimentSection.Read(document.Root, null, studies)), experiment);
        }
        catch (StudyException error)
        {
            // Its author has never seen the text that the line is in.
            throw new StudyException(error.Key, error.Cause);
        }
    }

    /// <summary>An experiment file that holds its studies and their data. Equal experiments give equal text.</summary>
    /// <exception cref="StudyException">It would be too large to be read again.</exception>
    internal static string ToJson(Experiment experiment)
    {
        string text = CanonicalJson.Object(json =>
        {
            json.WriteString("name", experiment.Name);
            json.WriteList("algorithms", experiment.Algorithms, each => Write(json, each));
            json.WriteList("problems", experiment.Problems, each => Write(json, each));
            json.WriteList("seeds", experiment.Seeds, json.WriteNumberValue);
            json.WriteReal("precision", experiment.Precision);
            json.WriteBoolean("early_stop", experiment.EarlyStop);
        });
        return Encoding.UTF8.GetByteCount(text) <= FileLimits.SizeWithData ? text : throw TooLarge();
    }

    /// <summary>The id of an experiment, given its <see cref="ToJson"/>: any edit that matters gives another.</summary>
    internal static string IdOf(Experiment experiment, string text) =>
        StudyId.Create(experiment.Name, StudyId.Hash(text), 12);

    internal static Experiment Read(Document document, string? name, ICollection<string>? inputs) =>
        document.Locating(() => ExperimentSection.Read(document.Root, name, new StudySource(document.Folder, inputs)));

    private static void Write(Utf8JsonWriter json, ExperimentAlgorithm algorithm)
    {
        json.WriteStartObject();
        json.WriteString("label", algorithm.Label);
        json.WriteString("algorithm", algorithm.Search.Algorithm);
        json.WriteWhole("islands", algorithm.Search.Islands);
        json.WriteWord("topology", algorithm.Search.Topology);
        json.WriteSorted("options", algorithm.Search.Options, "algorithms");
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, ExperimentProblem problem)
    {
        if (json.BytesCommitted + json.BytesPending > FileLimits.SizeWithData)
        {
            throw TooLarge();
        }

        json.WriteStartObject();
        json.WriteString("label", problem.Label);
        json.WriteList("instances", problem.Instances, json.WriteNumberValue);
        json.WriteList("shifts", problem.Shifts, json.WriteNumberValue);
        json.WriteReal("optimum", problem.Optimum);
        json.WriteStartObject("study");
        StudySection.Write(json, problem.Study);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static StudyException TooLarge() => new(
        "problems",
        $"With its studies and their data the experiment is larger than the limit of {FileLimits.SizeWithData >> 20} "
        + "MiB. Split it.");
}
