namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>What a trust region has learned of one function, the objective or a constraint, from fit to fit.</summary>
internal sealed class Response
{
    public TaylorPrior Prior { get; set; } = TaylorPrior.Usual;

    /// <summary>That of the last model's <see cref="Warp"/>.</summary>
    public double WarpRate { get; set; }

    /// <summary>Which of the prior's changes is next.</summary>
    public int NextChange { get; set; }

    /// <summary>A constraint's Lagrange multiplier in the last step.</summary>
    public double Multiplier { get; set; }

    /// <summary>What a unit of a constraint's violation adds to the merit.</summary>
    public double Penalty { get; set; }

    /// <summary>Fits a model, and tries changes of the prior for a likelier one. Null after an overflow.</summary>
    /// <param name="design">The points, the nearest first.</param>
    /// <param name="values">The function's values at them.</param>
    /// <param name="effort">What to try.</param>
    public TaylorModel? Fit(Design design, double[] values, FitEffort effort)
    {
        double rounding = RoundingError(design, values), least = values.Min(), greatest = values.Max();
        Warp warp = Warped(new Warp(least, WarpRate).LogSlope(greatest));
        TaylorModel? model = FitAboveRounding(Prior) ?? FitAboveRounding(TaylorPrior.Usual);
        if (model is not { Surplus: > 2, Curvature: > 0 })
        {
            return model;
        }

        foreach (double change in effort.MayWarp ? (double[])[0.8, -0.8, 0.25, -0.25, 0.08, -0.08] : [])
        {
            Warp other = Warped(model.Warp.LogSlope(greatest) + change);
            model = Likelier(model, TaylorModel.Fit(model.Factor, values, other));
        }

        warp = model.Warp;
        for (int tried = 0; tried < effort.Changes; tried++)
        {
            // A change that helps is tried again.
            TaylorModel likelier = Likelier(model, FitAboveRounding(model.Prior.Changed(NextChange, design)));
            (NextChange, model) = (likelier == model ? (NextChange + 1) % TaylorPrior.Changes : NextChange, likelier);
        }

        (Prior, WarpRate) = (model.Prior, warp.Rate);
        return model;

        Warp Warped(double strength) => Warp.Of(least, greatest, Math.Clamp(strength, -12, 5));

        TaylorModel Likelier(TaylorModel held, TaylorModel? rival) =>
            rival is not null && Evidence(rival) > Evidence(held) ? rival : held;

        double Evidence(TaylorModel each) => each.LogLikelihood + each.Prior.LogDensity
            - (Math.Abs(each.Warp.LogSlope(greatest)) / 2)
            - (each.Prior.Grain > 0 == (effort.IsNoisy || rounding > 0) ? 0 : effort.NoiseEvidence);

        TaylorModel? FitAboveRounding(TaylorPrior prior)
        {
            TaylorModel? fit = TaylorModel.Fit(new TaylorFactor(design, prior), values, warp);
            for (int pass = 0; pass < 2 && fit is { Curvature: > 0 } && fit.Noise < 0.8 * rounding; pass++)
            {
                double grain = design.Frame.Radius * Math.Sqrt(rounding / fit.Curvature);
                fit = TaylorModel.Fit(new TaylorFactor(design, prior.WithGrain(grain)), values, warp);
            }

            return fit;
        }
    }

    /// <summary>
    /// Equal values at points that differ in most variables are rounded, and then the least difference between values
    /// is the unit. Likelihood alone would take such ties for a sign of no noise.
    /// </summary>
    private static double RoundingError(Design design, double[] values)
    {
        (double[] sorted, int[] order) = ([.. values], [.. Enumerable.Range(0, values.Length)]);
        sorted.AsSpan().Sort(order.AsSpan());
        (double unit, bool hasTies) = (double.PositiveInfinity, false);
        for (int i = 1; i < sorted.Length; i++)
        {
            double gap = sorted[i] - sorted[i - 1];
            unit = gap > 0 ? Math.Min(unit, gap) : unit;
            hasTies = hasTies || (gap == 0 && DifferInMost(design.Squares[order[i]], design.Squares[order[i - 1]]));
        }

        return hasTies && double.IsFinite(unit) ? unit / Math.Sqrt(12) : 0;

        static bool DifferInMost(double[] one, double[] other) =>
            one.Zip(other).Count(pair => Math.Abs(pair.First - pair.Second) > 1e-6 * pair.First) > one.Length / 2;
    }
}

/// <summary>What a fit tries.</summary>
/// <param name="Changes">How many changes of the prior. Each costs a factorization.</param>
/// <param name="IsNoisy">Whether noise is declared.</param>
/// <param name="IsObjective">Whether the function is the objective, and not a constraint.</param>
/// <param name="MayWarp">Whether only the order of the values matters.</param>
internal readonly record struct FitEffort(int Changes, bool IsNoisy, bool IsObjective = false, bool MayWarp = false)
{
    /// <summary>
    /// The gain in log-likelihood that it takes to believe in noise that was not declared. A constraint needs more,
    /// since the kinks of a greatest stress look like noise, and noise keeps steps away from the boundary.
    /// </summary>
    public double NoiseEvidence => IsObjective ? 6 : 20;
}
