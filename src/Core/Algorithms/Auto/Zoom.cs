using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>
/// Keeps the members' <see cref="SearchSpace.Focus"/> at the scale of the good points, where the bounds are far wider
/// or missing. Bounds that suit the problem are left as they are.
/// </summary>
internal sealed class Zoom(SearchContext context, ZoomState state)
{
    /// <summary>A range is too wide if it is this many times a variable's length.</summary>
    private const double TooWide = 100;

    /// <summary>A bound this many times a start, or this many times 1, probably stands for no bound.</summary>
    private const double Arbitrary = 1e4;

    /// <summary>
    /// How many exploring runs look at a larger scale, and how much larger that may be without bounds.
    /// </summary>
    private const double OutwardShare = 0.25, FarthestOut = 1e9;

    private const int MostRungs = 16;

    /// <summary>The share of its size by which a variable moves to show its effect.</summary>
    private const double Probe = 0.1;

    /// <summary>Null while it is the space's own.</summary>
    public Box? Focus => state.Focus;

    private SearchSpace Space => context.Space;

    private Box Current => state.Focus ?? Space.Focus;

    /// <summary>A wider focus, where a point has come near a side that is no bound; otherwise null.</summary>
    public static Box? Widen(SearchSpace space, double[] point) =>
        !Enumerable.Range(0, point.Length).Any(j => IsAtEdge(space, j, point[j])) ? null
        : Box.Of(point.Length, j =>
            IsAtEdge(space, j, point[j]) ? space.Axes[j].Around(point[j], widening: 2) : space.Focus[j]);

    /// <summary>Takes the first scales from the study's start or, failing that, from samples at every scale.</summary>
    public async ValueTask OpenAsync()
    {
        state.HasOpened = true;
        bool[] isStarted =
            [.. Space.Axes.Select((axis, j) => IsFarInside(axis, Math.Abs(Space.Start?[j] ?? 0)))];
        if (isStarted.Contains(true))
        {
            state.Focus =
                Box.Of(Space.Dimension, j => isStarted[j] ? Space.Axes[j].Around(Space.Start![j]) : Current[j]);
        }

        int[] wide = [.. Space.Continuous.Where(j => !isStarted[j] && IsFarInside(Space.Axes[j], Smallest(j)))];
        if (wide is not [] && !ModelSolver.Suits(context))
        {
            await SampleScalesAsync(wide);
            await FollowAsync();
        }
    }

    /// <summary>The focus of a run that looks for new basins. Some look farther out, up to the bounds.</summary>
    public Box? Explore()
    {
        double share = context.Evaluator.Best is null ? 1 - OutwardShare : OutwardShare;
        if ((Focus is null && !Space.IsOpen) || context.Random.NextDouble() >= share)
        {
            return Focus;
        }

        double part = context.Random.NextDouble();
        return Box.Of(Space.Dimension, j =>
        {
            (Axis axis, (double low, double high)) = (Space.Axes[j], Current[j]);
            double reach = Math.Max(-low, high);
            double factor = axis.IsOpen
                ? PortableMath.Pow(FarthestOut, part * part)
                : PortableMath.Pow(Math.Max(-axis.Lower, axis.Upper) / reach, part);
            return axis.IsLinear ? (Math.Max(axis.Lower, -reach * factor), Math.Min(axis.Upper, reach * factor))
                : (low, high);
        });
    }

    /// <summary>
    /// Measures the scales again if the best point has moved to others. True where the focus changed.
    /// </summary>
    public async ValueTask<bool> FollowAsync()
    {
        if (context.Evaluator.Best is not { IsKnown: false } best || !IsDue(best.Position))
        {
            return false;
        }

        state.Measured = best.Position;
        double[] lengths = await MeasureLengthsAsync(best);
        Box old = Current;
        var focus = Box.Of(Space.Dimension, j => Interval(j, best.Position[j], lengths[j]));
        state.Focus = focus == Space.Focus ? null : focus;
        return focus.Widths().Zip(old.Widths(), (now, before) => now / before).Any(ratio => ratio is > 4 or < 0.25);
    }

    private static bool IsFarInside(Axis axis, double size) =>
        axis is { IsLinear: true, IsOpen: false } && size > 0 && Math.Max(-axis.Lower, axis.Upper) >= Arbitrary * size;

    private static bool IsAtEdge(SearchSpace space, int j, double x) =>
        (space.Focus.Lower[j] > space.Lower[j] && x < space.Focus.Lower[j] + (0.05 * space.Width[j]))
        || (space.Focus.Upper[j] < space.Upper[j] && x > space.Focus.Upper[j] - (0.05 * space.Width[j]));

    /// <summary>With nothing else to go by, a variable's size is at least about 1.</summary>
    private double Smallest(int j) => Math.Max(1, Math.Abs(Math.Clamp(0, Space.Lower[j], Space.Upper[j])));

    private (double Low, double High) Interval(int j, double x, double length)
    {
        Axis axis = Space.Axes[j];
        if (!axis.IsLinear)
        {
            // A log scale is flat towards 0, so a good point there says nothing against the larger values.
            (double low, double high) = axis.IsOpen ? axis.Around(x) : Current[j];
            return (Math.Min(low, Current.Lower[j]), Math.Max(high, Current.Upper[j]));
        }

        return double.IsInfinity(length) ? Current[j]
            : axis.IsOpen || TooWide * length < axis.Upper - axis.Lower ? axis.Around(length)
            : (axis.Lower, axis.Upper);
    }

    /// <summary>A pair of opposite points for each power of ten, from the bounds inwards.</summary>
    private async ValueTask SampleScalesAsync(int[] wide)
    {
        double Largest(int j) => Math.Max(-Space.Lower[j], Space.Upper[j]);
        int rungs = (int)Math.Min(MostRungs, wide.Max(j => PortableMath.Log10(Largest(j) / Smallest(j))));
        var batch = new Batch(Space.Dimension, 2 * (rungs + 1));
        batch.Points.FillColumns(context.Evaluator.Best?.Position ?? context.Within(Focus).RandomPoint(0.1));
        foreach (int j in wide)
        {
            for (int rung = 0; rung <= rungs; rung++)
            {
                double reach = Smallest(j) * PortableMath.Pow(Largest(j) / Smallest(j), (double)rung / rungs);
                (double low, double high) = (Math.Max(Space.Lower[j], -reach), Math.Min(Space.Upper[j], reach));
                double x = context.Random.NextDouble(low, high);
                (batch.Points[j, 2 * rung], batch.Points[j, (2 * rung) + 1]) = (x, low + (high - x));
            }
        }

        await context.Evaluator.EvaluateAsync(batch);
    }

    private bool IsDue(double[] best)
    {
        double[] peaks = LargestAmongAlike(j => Math.Abs(best[j]));
        bool IsOutOfScale(int j) => Space.Axes[j].IsLinear && best[j] != 0
            && Math.Min(TooWide * peaks[j], TooWide * TooWide * Math.Abs(best[j])) < Space.Width[j];
        SearchSpace focused = context.Within(Focus).Space;
        bool HasMoved(int j) => state.Measured is not { } last || IsAtEdge(focused, j, best[j])
            || Math.Abs(best[j]) < 0.3 * Math.Abs(last[j]);

        return Enumerable.Range(0, best.Length).Any(j => best[j] != state.Measured?[j]
            && (Space.Axes[j].IsOpen || Current[j] != Space.Focus[j] || IsOutOfScale(j))
            && HasMoved(j));
    }

    /// <summary>
    /// A variable's length is its size, unless it is near 0 by chance. Then moving it by a share of its size has far
    /// less effect than moving the others, and its length is how far it would have to go to have as much.
    /// </summary>
    private async ValueTask<double[]> MeasureLengthsAsync(Candidate best)
    {
        double[] sizes = [.. best.Position.Select((x, j) => Space.Axes[j].IsLinear ? Math.Abs(x) : 0)];
        double[] stretches = [.. sizes.Select(_ => double.PositiveInfinity)];
        foreach ((int row, List<(int Coordinate, double Size)>? effects) in (await MeasureEffectsAsync(best)).Index())
        {
            if (effects is null)
            {
                continue;
            }

            double least = 1e-6 * effects.Max(effect => effect.Size);
            double[] felt = [.. effects.Select(effect => effect.Size).Where(size => size > least).Order()];

            // A constraint that is far from its limit says nothing by a small change.
            double usual = Math.Max(felt[felt.Length / 2], row == 0 ? 0 : Probe * Math.Abs(best.Constraints[row - 1]));
            foreach ((int j, double effect) in effects)
            {
                // All may be near 0 by chance, as at a local minimum there. A size below 1 must show in the value.
                double unit = row == 0 ? Math.Min(1 / sizes[j], Probe * Math.Abs(best.Fitness.Value) / effect) : 1;
                stretches[j] = Math.Min(stretches[j], Math.Max(unit > 1 ? unit : 1, usual / effect));
            }
        }

        double[] peaks = LargestAmongAlike(j => stretches[j] <= 10 ? sizes[j] : 0);
        return [.. sizes.Select(
            (size, j) => Length(size, size > 0 ? size * stretches[j] : double.PositiveInfinity, peaks[j]))];

        // Variables with the same bounds are taken to be alike, unless one is clearly smaller.
        static double Length(double size, double stretched, double peak) =>
            peak > 0 && stretched > peak / 10 ? Math.Max(size, peak) : stretched;
    }

    /// <summary>
    /// For the objective and each constraint, how much it changes where each variable moves a little. It lists only the
    /// variables with an effect, since most of many constraints read few, and is null where none has any.
    /// </summary>
    private async ValueTask<List<(int Coordinate, double Size)>?[]> MeasureEffectsAsync(Candidate best)
    {
        double[] values = [best.Fitness.Value, .. best.Constraints];
        var effects = new List<(int Coordinate, double Size)>?[values.Length];
        IEnumerable<int> moving =
            Enumerable.Range(0, Space.Dimension).Where(j => Space.Axes[j].IsLinear && best.Position[j] != 0);
        var batch = new Batch(Space.Dimension, Math.Min(64, Space.Dimension));
        foreach (int[] slice in moving.Chunk(batch.Count))
        {
            batch.Count = slice.Length;
            batch.Points.FillColumns(best.Position);
            foreach ((int i, int j) in slice.Index())
            {
                double x = best.Position[j];
                double step = Math.CopySign(Math.Max(Probe * Math.Abs(x), Space.Axes[j].IsDiscrete ? 1 : 0), x);
                batch.Points[j, i] = x + step <= Space.Upper[j] && x + step >= Space.Lower[j] ? x + step : x - step;
            }

            await context.Evaluator.EvaluateAsync(batch);
            foreach ((int i, int j) in slice.Index())
            {
                for (int row = 0; row < values.Length && !batch[i].IsFailed; row++)
                {
                    double value = row == 0 ? batch.Values[i] : context.Evaluator.Constraint(row - 1, i);
                    double change = Math.Abs(value - values[row]);
                    if (double.IsFinite(change) && change > 1e-10 * Math.Abs(value))
                    {
                        (effects[row] ??= []).Add((j, change));
                    }
                }
            }
        }

        return effects;
    }

    /// <summary>For each coordinate, the largest of a quantity among the coordinates with the same bounds.</summary>
    private double[] LargestAmongAlike(Func<int, double> quantity)
    {
        Dictionary<(double, double), double> largest = [];
        for (int j = 0; j < Space.Dimension; j++)
        {
            (double, double) bounds = (Space.Lower[j], Space.Upper[j]);
            largest[bounds] = Math.Max(largest.GetValueOrDefault(bounds), quantity(j));
        }

        return [.. Space.Lower.Zip(Space.Upper, (low, high) => largest[(low, high)])];
    }
}

/// <summary>What a <see cref="Zoom"/> saves.</summary>
internal sealed class ZoomState
{
    public bool HasOpened { get; set; }

    public Box? Focus { get; set; }

    /// <summary>The point at which the scales were last measured.</summary>
    public double[]? Measured { get; set; }
}
