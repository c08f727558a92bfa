using ChaosOpt.Benchmarks;
using ChaosOpt.Benchmarks.Bbob;
using ChaosOpt.Files;
using ChaosOpt.Space;
using static System.FormattableString;

namespace ChaosOpt.Experiments.Reading;

/// <summary>Reads an experiment's problems, and spreads them over their functions and dimensions.</summary>
/// <param name="top">The top level, whose keys hold for every problem that they suit.</param>
/// <param name="studies">Reads studies.</param>
internal sealed class ProblemsSection(Fields top, StudySource studies)
{
    private const string Suite = "bbob";

    private static readonly Fields NoFields = new([], ExperimentKeys.Problem);

    private readonly List<ListedProblem> listed = [];
    private readonly Dictionary<Node, long[]> lists = [];
    private readonly HashSet<Node> used = [];

    public List<ListedProblem> Read()
    {
        foreach (string key in (string[])["problems", "benchmarks", "suite", "studies"])
        {
            Node? list = top[key];
            foreach ((Node item, string? label) in list is null ? [] : Fields.Items(list, ExperimentKeys.Problem))
            {
                ReadItem(item, label, isStudy: key == "studies");
            }
        }

        RefuseIdle("functions", "This picks from the BBOB suite, which 'problems' does not list.");
        RefuseIdle("instances", "No problem takes these. Only BBOB functions have instances; 'shifts' moves others.");
        RefuseIdle("shifts", "No problem takes these. They move benchmarks, except BBOB's, which have 'instances'.");
        RefuseIdle("bounds", "No problem takes these. They replace the box of benchmarks.");
        return listed;
    }

    private static double? Finite(Node? node) => node is null ? null : Fields.AsFinite(node);

    private static Benchmark Find(Node origin, string name)
    {
        try
        {
            return BenchmarkCatalogue.Find(name);
        }
        catch (StudyException error)
        {
            throw origin.Error($"{error.Cause} 'bbob' is that whole suite, and a study file needs its extension.");
        }
    }

    private void RefuseIdle(string key, string cause)
    {
        if (listed.Count > 0 && top[key] is { } node && !used.Contains(node))
        {
            throw node.Error(cause);
        }
    }

    private void ReadItem(Node item, string? key, bool isStudy)
    {
        if (item.Kind != NodeKind.Table)
        {
            ReadSource(item, NoFields, null, isStudy || StudySource.IsPath(item.Text));
            return;
        }

        var own = new Fields(item.AsEntries(), ExperimentKeys.Problem);
        Node? source = own.OneOf("benchmark", "study");
        Node? labelled = source is null ? own["label"] : own.OneOf("label", "name");
        string? label = labelled is null ? null : Fields.AsLabel(labelled);
        if ((source ?? own["name"]) is { } named)
        {
            foreach (Node each in named.AsOneOrMany())
            {
                bool isFile = source is null ? isStudy || StudySource.IsPath(each.Text) : source == own["study"];
                ReadSource(each, own, label ?? key, isFile);
            }
        }
        else
        {
            string name = key ?? (own["functions"] is not null ? Suite : throw item.Error(
                "It needs a 'benchmark', such as \"rastrigin\" or \"bbob\", or a 'study' file."));
            ReadBenchmarks(item, name, own, label);
        }
    }

    private void ReadSource(Node source, Fields own, string? label, bool isStudy)
    {
        if (!isStudy)
        {
            string name = source.Kind == NodeKind.Text ? source.AsName() : throw source.Expected("a name or a table");
            ReadBenchmarks(source, name, own, label);
            return;
        }

        Study study = studies.Read(source);
        string[] foreign = study.Objective is BenchmarkObjective
            ? ["dimensions", "bounds", "functions"]
            : ["dimensions", "bounds", "functions", "instances", "shifts"];
        if (foreign.Select(key => own[key]).OfType<Node>().FirstOrDefault() is { } stray)
        {
            throw stray.Error("This key goes with a benchmark. A study defines its own variables.");
        }

        var contest = new ExperimentProblem(label ?? study.Name.Trim(), study) { Folder = studies.FolderOf(source) };
        Add(source, own, contest, own["instances"], own["shifts"]);
    }

    private void ReadBenchmarks(Node origin, string name, Fields own, string? label)
    {
        if (!name.Trim().Equals(Suite, StringComparison.OrdinalIgnoreCase))
        {
            ReadBenchmark(origin, Find(origin, name), own, label);
            if (own["functions"] is { } stray)
            {
                throw stray.Error("This key picks from the suite, so it goes with benchmark = \"bbob\".");
            }

            return;
        }

        IEnumerable<Benchmark> functions = Setting(own, "functions", suits: true) is { } numbers
            ? NumberList.Read(numbers, 1, BbobSuite.All.Count).Select(number => BbobSuite.All[(int)number - 1])
            : BbobSuite.All;
        foreach (Benchmark function in functions)
        {
            ReadBenchmark(origin, function, own, label is null ? null : $"{label}{function.Name[Suite.Length..]}");
        }
    }

    private void ReadBenchmark(Node origin, Benchmark benchmark, Fields own, string? label)
    {
        Node? bounds = Setting(own, "bounds", suits: true);
        var objective = new BenchmarkObjective(benchmark.Name)
        {
            Bounds = bounds?.AsRange() is var (min, max) ? (min.AsNumber(), max.AsNumber()) : null,
        };
        label ??= benchmark.Name
            + (own["shifts"] is null ? "" : " shifted")
            + (own["bounds"] is not null && objective.Bounds is var (low, high) ? Invariant($" [{low}, {high}]") : "");

        // A function of fixed dimension is run once in that one, whatever the top level lists.
        Node? dimensions = Setting(own, "dimensions", suits: benchmark.FixedDimension is null);
        long[] sizes = dimensions is not null ? NumberList.Read(dimensions, 1, Limits.Dimension)
            : benchmark.FixedDimension is { } only ? [only]
            : throw origin.Error($"'{benchmark.Name}' needs dimensions, such as dimensions = [2, 10].");
        Node? instances = Setting(own, "instances", suits: benchmark.HasInstances);
        Node? shifts = Setting(own, "shifts", suits: !benchmark.HasInstances);
        foreach (long size in sizes)
        {
            var study = new Study { Name = benchmark.Name, Objective = objective with { Dimension = (int)size } };
            Add(origin, own, new ExperimentProblem(label, study), instances, shifts);
            listed[^1] = listed[^1] with { Dimensions = dimensions, Bounds = bounds };
        }
    }

    private void Add(Node origin, Fields own, ExperimentProblem contest, Node? instances, Node? shifts)
    {
        if (listed.Count == ExperimentLimits.Problems)
        {
            throw origin.Error(Invariant(
                $"There are more problems than the limit of {ExperimentLimits.Problems:N0}, each dimension counted."));
        }

        if (Fields.Label(contest.Label) is null)
        {
            throw origin.Error($"A label has 1 to {Limits.NameLength} characters.");
        }

        if (instances is not null && shifts is not null)
        {
            throw shifts.Error("Keep either this or 'instances'. BBOB functions have instances, and others shifts.");
        }

        Study study = contest.Study;
        contest = contest with
        {
            Study = study with { Stop = study.Stop with { Target = Finite(own["target"]) ?? study.Stop.Target } },
            Instances = Numbers(instances, 1, BbobSuite.GreatestInstance),
            Shifts = Numbers(shifts, long.MinValue, long.MaxValue),
            Optimum = Finite(own["optimum"]),
        };
        listed.Add(new ListedProblem(contest, Budget.Read(own) ?? Budget.Read(top), origin, instances, shifts));
    }

    /// <summary>A problem's own value of a key, or else the top level's where that suits the problem.</summary>
    private Node? Setting(Fields own, string key, bool suits)
    {
        if (suits && top[key] is { } general)
        {
            used.Add(general);
            return own[key] ?? general;
        }

        return own[key];
    }

    /// <summary>A list is read once, since thousands of problems may share a long one.</summary>
    private long[] Numbers(Node? node, long least, long greatest) => node is null ? []
        : lists.TryGetValue(node, out long[]? known) ? known
        : lists[node] = NumberList.ReadOrCount(node, least, greatest);
}
