using System.Text.Json;
using ChaosOpt.Files.Writing;
using ChaosOpt.Fits;
using ChaosOpt.Text;

namespace ChaosOpt.Files.Sections;

/// <summary>Reads and writes a study's top level, with its <c>[search]</c> and <c>[stop]</c>.</summary>
internal static class StudySection
{
    private static readonly TableKeys TopKeys = new(
        "at the top level, above the first [table]", ["name", "seed", "objective", "variables", "search", "stop"]);

    private static readonly TableKeys SearchKeys = new(
        "under [search]",
        ["algorithm", "islands", "topology", "options", "known", "known_columns", "concurrency", "order"],
        " An algorithm's own settings go in options = { ... }.");

    private static readonly TableKeys StopKeys = new("under [stop]", ["evaluations", "target", "time", "patience"]);

    public static Schema Schema { get; } =
        new(Vocabulary.Settings, TopKeys, ObjectiveSection.Keys, SearchKeys, StopKeys, VariablesSection.Keys);

    /// <summary>Whether a document is meant as an experiment. Its own reader says what else is wrong with it.</summary>
    public static bool IsExperiment(Node root)
    {
        bool Has(params string[] keys) =>
            root.Children.Any(entry => keys.Contains(entry.Name, StringComparer.OrdinalIgnoreCase));

        return !Has("objective", "objectives", "variables")
            && (Has("algorithms", "solvers", "optimizers", "problems", "benchmarks", "suite", "studies", "experiment")
                || (Has("algorithm") && Has("problem", "study", "seeds")));
    }

    public static Study Read(Node root, string? defaultName, string? folder)
    {
        if (IsExperiment(root))
        {
            throw root.Error("This is an experiment, not a study. Run it with 'chaosopt compare'.");
        }

        Schema.Check(root, TopKeys, "noisy");
        Node objective = root["objective"]
            ?? throw root.Error("The study has no [objective], such as one with formula = \"(x - 1)^2\".");
        var study = new Study
        {
            Seed = root["seed"]?.AsLong(),
            Objective = ObjectiveSection.WithNoise(
                ObjectiveSection.Read(objective, folder), objective, [root["noisy"], root["search"]?["noisy"]]),
            Variables = root["variables"] is { } variables ? VariablesSection.Read(variables) : [],
            Search = root["search"] is { } search ? ReadSearch(search, folder) : new(),
            Stop = root["stop"] is { } stop ? ReadStop(stop) : new(),
        };
        return study with { Name = root["name"]?.AsText() ?? defaultName ?? study.Name };
    }

    public static void Write(Utf8JsonWriter json, Study study, FitRows? rows = null)
    {
        json.WriteString("name", study.Name);
        json.WriteWhole("seed", study.Seed);
        ObjectiveSection.Write(json, study.Objective, study.Variables, rows);
        VariablesSection.Write(json, study.Variables);

        json.WriteStartObject("search");
        json.WriteString("algorithm", study.Search.Algorithm);
        json.WriteWhole("islands", study.Search.Islands);
        json.WriteWord("topology", study.Search.Topology);
        json.WriteSorted("options", study.Search.Options, "search.options");
        json.WriteWhole("concurrency", study.Search.Concurrency);
        json.WriteWord<AnswerOrder>("order", study.Search.Order == default ? null : study.Search.Order);
        KnownSection.Write(json, study);
        json.WriteEndObject();

        json.WriteStartObject("stop");
        json.WriteWhole("evaluations", study.Stop.Evaluations);
        json.WriteReal("target", study.Stop.Target);
        json.WriteDuration("time", study.Stop.Time);
        json.WriteWhole("patience", study.Stop.Patience);
        json.WriteEndObject();
    }

    private static SearchSettings ReadSearch(Node table, string? folder)
    {
        Schema.Check(table, SearchKeys, "noisy");
        var defaults = new SearchSettings();
        return new SearchSettings
        {
            Algorithm = table["algorithm"]?.AsName() ?? defaults.Algorithm,
            Islands = table["islands"]?.AsInt(),
            Topology = table["topology"]?.AsEnum<Topology>(),
            Options = table["options"]?.AsEntries().ToDictionary(each => each.Name, each => each.AsOption(each.Name))
                ?? defaults.Options,
            Concurrency = table["concurrency"]?.AsInt(),
            Order = table["order"]?.AsEnum<AnswerOrder>() ?? defaults.Order,
            Known = KnownSection.Read(table, folder),
        };
    }

    private static StopRules ReadStop(Node table)
    {
        Schema.Check(table, StopKeys);
        return new StopRules
        {
            Evaluations = table["evaluations"]?.AsLong(),
            Target = table["target"]?.AsNumber(),
            Time = table["time"]?.AsDuration(),
            Patience = table["patience"]?.AsLong(),
        };
    }
}
