using ChaosOpt.Algorithms;
using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Rounds;

/// <summary>
/// Keeps an island from spinning on repeats, which cost no budget. A search that only repeats itself is ended. Where
/// the next does no better, the island looks for untried points itself, until it knows that there are none.
/// </summary>
internal sealed class UntriedPoints
{
    /// <summary>So many repeats in a row end a search.</summary>
    private const int StaleRepeats = 300;

    /// <summary>
    /// So many end the study: constraints may forbid nearly all of a space that is too large to sweep.
    /// </summary>
    private const int MostRepeats = 50_000;

    private const int BatchSize = 16;

    public long Repeats { get; set; }

    /// <summary>How many searches have gone stale since the last new point.</summary>
    public int StaleSearches { get; set; }

    /// <summary>How many of the points of a finite space, in their order, have been tried.</summary>
    public long Swept { get; set; }

    /// <summary>Whether searches no longer find anything new.</summary>
    public bool AreDue() => StaleSearches >= 2;

    /// <summary>Takes note of a step, and says whether its search has gone stale.</summary>
    public bool GoesStale(long evaluations, long repeats)
    {
        (Repeats, StaleSearches) = evaluations > 0 ? (0, 0) : (Repeats + repeats, StaleSearches);
        if (Repeats < StaleRepeats || AreDue())
        {
            return false;
        }

        (Repeats, StaleSearches) = (0, StaleSearches + 1);
        return true;
    }

    /// <summary>Tries random points and, if none is new, the next in order. False where no point is left.</summary>
    public async ValueTask<bool> TryAsync(SearchContext context)
    {
        SearchSpace space = context.Space;
        var batch = new Batch(space.Dimension, BatchSize);
        long before = context.Evaluator.Used;
        Box box = space.IsOpen && space.Continuous is not [] ? space.Focus : new(space.Lower, space.Upper);
        context.Scatter(batch.Points, box.Lower, box.Upper);
        await context.Evaluator.EvaluateAsync(batch);
        if (context.Evaluator.Used > before)
        {
            return true;
        }

        // A real variable's random values repeat only where its range holds a handful of numbers.
        if (space.Axes.Any(axis => !axis.IsDiscrete) || Swept >= space.Size
            || (context.Evaluator.Allowed is not null && Repeats > MostRepeats))
        {
            return false;
        }

        for (int member = 0; member < BatchSize; member++)
        {
            long place = Swept + member;
            for (int j = 0; j < space.Dimension; j++)
            {
                (place, long level) = Math.DivRem(place, (long)space.Axes[j].Levels);
                batch.Points[j, member] = space.Axes[j].Step(space.Lower[j], level);
            }
        }

        await context.Evaluator.EvaluateAsync(batch);
        Swept += BatchSize;
        return true;
    }
}
