using ChaosOpt.Space;
using static System.FormattableString;

namespace ChaosOpt.Algorithms.Custom;

/// <summary>
/// Runs a user's proposer, and turns whatever it does wrong into a <see cref="ProposerException"/>. It runs only in
/// process, so it is never saved.
/// </summary>
internal sealed class CustomSearch : ISearch, IProposer
{
    private readonly SearchContext context;
    private readonly IProposer own;

    /// <exception cref="ProposerException">The proposer cannot be made.</exception>
    public CustomSearch(SearchContext context, Func<ProposerContext, IProposer> create)
    {
        this.context = context;
        own = Guard("at its start", () => create(new ProposerContext(context)))
            ?? throw new ProposerException("is null: the function that makes it returned nothing.");
    }

    public object State => throw new NotSupportedException("A user's algorithm cannot be saved.");

    public IProposer Proposer => this;

    /// <summary>The algorithm of those settings, which have a <see cref="SearchSettings.Proposer"/>.</summary>
    /// <exception cref="StudyException">The other settings do not suit it.</exception>
    public static Algorithm AlgorithmOf(SearchSettings settings)
    {
        string name = settings.Algorithm;
        if (string.IsNullOrWhiteSpace(name) || name.Length > Limits.NameLength
            || AlgorithmCatalogue.All.Any(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
        {
            throw new StudyException(
                "search.algorithm",
                $"Your own algorithm needs a name of 1 to {Limits.NameLength} characters that no built-in one has, "
                + "as in Algorithm = \"my-search\".");
        }

        if (settings is not { Islands: null or 1, Options.Count: 0 })
        {
            throw settings.Options.Count > 0
                ? new StudyException("search.options", "Your own algorithm takes none. Pass them to its constructor.")
                : new StudyException("search.islands", "Your own algorithm runs on one island.");
        }

        return new Algorithm<CustomOptions, object>((context, _, _) => new CustomSearch(context, settings.Proposer!))
        {
            Name = name,
            Summary = "A user's own algorithm.",
            Islands = (_, _) => 1,
            FillsWindow = true,
        };
    }

    public async ValueTask<StepOutcome> StepAsync()
    {
        await context.Evaluator.Window.AdvanceAsync(this);
        return StepOutcome.Searching;
    }

    public void Receive(Candidate migrant)
    {
        // A lone island's only migrant is the best of the results that the proposer was made with.
    }

    public double[] Propose(long number, IReadOnlyList<PendingTrial> pending)
    {
        double[]? position = Guard("in Propose", () => own.Propose(number, pending));
        string? flaw = position is null ? "null"
            : position.Length != context.Dimension
                ? Invariant($"a position of length {position.Length}, where the dimension is {context.Dimension}")
            : Array.FindIndex(position, x => !double.IsFinite(x)) is >= 0 and int j
                ? Invariant($"{position[j]} at index {j}, which is not a finite number")
            : null;
        return flaw is null ? position! : throw new ProposerException(Invariant($"proposed {flaw} (trial {number})."));
    }

    public void Tell(PendingTrial trial, Observation result) => Guard("in Tell", () =>
    {
        own.Tell(trial, result);
        return true;
    });

    private static T Guard<T>(string where, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Its author needs the stack trace, and the exception itself never reaches them.
            throw new ProposerException($"threw {where}: {error}");
        }
    }
}

/// <summary>With restarts, the island would go on with points of its own, under the algorithm's name.</summary>
internal sealed record CustomOptions : AlgorithmOptions
{
    public CustomOptions() => Restart = false;

    public override double Numbers(int dimension) => dimension;
}

/// <summary>A user's algorithm has failed, which ends its study.</summary>
/// <param name="predicate">What it did, as the rest of a sentence that starts with its name.</param>
internal sealed class ProposerException(string predicate) : Exception(predicate);
