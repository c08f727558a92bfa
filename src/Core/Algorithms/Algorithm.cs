using System.Text.Json;
using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Algorithms;

/// <summary>
/// An entry of the catalogue: an algorithm's name and options, and the way to start or restore its search.
/// </summary>
internal abstract class Algorithm
{
    public required string Name { get; init; }

    /// <summary>What it is, in one sentence.</summary>
    public required string Summary { get; init; }

    /// <summary>The topology where a study names none.</summary>
    public Topology Topology { get; init; } = Topology.Ring;

    /// <summary>
    /// Whether it has as many trials out as a study's concurrency says, as opposed to that many at most.
    /// </summary>
    public bool FillsWindow { get; init; }

    /// <summary>Whether it covers a box, and so cannot search a variable that lacks a bound.</summary>
    public bool NeedsBounds { get; init; } = true;

    /// <summary>
    /// The islands where a study names none, from its space and its budget: up to four, as long as each gets 2,500
    /// evaluations for each coordinate.
    /// </summary>
    public Func<SearchSpace, long, int> Islands { get; init; } =
        (space, budget) => (int)Math.Clamp(budget / (2500L * space.Dimension), 1, 4);

    /// <summary>The default islands where the best runs are long: each gets 10,000 for each coordinate.</summary>
    public static int LongIslands(SearchSpace space, long budget, int most) =>
        (int)Math.Clamp(budget / (10_000L * Math.Max(space.Dimension, 2)), 1, most);

    /// <summary>Up to four of those.</summary>
    public static int FewIslands(SearchSpace space, long budget) => LongIslands(space, budget, most: 4);

    public IReadOnlyList<Option> Options => field ??= Option.Of(Defaults());

    /// <summary>What to tell a user whose workers outnumber the trials that their study has out; else null.</summary>
    public string? AdviseOnIdleWorkers(int concurrency, int workers) => workers <= concurrency ? null
        : Invariant($"This study has {concurrency:N0} {(concurrency == 1 ? "trial" : "trials")} out at once, ")
        + Invariant($"which leaves some of {workers:N0} workers idle. To feed them all, set ")
        + (FillsWindow ? "" : "algorithm = \"auto\" and ")
        + Invariant($"concurrency = {workers} under [search]. That needs somewhat more calls for the same result.");

    /// <summary>Reads the options that a study gives.</summary>
    /// <exception cref="StudyException">One is unknown, or has a value that it does not take.</exception>
    public AlgorithmOptions Bind(IReadOnlyDictionary<string, object> given)
    {
        AlgorithmOptions options = Defaults();
        foreach ((string name, object value) in given.OrderBy(
            entry => Options.Any(each => each.IsMapParameter && each.Name == entry.Key)))
        {
            IEnumerable<string> names = Options.Select(each => each.Name);
            Option option = Options.FirstOrDefault(each => each.Name == name) ?? throw new StudyException(
                $"search.options.{name}",
                $"{Name} has no such option.{Advise(name, names)} It has: {string.Join(", ", names)}.");
            option.Set(options, value);
        }

        options.Check();
        return options;
    }

    /// <summary>Makes a new search, or one that goes on from a saved <see cref="ISearch.State"/>.</summary>
    public abstract ISearch Create(SearchContext context, AlgorithmOptions options, JsonElement? saved);

    protected abstract AlgorithmOptions Defaults();

    /// <summary>Other optimizers count the budget or the seed among a method's options.</summary>
    private static string Advise(string typed, IEnumerable<string> names) =>
        Vocabulary.Options.Translate(typed, names) ?? Vocabulary.Settings.For(typed, names);
}

/// <summary>An algorithm with its own types of options and state.</summary>
/// <param name="create">Makes a search from its saved state, or a new one from null.</param>
internal sealed class Algorithm<TOptions, TState>(Func<SearchContext, TOptions, TState?, ISearch> create) : Algorithm
    where TOptions : AlgorithmOptions, new()
    where TState : class
{
    public override ISearch Create(SearchContext context, AlgorithmOptions options, JsonElement? saved) =>
        create(context, (TOptions)options, saved?.Deserialize<TState>(StateJson.Options));

    protected override AlgorithmOptions Defaults() => new TOptions();
}
