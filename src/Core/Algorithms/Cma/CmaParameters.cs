using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Cma;

/// <summary>
/// The weights and learning rates of Hansen's tutorial (arXiv:1604.00772, table 1), with the quicker rates that a
/// diagonal covariance allows.
/// </summary>
internal sealed class CmaParameters
{
    public CmaParameters(int dimension, int population, bool diagonal)
    {
        double n = dimension;
        Parents = population / 2;
        double middle = PortableMath.Log((population + 1) / 2.0);
        Weights = [.. Enumerable.Range(1, population).Select(i => middle - PortableMath.Log(i))];
        double[] positive = Weights[..Parents], negative = Weights[Parents..];
        double mu = MuEff = Effective(positive);

        Cs = (mu + 2) / (n + mu + 5);
        Damping = 1 + (2 * Math.Max(0, Math.Sqrt((mu - 1) / (n + 1)) - 1)) + Cs;
        Cc = diagonal
            ? (1 + (1 / n) + (mu / n)) / (Math.Sqrt(n) + (1 / n) + (2 * mu / n))
            : (4 + (mu / n)) / (n + 4 + (2 * mu / n));
        C1 = diagonal ? 1 / (n + (2 * Math.Sqrt(n)) + (mu / n)) : 2 / (((n + 1.3) * (n + 1.3)) + mu);
        double rank = 0.25 + mu - 2 + (1 / mu);
        double cMu = diagonal ? rank / (n + (4 * Math.Sqrt(n)) + (mu / 2)) : 2 * rank / (((n + 2) * (n + 2)) + mu);
        CMu = Math.Min(1 - C1, cMu);
        ExpectedLength = Math.Sqrt(n) * (1 - (1 / (4 * n)) + (1 / (21 * n * n)));

        // Equations 50 to 53: the last of these limits keeps the covariance positive definite.
        double negativeSum = Math.Min(
            Math.Min(1 + (C1 / CMu), 1 + (2 * Effective(negative) / (mu + 2))), (1 - C1 - CMu) / (n * CMu));
        (double up, double down) = (1 / positive.Sum(), -negativeSum / negative.Sum());
        for (int i = 0; i < population; i++)
        {
            Weights[i] *= i < Parents ? up : down;
        }

        WeightSum = 1 - negativeSum;

        static double Effective(double[] weights) => PortableMath.Pow(weights.Sum(), 2) / weights.Sum(w => w * w);
    }

    /// <summary>μ.</summary>
    public int Parents { get; }

    /// <summary>By rank: positive for the parents, and negative for the rest, which makes the update active.</summary>
    public double[] Weights { get; }

    public double WeightSum { get; }

    public double MuEff { get; }

    public double Cs { get; }

    public double Damping { get; }

    public double Cc { get; }

    public double C1 { get; }

    public double CMu { get; }

    /// <summary>E‖N(0, I)‖.</summary>
    public double ExpectedLength { get; }

    /// <summary>λ = 4 + ⌊3 ln n⌋.</summary>
    public static int UsualPopulation(int dimension) => 4 + (int)(3 * PortableMath.Log(dimension));
}
