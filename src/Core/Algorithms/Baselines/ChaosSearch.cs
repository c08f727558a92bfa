using ChaosOpt.Chaos;
using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Baselines;

/// <summary>
/// Chaos optimization in its three classic forms. Each sweeps a box with chaotic points in stages, which end when
/// many trials in a row fail. They differ in the box of the later stages.
/// </summary>
internal sealed class ChaosSearch(SearchContext context, ChaosSearchOptions options, ChaosSearchState? saved) : ISearch
{
    /// <summary>The search has converged when it is confined to this share of every range.</summary>
    private const double CollapsedWidth = 1e-12;

    private readonly ChaosSearchState state = saved ?? new ChaosSearchState
    {
        Orbits = new Orbits(options.Map, context.Dimension, context.Random),
        Best = new double[context.Dimension],
        Lower = [.. context.Space.Lower],
        Upper = [.. context.Space.Upper],
        Radius = options.Radius,
    };

    private readonly Batch trials = new(context.Dimension, options.Batch);
    private readonly double[] from = new double[context.Dimension];
    private readonly double[] to = new double[context.Dimension];

    public static Algorithm Algorithm { get; } =
        new Algorithm<ChaosSearchOptions, ChaosSearchState>(
            (context, options, saved) => new ChaosSearch(context, options, saved))
        {
            Name = "chaos",
            Summary = "Chaos optimization: one-stage, two-stage or mutative-scale.",
            Topology = Topology.Full,
        };

    public object State => state;

    private bool IsMutative => options.Variant == ChaosSearchVariant.MutativeScale;

    private int Patience => options.Patience ?? (IsMutative ? 200 : 1000);

    private double Shrink => options.Shrink ?? (IsMutative ? 0.8 : 0.5);

    public async ValueTask<StepOutcome> StepAsync()
    {
        // A sweep never runs past the end of its stage.
        trials.Count = Math.Min(options.Batch, Patience - state.Failures);
        Aim();
        state.Orbits.Fill(trials.Points, trials.Count, from, to);
        await context.Evaluator.EvaluateAsync(trials);

        int best = trials.Best();
        state.Failures += trials.Count;
        if (trials[best].Beats(state.BestFitness))
        {
            trials.Points.ReadColumn(best, state.Best);
            (state.BestFitness, state.Failures) = (trials[best], trials.Count - 1 - best);
        }

        return state.Failures < Patience ? StepOutcome.Searching : EndStage();
    }

    /// <summary>The migrant becomes x*. The further away it is, the wider the search around it opens again.</summary>
    public void Receive(Candidate migrant)
    {
        SearchSpace space = context.Space;
        for (int j = 0; j < context.Dimension && state.IsNarrowing; j++)
        {
            double distance = Math.Abs(migrant.Position[j] - state.Best[j]);
            state.Radius = Math.Clamp(distance / space.Width[j], state.Radius, options.Radius);
            if (migrant.Position[j] < state.Lower[j] || migrant.Position[j] > state.Upper[j])
            {
                Centre(j, migrant.Position[j], Math.Max(distance, (state.Upper[j] - state.Lower[j]) / 2));
            }
        }

        migrant.Position.CopyTo(state.Best, 0);
        (state.BestFitness, state.Failures) = (migrant.Fitness, 0);
    }

    /// <summary>The trials are L + z·W at first; then x* + α·W(2z − 1), or midway from x* to a + z(b − a).</summary>
    private void Aim()
    {
        for (int j = 0; j < from.Length; j++)
        {
            double x = state.Best[j], reach = state.Radius * context.Space.Width[j];
            (from[j], to[j]) = !state.IsNarrowing ? (state.Lower[j], state.Upper[j])
                : IsMutative ? ((x + state.Lower[j]) / 2, (x + state.Upper[j]) / 2)
                : (x - reach, x + reach);
        }
    }

    private StepOutcome EndStage()
    {
        state.Failures = 0;
        if (options.Variant == ChaosSearchVariant.OneStage || state.BestFitness.IsFailed)
        {
            return StepOutcome.Searching;
        }

        bool collapsed = true;
        if (IsMutative)
        {
            for (int j = 0; j < context.Dimension; j++)
            {
                double reach = Shrink * (state.Upper[j] - state.Lower[j]) / 2;
                Centre(j, state.Best[j], reach);

                // Far from zero, rounding stops a box from shrinking long before it is that narrow.
                collapsed &= reach < Math.Max(CollapsedWidth * context.Space.Width[j], 1e-14 * Math.Abs(state.Best[j]));
            }
        }
        else
        {
            state.Radius *= state.IsNarrowing ? Shrink : 1;
            collapsed = state.Radius < CollapsedWidth;
        }

        state.IsNarrowing = true;
        return collapsed ? StepOutcome.Converged : StepOutcome.Searching;
    }

    private void Centre(int j, double centre, double reach)
    {
        state.Lower[j] = Math.Max(context.Space.Lower[j], centre - reach);
        state.Upper[j] = Math.Min(context.Space.Upper[j], centre + reach);
    }
}

internal sealed class ChaosSearchState
{
    public required Orbits Orbits { get; init; }

    /// <summary>x*.</summary>
    public required double[] Best { get; init; }

    public Fitness BestFitness { get; set; } = Fitness.Failed;

    /// <summary>Whether the first stage is over.</summary>
    public bool IsNarrowing { get; set; }

    /// <summary>Trials since x* last moved or the stage began.</summary>
    public int Failures { get; set; }

    /// <summary>Two-stage's α.</summary>
    public required double Radius { get; set; }

    /// <summary>The lower corner, a, of mutative-scale's box.</summary>
    public required double[] Lower { get; init; }

    /// <summary>Its upper corner, b.</summary>
    public required double[] Upper { get; init; }
}
