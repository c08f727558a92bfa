using ChaosOpt.Benchmarks.Bbob;
using ChaosOpt.Benchmarks.Classic;
using ChaosOpt.Numerics;
using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Benchmarks;

/// <summary>Lists the built-in test functions, and builds the one that a study names.</summary>
internal static class BenchmarkCatalogue
{
    /// <summary>
    /// Far from any stream of a search: with a seed equal to the shift, a search must not draw the optimum.
    /// </summary>
    private const long ShiftStream = 0x5348494654;

    public static IReadOnlyList<Benchmark> All { get; } = [.. ClassicSuite.All, .. BbobSuite.All];

    /// <exception cref="StudyException">The objective names no function, or settings that it cannot have.</exception>
    public static BenchmarkInstance Create(BenchmarkObjective objective)
    {
        Benchmark benchmark = Find(objective.Name);
        int dimension = DimensionOf(benchmark, objective.Dimension);
        (double min, double max) = objective.Bounds ?? (benchmark.Min, benchmark.Max);
        CheckBounds(min, max);
        Landscape landscape = benchmark.Build(dimension, InstanceOf(benchmark, objective));

        if (objective.Shift is { } shift)
        {
            var random = new RandomStream(shift, ShiftStream);
            double[] place = [.. landscape.Minimizer.Select(_ => min + ((max - min) * random.NextDouble(0.1, 0.9)))];
            var shifted = new ShiftedFunction(landscape.Confined ?? landscape.Function, landscape.Minimizer, place);
            return new BenchmarkInstance(dimension, min, max, shifted, landscape.Minimum, [.. place]);
        }

        bool mayFallLower = landscape.Confined is not null && (min < benchmark.Min || max > benchmark.Max);
        return !mayFallLower && landscape.Minimizer.All(x => x >= min && x <= max)
            ? new BenchmarkInstance(dimension, min, max, landscape.Function, landscape.Minimum, landscape.Minimizer)
            : new BenchmarkInstance(dimension, min, max, landscape.Function, null, null);
    }

    /// <summary>The entry of that name, in any case, with <c>_</c> for <c>-</c> or <c>f01</c> for <c>f1</c>.</summary>
    /// <exception cref="StudyException">There is none.</exception>
    public static Benchmark Find(string? name)
    {
        string plain = (name ?? "").Trim().Replace('_', '-')
            .Replace("bbob-f0", "bbob-f", StringComparison.OrdinalIgnoreCase);
        if (All.FirstOrDefault(entry => entry.Name.Equals(plain, StringComparison.OrdinalIgnoreCase)) is { } found)
        {
            return found;
        }

        string shown = name?.Length > Limits.NameLength ? name[..Limits.NameLength] + "..." : name ?? "";
        string suggestion = Suggestion.For(plain, All.Select(entry => entry.Name));
        throw new StudyException(
            "objective.benchmark",
            $"There is no benchmark '{shown}'.{suggestion} 'chaosopt benchmarks' lists them.");
    }

    private static int DimensionOf(Benchmark benchmark, int? asked)
    {
        int? dimension = asked ?? benchmark.FixedDimension;
        if (dimension >= benchmark.LeastDimension && dimension <= benchmark.GreatestDimension)
        {
            return dimension.Value;
        }

        string range = Invariant($"from {benchmark.LeastDimension} to {benchmark.GreatestDimension:N0}");
        string cause = (asked, benchmark.FixedDimension) switch
        {
            (null, _) => $"needs a dimension {range}, such as 'dimension = 30'.",
            (_, { } only) => Invariant($"has {only} variables, not {asked}. Leave the dimension out."),
            _ => Invariant($"takes a dimension {range}, not {asked}."),
        };
        throw new StudyException("objective.dimension", $"'{benchmark.Name}' {cause}");
    }

    private static int InstanceOf(Benchmark benchmark, BenchmarkObjective objective) => objective switch
    {
        { Shift: not null } when benchmark.HasInstances => throw new StudyException(
            "objective.shift", $"'{benchmark.Name}' takes no shift. 'instance = 2' moves its optimum."),
        { Instance: not null } when !benchmark.HasInstances => throw new StudyException(
            "objective.instance", $"Only BBOB functions have instances. 'shift = 2' moves '{benchmark.Name}'."),
        { Instance: < 1 or > BbobSuite.GreatestInstance } => throw new StudyException(
            "objective.instance",
            Invariant($"An instance is from 1 to {BbobSuite.GreatestInstance:N0}, not {objective.Instance}.")),
        _ => objective.Instance ?? 1,
    };

    private static void CheckBounds(double min, double max)
    {
        if (!(Math.Abs(min) <= Limits.Bound && Math.Abs(max) <= Limits.Bound))
        {
            throw new StudyException(
                "objective.bounds",
                Invariant($"Bounds must be numbers from {-Limits.Bound:0e0} to {Limits.Bound:0e0}."));
        }

        if (min >= max)
        {
            throw new StudyException(
                "objective.bounds", Invariant($"The lower bound, {min}, must be below the upper bound, {max}."));
        }
    }
}
