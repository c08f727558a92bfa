using ChaosOpt.Algorithms;
using ChaosOpt.Files;
using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Experiments.Reading;

/// <summary>Reads and checks an experiment's <c>algorithms</c>.</summary>
internal static class AlgorithmsSection
{
    /// <summary>Each algorithm, and the node that an error about it names.</summary>
    public static List<(ExperimentAlgorithm Entry, Node Origin)> Read(Node list)
    {
        List<(ExperimentAlgorithm Entry, Node Origin)> all = [];
        foreach ((Node item, string? label) in Fields.Items(list, ExperimentKeys.Algorithm))
        {
            foreach (ExperimentAlgorithm each in ReadItem(item, label))
            {
                if (all.Exists(other => other.Entry.Label == each.Label))
                {
                    throw item.Error($"{Wording.Quote(each.Label)} is listed twice. Give one of them a 'label'.");
                }

                all.Add(all.Count < ExperimentLimits.Algorithms ? (each, item) : throw TooMany(item));
            }
        }

        return all.Count > 0 ? all : throw list.Error("The list is empty. 'chaosopt algorithms' shows the names.");
    }

    private static IEnumerable<ExperimentAlgorithm> ReadItem(Node item, string? key)
    {
        if (item.Kind != NodeKind.Table)
        {
            string only = Find(item, item.Kind == NodeKind.Text ? item.Text : throw item.Expected("a name or a table"))
                .Name;
            return [new ExperimentAlgorithm(only)];
        }

        // An algorithm's options may stand beside its name, so the name must be known first.
        ILookup<bool, Node> isOwn =
            item.AsEntries().ToLookup(it => ExperimentKeys.Algorithm.Usual(it.Name) is not null);
        var table = new Fields(isOwn[true], ExperimentKeys.Algorithm);
        Node? name = table["algorithm"] ?? table["name"];
        Algorithm? algorithm = (name?.AsText() ?? key) is { } text ? Find(name ?? item, text) : null;
        string[] known = [.. algorithm?.Options.Select(option => option.Name) ?? []];
        if (isOwn[false].FirstOrDefault(entry => !known.Contains(entry.Name)) is { } stray)
        {
            throw stray.Error(Vocabulary.Options.For(stray.Name, known) is [_, ..] hint
                && ExperimentKeys.Top.Usual(stray.Name) is null
                    ? $"Unknown key.{hint}"
                    : ExperimentKeys.Explain(stray.Name, ExperimentKeys.Algorithm));
        }

        var search = new SearchSettings
        {
            Algorithm = algorithm?.Name ?? throw item.Error("It needs the algorithm's name, as in name = \"de\"."),
            Islands = table["islands"] is not { } islands ? null
                : islands.AsLong() is >= 1 and <= Limits.Islands ? islands.AsInt()
                : throw islands.Expected(Invariant($"1 to {Limits.Islands:N0} islands")),
            Topology = table["topology"]?.AsEnum<Topology>(),
        };
        Node? labelled = table["algorithm"] is null ? table["label"] : table.OneOf("label", "name");
        string? label = labelled is not null ? Fields.AsLabel(labelled) : name is null ? null : key;
        Node[] options = [.. table["options"]?.AsEntries() ?? [], .. isOwn[false]];
        return Combinations(item, options).Select(values => Build(item, algorithm, search, label, options, values));
    }

    /// <summary>Every choice of one value for each option. An option with a list gives an algorithm for each.</summary>
    private static Node[][] Combinations(Node item, Node[] options)
    {
        Node[][] all = [[]];
        foreach (Node option in options.Length <= ExperimentLimits.Algorithms ? options : throw TooManyOptions())
        {
            IReadOnlyList<Node> values = option.AsOneOrMany();
            all = values.Count == 0 ? throw option.Error("The list is empty.")
                : (long)all.Length * values.Count > ExperimentLimits.Algorithms ? throw TooMany(option)
                : [.. all.SelectMany(before => values.Select(value => (Node[])[.. before, value]))];
        }

        return all;

        StudyException TooManyOptions() => item.Error("No algorithm has so many options.");
    }

    private static ExperimentAlgorithm Build(
        Node item, Algorithm algorithm, SearchSettings search, string? label, Node[] options, Node[] values)
    {
        Dictionary<string, object> given = [];
        List<string> marks = [];
        foreach ((Node option, Node value) in options.Zip(values))
        {
            if (!given.TryAdd(option.Name, value.AsOption(option.Name)))
            {
                throw option.Error("This option is given twice.");
            }

            if (label is null || option.Kind == NodeKind.List)
            {
                marks.Add($"{option.Name}={(value.Kind == NodeKind.Text ? value.Text : value.Describe())}");
            }
        }

        try
        {
            algorithm.Bind(given);
        }
        catch (StudyException error)
        {
            int place = Array.FindIndex(options, option => error.Key == $"search.options.{option.Name}");
            throw (place < 0 ? item : values[place]).Error(error.Cause);
        }

        if (label is null && search.Islands is { } islands)
        {
            marks.Add(Invariant($"islands={islands}"));
        }

        if (label is null && search.Topology is { } topology)
        {
            marks.Add($"topology={topology.ToString().ToLowerInvariant()}");
        }

        string full = string.Join(' ', [label ?? algorithm.Name, .. marks]);
        return full.Length <= Limits.NameLength
            ? new ExperimentAlgorithm(full, search with { Options = given })
            : throw item.Error($"Its label would exceed {Limits.NameLength} characters. Give it a short 'label'.");
    }

    private static Algorithm Find(Node origin, string name)
    {
        try
        {
            return AlgorithmCatalogue.Find(Wording.Abridge(name.Trim(), Limits.NameLength));
        }
        catch (StudyException error)
        {
            throw origin.Error(error.Cause);
        }
    }

    private static StudyException TooMany(Node origin) =>
        origin.Error($"There are more algorithms than the limit of {ExperimentLimits.Algorithms}.");
}
