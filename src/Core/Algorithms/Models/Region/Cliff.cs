using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>
/// The edge of a region in which evaluations fail: a slightly bent plane, with a normal posterior by expectation
/// propagation (Minka, 2001). Points on its safe side may still fail by chance, at a rate that is learned too.
/// </summary>
internal sealed class Cliff
{
    private const int Sweeps = 8;

    /// <summary>The probability of a valid result beyond the edge, which the model is too simple to rule out.</summary>
    private const double Misfit = 1e-3;

    private readonly double bend;
    private readonly double[] mean;
    private readonly LaneMatrix covariance;

    /// <summary>The prior: an edge about a radius away, in any direction, that bends as the box would.</summary>
    private Cliff(Frame frame)
    {
        bend = 0.5 * frame.Radius;
        (mean, covariance) = (new double[frame.Size + 2], Dense.Identity(frame.Size + 2, 1.0 / frame.Size));
        (covariance[0, 0], covariance[1, 1], mean[0]) = (2, 1, -0.5);
    }

    /// <summary>At most two edges, as far as they predict the failures better than chance does.</summary>
    public static List<Cliff> Find(Frame frame, IEnumerable<NearbyResult> results)
    {
        List<Cliff> cliffs = [];
        List<Site> sites = [.. results.Select(each => new Site(each.Step, each.HasFailed))];
        while (cliffs.Count < 2 && sites.Count(site => site.HasFailed) is var failures and >= 2)
        {
            var cliff = new Cliff(frame);
            double byChance = sites.Sum(site =>
                PortableMath.Log(((site.HasFailed ? failures : sites.Count - failures) - 0.5) / sites.Count));
            if (!(cliff.Learn(sites) > byChance))
            {
                break;
            }

            cliffs.Add(cliff);
            sites =
            [
                .. from site in sites
                   where !site.HasFailed || cliff.Excess(site.Step, 0.5) < 0
                   select new Site(site.Step, site.HasFailed),
            ];
        }

        return cliffs;
    }

    /// <summary>How far a step is beyond the edge, were that so many standard deviations nearer.</summary>
    /// <param name="step">The step.</param>
    /// <param name="caution">The standard deviations.</param>
    /// <param name="gradient">Receives the gradient, if given.</param>
    public double Excess(double[] step, double caution, double[]? gradient = null)
    {
        double[] terms = Terms(step), spread = Dense.Multiply(covariance, terms);
        double deviation = Math.Sqrt(Math.Max(Dense.Dot(terms, spread), 1e-20));
        Dense.Scale(spread, caution / deviation);
        Dense.AddScaled(spread, 1, mean);
        for (int k = 0; gradient is not null && k < step.Length; k++)
        {
            gradient[k] = spread[k + 2] + (2 * bend * step[k] * spread[1]);
        }

        return Dense.Dot(terms, spread);
    }

    private double[] Terms(double[] step) => [1, bend * Dense.Dot(step, step), .. step];

    /// <summary>Gives the logarithm of the probability with which the other results predict each one.</summary>
    private double Learn(List<Site> sites)
    {
        (double evidence, double flakiness) = (0, 0.05);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            (evidence, double byChance, int valid) = (0, 0, 0);
            foreach (Site site in sites)
            {
                (double probability, double chance) = Update(site, site.HasFailed ? flakiness : Misfit);
                evidence += PortableMath.Log(site.HasFailed ? probability : probability * (1 - flakiness));
                (byChance, valid) = site.HasFailed ? (byChance + chance, valid) : (byChance, valid + 1);
            }

            flakiness = (byChance + 0.05) / (byChance + valid + 2);
        }

        return evidence;
    }

    /// <summary>
    /// Renews one result's part in the posterior. Gives its probability by the others, and the probability that it lies
    /// on the wrong side.
    /// </summary>
    private (double Probability, double Chance) Update(Site site, double exception)
    {
        double[] terms = Terms(site.Step), spread = Dense.Multiply(covariance, terms);
        double variance = Dense.Dot(terms, spread), middle = Dense.Dot(terms, mean);
        double otherVariance = 1 / ((1 / variance) - site.Precision);
        double otherMean = otherVariance * ((middle / variance) - site.Shift);
        if (!(otherVariance > 0 && double.IsFinite(otherVariance + otherMean)))
        {
            return (0.5, 0);
        }

        // An edge bends differently in each direction, which blurs what far points say.
        double total = otherVariance + (0.03 * terms[1] * terms[1]) + 1e-8;
        double sign = site.HasFailed ? 1 : -1;
        (double logarithm, double hazard) = NormalTail.LogProbability(sign * otherMean / Math.Sqrt(total));
        double rightSide = PortableMath.Exp(logarithm), probability = exception + ((1 - exception) * rightSide);
        double pull = sign * (1 - exception) * rightSide * hazard / (probability * Math.Sqrt(total));
        double firmness = Math.Max(0, pull * (pull + (otherMean / total)));
        double precision = firmness / (1 - (otherVariance * firmness));
        double shift = pull + (precision * (otherMean + (otherVariance * pull)));

        double change = precision - site.Precision, scale = 1 / (1 + (change * variance));
        Dense.AddScaled(mean, scale * (shift - site.Shift - (change * middle)), spread);
        Dense.AddOuter(covariance, -scale * change, spread);
        (site.Precision, site.Shift) = (precision, shift);
        return (probability, exception * (1 - rightSide) / probability);
    }

    /// <summary>A result, and the normal factor that stands for it.</summary>
    private sealed record Site(double[] Step, bool HasFailed)
    {
        public double Precision { get; set; }

        public double Shift { get; set; }
    }
}
