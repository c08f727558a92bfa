namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>What a trust region has learned of one function, the objective or a constraint, from fit to fit.</summary>
internal sealed class Response
{
    public TaylorPrior Prior { get; set; } = TaylorPrior.Usual;

    /// <summary>How many changes of the prior have been tried. It decides which is next.</summary>
    public int Trials { get; set; }

    /// <summary>A constraint's Lagrange multiplier in the last step.</summary>
    public double Multiplier { get; set; }

    /// <summary>What a unit of a constraint's violation adds to the merit.</summary>
    public double Penalty { get; set; }

    /// <summary>Fits a model, and tries a few changes of the prior for a likelier one.</summary>
    /// <param name="design">The points, the nearest first.</param>
    /// <param name="values">The function's values at them.</param>
    /// <param name="changes">How many to try. Each costs a fit.</param>
    /// <param name="isNoisy">Whether noise is declared.</param>
    public TaylorModel? Fit(Design design, double[] values, int changes, bool isNoisy)
    {
        double rounding = RoundingError(design, values);
        TaylorModel? model = FitAbove(Prior) ?? FitAbove(TaylorPrior.Usual);
        for (int tried = 0; tried < changes && model is { Surplus: > 2, Curvature: > 0 }; tried++)
        {
            if (FitAbove(Changed(model.Prior, design)) is { } rival && Evidence(rival) > Evidence(model))
            {
                // A change that helps is tried again.
                model = rival;
            }
            else
            {
                Trials = (Trials + 1) % 48;
            }
        }

        Prior = model?.Prior ?? Prior;
        return model;

        double Evidence(TaylorModel each) => each.LogLikelihood + each.Prior.LogDensity(isNoisy);

        TaylorModel? FitAbove(TaylorPrior prior)
        {
            TaylorModel? fit = TaylorModel.Fit(design, values, prior);
            for (int pass = 0; pass < 2 && fit is { Curvature: > 0 } && fit.Noise < 0.8 * rounding; pass++)
            {
                double grain = design.Frame.Radius * Math.Sqrt(rounding / fit.Curvature);
                fit = TaylorModel.Fit(design, values, prior with { Grain = Math.Min(grain, 10) });
            }

            return fit;
        }
    }

    /// <summary>
    /// Equal values at points that differ in every variable are rounded, and then the least difference between values
    /// is the unit. Likelihood alone would take such ties for a sign of no noise.
    /// </summary>
    private static double RoundingError(Design design, double[] values)
    {
        int[] order = [.. Enumerable.Range(0, values.Length).OrderBy(i => values[i])];
        (double unit, bool hasTies) = (double.PositiveInfinity, false);
        foreach ((int low, int high) in order.Zip(order.Skip(1)))
        {
            double gap = values[high] - values[low];
            unit = gap > 0 ? Math.Min(unit, gap) : unit;
            hasTies |= gap == 0 && design.Squares[low].Zip(design.Squares[high]).Count(Differ) > design.Frame.Size / 2;
        }

        return hasTies && double.IsFinite(unit) ? unit / Math.Sqrt(12) : 0;

        static bool Differ((double One, double Other) pair) => Math.Abs(pair.One - pair.Other) > 1e-6 * pair.One;
    }

    private TaylorPrior Changed(TaylorPrior prior, Design design)
    {
        // Noise shows first at the distance of the nearest points.
        double near = design.Frame.Radius * Math.Sqrt(design.Lengths[Math.Min(design.Count - 1, 1 + (Trials / 16))]);
        return (Trials % 8) switch
        {
            0 => prior with { Reach = Math.Min(prior.Reach * 1.6, 1e4) },
            1 => prior with { Reach = Math.Max(prior.Reach / 1.6, 1e-12) },
            2 => prior with { Grain = Math.Min(10, prior.Grain > 0 ? prior.Grain * 1.5 : near / (Trials % 16 < 8 ? 2 : 6)) },
            3 => prior with { Grain = Trials % 16 < 8 ? prior.Grain / 1.5 : 0 },
            4 => prior with { Separability = Math.Min(prior.Separability * 4, 1e6) },
            6 => prior with { Decay = Math.Min(prior.Decay * 3, 100) },
            7 => prior with { Decay = Math.Max(prior.Decay / 3, 1e-4) },
            _ => prior with { Separability = Math.Max(prior.Separability / 4, 1e-2) },
        };
    }
}
