using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Chaos;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Papers.Viloc;

/// <summary>
/// Variable Interval Length Opposition-based Chaos optimization. From one point x*, and the whole box as the interval
/// [a, b], it repeats these steps. A trial that is better becomes x* at once, so trials are evaluated one at a time. It
/// has no stop rule of its own.
/// <list type="number">
/// <item>Coarse search, many times: try a chaotic point of the interval, then x* contracted towards the origin, then
/// the opposite point a + b − x*.</item>
/// <item>Fine search, many times: try a chaotic step from x*, then one from its opposite point. Their
/// weight θ = 1 − 1/k counts these iterations, and so starts anew in each cycle.</item>
/// <item>Try the opposite point once more, and move the ends of the interval according to which of the two won.
/// Both ends are clipped to the box.</item>
/// </list>
/// The shift-invariant variant contracts towards the chaotic point, and centres the interval on x*.
/// </summary>
internal sealed class Viloc(SearchContext context, VilocOptions options, VilocState? saved) : ISearch
{
    private const int MostIterationsInStep = 32;

    private readonly VilocState state = saved ?? new VilocState
    {
        Orbits = new Orbits(options.Map, context.Dimension, context.Random),
        Best = Incumbent.None(context.Space),
        Interval = new WorkingInterval { A = [.. context.Space.Lower], B = [.. context.Space.Upper] },
        Remembered = new double[context.Dimension],
    };

    private readonly bool invariant = options.Variant == VilocVariant.ShiftInvariant;
    private readonly double[] u = new double[context.Dimension];
    private readonly double[] anchor = new double[context.Dimension];
    private readonly double[] trial = new double[context.Dimension];

    public static Algorithm Algorithm { get; } =
        new Algorithm<VilocOptions, VilocState>((context, options, saved) => new Viloc(context, options, saved))
        {
            Name = "viloc",
            Summary = "Opposition-based chaos search in an interval of variable length. It is biased to the origin.",
            Topology = Topology.Full,
        };

    public object State => state;

    public async ValueTask<StepOutcome> StepAsync()
    {
        if (!state.HasBegun)
        {
            await BeginAsync();
        }

        for (int taken = 0; taken < MostIterationsInStep; taken++)
        {
            long k = ++state.Iteration - options.CoarseSteps;
            if (k > options.FineSteps)
            {
                await UpdateIntervalAsync();
                (state.Iteration, state.HasImproved) = (0, false);
                break;
            }

            state.Orbits.NextSigned(u);
            await (k <= 0 ? SearchCoarselyAsync() : SearchFinelyAsync(theta: 1 - (1.0 / k)));
        }

        return StepOutcome.Searching;
    }

    public void Receive(Candidate migrant) => state.HasImproved |= state.Best.Offer(migrant.Position, migrant.Fitness);

    /// <summary>β = (1 − θ)·m + θ·|u|, of equations 2 and 5.</summary>
    internal static double Beta(double theta, double memory, double u) =>
        ((1 - theta) * memory) + (theta * Math.Abs(u));

    private async ValueTask BeginAsync()
    {
        state.HasBegun = true;
        state.Orbits.NextSigned(state.Remembered);
        if (context.Start is { } start)
        {
            state.Best.Offer(start.Position, start.Fitness);
            return;
        }

        for (int j = 0; j < trial.Length; j++)
        {
            state.Best.Position[j] = context.Random.NextDouble(context.Space.Lower[j], context.Space.Upper[j]);
        }

        state.Best.Fitness = await context.Evaluator.EvaluateAsync(state.Best.Position);
    }

    private async ValueTask SearchCoarselyAsync()
    {
        (double[] a, double[] b, double[] best) = (state.Interval.A, state.Interval.B, state.Best.Position);

        // Step 1.1: a chaotic point of the interval.
        for (int j = 0; j < trial.Length; j++)
        {
            trial[j] = anchor[j] = a[j] + ((b[j] - a[j]) * (invariant ? (u[j] + 1) / 2 : Math.Abs(u[j])));
        }

        if (await TryAsync(mayBePartial: true))
        {
            u.CopyTo(state.Remembered, 0);
        }

        // Step 1.2: the contraction. As published it is towards the origin, whatever the function.
        if (options.Contraction)
        {
            if (invariant)
            {
                state.Orbits.NextSigned(u);
            }

            for (int j = 0; j < trial.Length; j++)
            {
                double centre = invariant ? anchor[j] : 0;
                trial[j] = centre + ((best[j] - centre) * Math.Abs(u[j]));
            }

            await TryAsync(mayBePartial: true);
        }

        // Step 1.3: the opposite point.
        if (Oppose() && await TryAsync(mayBePartial: false))
        {
            RememberComplement();
        }
    }

    private async ValueTask SearchFinelyAsync(double theta)
    {
        (double[] best, double[] remembered) = (state.Best.Position, state.Remembered);

        // Step 2.1: around the best point.
        double eta = DrawEta();
        for (int j = 0; j < trial.Length; j++)
        {
            trial[j] = best[j] + (eta * Beta(theta, remembered[j], u[j]) * u[j] * Unit(j));
        }

        if (await TryAsync(mayBePartial: true))
        {
            RememberComplement();
        }

        // Step 2.2: around its opposite.
        eta = DrawEta();
        for (int j = 0; j < trial.Length; j++)
        {
            double beta = Beta(theta, 1 - Math.Abs(remembered[j]), u[j]);
            trial[j] = state.Interval.Opposite(j, best[j]) - (eta * beta * u[j] * Unit(j));
        }

        if (await TryAsync(mayBePartial: true))
        {
            u.CopyTo(remembered, 0);
        }
    }

    /// <summary>Step 3.</summary>
    private async ValueTask UpdateIntervalAsync()
    {
        state.Best.Position.CopyTo(anchor, 0);
        bool oppositeWon = Oppose() && await TryAsync(mayBePartial: false);
        if (invariant)
        {
            // With no valid point yet there is nothing to close in on.
            bool keep = state.HasImproved || state.Best.Fitness.IsFailed;
            state.Interval.Centre(context.Space, state.Best.Position, keep ? 1 : options.Shrink);
            return;
        }

        for (int j = 0; j < anchor.Length && !state.Best.Fitness.IsFailed; j++)
        {
            double s = options.IntervalShift * context.Random.NextDouble();
            state.Interval.Move(context.Space, j, anchor[j], s, oppositeWon);
        }
    }

    /// <summary>Evaluates the trial, and adopts it if it is better.</summary>
    private async ValueTask<bool> TryAsync(bool mayBePartial)
    {
        if (mayBePartial && invariant && options.FewCoordinates && !state.Best.Fitness.IsFailed)
        {
            KeepMostCoordinates();
        }

        Fitness fitness = await context.Evaluator.EvaluateAsync(trial);
        bool won = state.Best.Offer(trial, fitness);
        state.HasImproved |= won;
        return won;
    }

    /// <summary>One coordinate of the trial changes for certain, and each other with probability 1/n.</summary>
    private void KeepMostCoordinates()
    {
        int certain = context.Random.NextIndex(trial.Length);
        for (int j = 0; j < trial.Length; j++)
        {
            if (j != certain && context.Random.NextIndex(trial.Length) != 0)
            {
                trial[j] = state.Best.Position[j];
            }
        }
    }

    /// <summary>Makes a + b − x* the trial, and says whether that is another point than x*.</summary>
    private bool Oppose()
    {
        for (int j = 0; j < trial.Length; j++)
        {
            trial[j] = state.Interval.Opposite(j, state.Best.Position[j]);
        }

        return !trial.AsSpan().SequenceEqual(state.Best.Position);
    }

    /// <summary>ū ← 1 − |u|.</summary>
    private void RememberComplement()
    {
        for (int j = 0; j < u.Length; j++)
        {
            state.Remembered[j] = 1 - Math.Abs(u[j]);
        }
    }

    /// <summary>The published fine steps are in the variables' own units.</summary>
    private double Unit(int j) => invariant ? state.Interval.B[j] - state.Interval.A[j] : 1;

    private double DrawEta()
    {
        double eta;
        do
        {
            eta = options.StepMean + (options.StepDeviation * context.Random.NextNormal());
        }
        while (eta is < 0.01 or > 0.9);

        return eta;
    }
}

internal sealed class VilocState
{
    public required Orbits Orbits { get; init; }

    public required Incumbent Best { get; init; }

    public required WorkingInterval Interval { get; init; }

    /// <summary>ū.</summary>
    public required double[] Remembered { get; init; }

    public bool HasBegun { get; set; }

    /// <summary>The coarse and fine iterations of this cycle so far.</summary>
    public long Iteration { get; set; }

    /// <summary>Whether this cycle has found a better point.</summary>
    public bool HasImproved { get; set; }
}
