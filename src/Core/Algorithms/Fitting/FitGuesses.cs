using ChaosOpt.Algorithms.Local;
using ChaosOpt.Fits;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Fitting;

/// <summary>
/// Guesses where a fit's descents should begin. Only the parameters that are not linear are drawn: from their ranges,
/// and from the sizes that the data suggest, since a range may be far too wide or missing.
/// </summary>
internal sealed class FitGuesses
{
    /// <summary>A range that reaches beyond the first probably says little, and beyond the second nothing.</summary>
    private const double Wide = 1e4, Endless = 1e15;

    private readonly SearchSpace space;
    private readonly FitFunction fit;
    private readonly RandomStream random;
    private readonly LinearModel projection;
    private readonly int[] linear, drawn;

    /// <summary>The drawn coordinates of each term that has any.</summary>
    private readonly List<int[]> terms = [];

    public FitGuesses(Problem problem, RandomStream random)
    {
        (space, fit, this.random, linear) = (problem.Space, problem.Fit!, random, problem.LinearCoordinates);
        projection = new LinearModel(problem, linear);
        drawn = [.. Enumerable.Range(0, space.Dimension).Except(linear)];
        foreach (int[] slots in fit.Shape.Terms())
        {
            int[] term = Array.FindAll(drawn, j => slots.Contains(space.SlotOf(j)));
            if (term is not [] && !terms.Exists(other => other.AsSpan().SequenceEqual(term)))
            {
                terms.Add(term);
            }
        }
    }

    /// <summary>How many parts of the model can be guessed again while the others stay.</summary>
    public int Terms => terms.Count;

    /// <summary>
    /// The best of so many guesses, each with its linear parameters solved; null where none has a value.
    /// </summary>
    /// <param name="context">The rows to judge them by.</param>
    /// <param name="count">How many.</param>
    /// <param name="kept">A point of which only one term or coordinate is guessed again; null for all anew.</param>
    public async ValueTask<Candidate?> BestAsync(SearchContext context, int count, Candidate? kept)
    {
        double[] position = kept is null ? new double[space.Dimension] : [.. kept.Position];
        double[]? known = kept?.Position ?? space.Start;
        int[] changed = kept is null || drawn is [] ? drawn
            : terms.Count > 1 && random.NextIndex(4) > 0 ? terms[random.NextIndex(terms.Count)]
            : [drawn[random.NextIndex(drawn.Length)]];

        // From 0 the solution loses no digits. A robust loss takes its weights from the point, which should fit.
        foreach (int j in kept is null || fit.Loss is null ? linear : [])
        {
            position[j] = space.Axes[j].IsPlain ? Math.Clamp(0, space.Lower[j], space.Upper[j]) : space.Lower[j];
        }

        Candidate? best = null;
        for (int guess = drawn is [] ? 1 : count; guess > 0; guess--)
        {
            foreach (int j in changed)
            {
                position[j] = Draw(j, known?[j]);
            }

            Candidate? point = await projection.ProjectAsync(context.Evaluator, position);
            best = point is not null && point.Beats(best) ? point : best;
        }

        return best;
    }

    private double Draw(int j, double? known)
    {
        Axis axis = space.Axes[j];
        (double low, double high) =
            axis.IsDiscrete ? (axis.Lower, axis.Upper) : (axis.Decode(axis.Lower), axis.Decode(axis.Upper));
        double reach = Math.Max(-low, high);
        bool spansDecades = !axis.IsDiscrete && Math.Max(low, -high) < 1e-3 * reach;
        double rangeShare = !spansDecades ? 0.9 : reach < Wide ? 0.7 : reach < Endless ? 0.4 : 0;
        for (int tries = 0; tries < 4 && !axis.IsDiscrete; tries++)
        {
            double value;
            if (fit.Shape.PositionOn(space.SlotOf(j)) is { } column && random.NextDouble() < 0.8)
            {
                value = fit.Table[random.NextIndex(fit.RowsUsed), column];
            }
            else if (random.NextDouble() >= rangeShare)
            {
                value = known is { } x && x != 0 && (!spansDecades || random.NextIndex(4) == 0)
                    ? axis.Decode(x) * PortableMath.Exp(random.NextNormal() * Decades(-2, 0.3))
                    : SizeFromData() * (low < 0 && (high <= 0 || random.NextIndex(3) == 0) ? -1 : 1);
            }
            else if (axis.IsPlain && spansDecades && random.NextDouble() < (reach < Wide ? 0.3 : 0.7))
            {
                value = random.NextDouble(low, high) * Decades(0, -6 * random.NextDouble());
            }
            else
            {
                break;
            }

            if (value >= low && value <= high)
            {
                return axis.Encode(value);
            }
        }

        // Only a whole number without bounds has so many values.
        return axis.IsDiscrete && axis.Levels > 1e9
            ? Math.Clamp((known ?? 0) + (random.NextNormal() * Decades(0, 3)), low, high)
            : random.NextDouble(axis.Lower, axis.Upper);
    }

    /// <summary>
    /// A plain number, a length or a rate along one of the model's columns, or a size of the left side.
    /// </summary>
    private double SizeFromData()
    {
        ColumnRange? range = fit.Predictors is [] ? null : fit.Predictors[random.NextIndex(fit.Predictors.Length)];
        double span = range?.High - range?.Low ?? 1;
        double detail =
            Decades(-0.7, random.NextIndex(2) == 0 ? 1.5 : Math.Max(3, PortableMath.Log10(3.0 * fit.RowsUsed)));
        return random.NextIndex(10) switch
        {
            < 3 => span / detail,
            < 6 => detail / span,
            < 8 => Decades(-1, 1),
            8 => Math.Sqrt(fit.LeftSquare) * Decades(-1, 1),
            _ => Decades(-8, 8),
        };
    }

    private double Decades(double from, double to) => PortableMath.Pow(10, random.NextDouble(from, to));
}
