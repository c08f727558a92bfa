using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Parts;

/// <summary>
/// A walk that moves every coordinate at each step, more likely in the direction that last went with a fall in value,
/// and accepts every move. Lengths are shares of each variable's range. It saves with its owner.
/// </summary>
internal sealed class AlopexWalk
{
    /// <summary>The most moves in a step of the search.</summary>
    private const int Slice = 100;

    private const double LargestExponent = 50;

    /// <summary>Keeps the sum of the temperature's terms finite.</summary>
    private const double LargestChange = 1e300;

    public required double[] Position { get; init; }

    public Fitness Fitness { get; set; }

    /// <summary>δ, with the sign of the coordinate's last direction.</summary>
    public required double[] Strides { get; init; }

    /// <summary>The last change of each coordinate, as clipped.</summary>
    public required double[] Moves { get; init; }

    /// <summary>The last change of f. It is infinite between a failed point and a valid one.</summary>
    public double Change { get; set; }

    /// <summary>The mean |Δ| of each of the last steps, in a ring.</summary>
    public required double[] Correlations { get; init; }

    public int Steps { get; set; }

    public static AlopexWalk Idle(int dimension, WalkOptions options) => new()
    {
        Position = new double[dimension],
        Strides = new double[dimension],
        Moves = new double[dimension],
        Correlations = new double[options.TemperatureSteps],
    };

    /// <summary>Step 2.3: 1/(1 + exp(Δ/T)), or ½ with no temperature.</summary>
    public static double UpProbability(double correlation, double temperature) => temperature == 0
        ? 0.5
        : 1 / (1 + PortableMath.Exp(Math.Clamp(correlation / temperature, -LargestExponent, LargestExponent)));

    public void Begin(ReadOnlySpan<double> position, Fitness fitness, double stepLength)
    {
        JumpTo(position, fitness);
        Array.Fill(Strides, stepLength);
        Array.Clear(Correlations);
        Steps = 0;
    }

    /// <summary>Goes on from another point. A jump says nothing of the slope there.</summary>
    public void JumpTo(ReadOnlySpan<double> position, Fitness fitness)
    {
        position.CopyTo(Position);
        (Fitness, Change) = (fitness, 0);
    }

    /// <summary>Walks a slice of that many steps, and offers each point as the best.</summary>
    public async ValueTask AdvanceAsync(SearchContext context, int steps, double shrink, Incumbent best)
    {
        for (int left = Math.Min(Slice, steps - Steps); left > 0; left--, Steps++)
        {
            Move(context, shrink);

            // Step 2.5.
            Fitness fitness = await context.Evaluator.EvaluateAsync(Position);
            (Change, Fitness) = (-Incumbent.Gain(Fitness, fitness), fitness);
            best.Offer(Position, fitness);
        }
    }

    private void Move(SearchContext context, double shrink)
    {
        // At the edge of the failed points there is no size to the change, only a side to be on.
        bool atEdge = double.IsInfinity(Change);
        double change = Math.Clamp(Change, -LargestChange, LargestChange);
        double temperature = Steps == 0 ? 0 : Temperature(atEdge ? 0 : change);
        SearchSpace space = context.Space;
        for (int j = 0; j < Position.Length; j++)
        {
            // Steps 2.1 and 2.3.
            double chance = UpProbability(Moves[j] * change, atEdge ? 1 : temperature);
            bool up = context.Random.NextDouble() < chance;

            // Step 2.4.
            if (up != double.IsPositive(Strides[j]))
            {
                Strides[j] *= Steps == 0 ? -1 : -shrink;
            }

            double next = Math.Clamp(Position[j] + (Strides[j] * space.Width[j]), space.Lower[j], space.Upper[j]);
            (Moves[j], Position[j]) = ((next - Position[j]) / space.Width[j], next);
        }
    }

    /// <summary>Step 2.2: T, the mean |Δ| over all coordinates and the last steps, this one included.</summary>
    private double Temperature(double change)
    {
        double moved = 0, sum = 0;
        foreach (double move in Moves)
        {
            moved += Math.Abs(move);
        }

        Correlations[Steps % Correlations.Length] = moved / Moves.Length * Math.Abs(change);
        foreach (double correlation in Correlations)
        {
            sum += correlation;
        }

        return sum / Math.Min(Steps, Correlations.Length);
    }
}

/// <summary>What the walks of both Alopex algorithms have in common.</summary>
internal abstract record WalkOptions : AlgorithmOptions
{
    [Option("The temperature T is the mean |Δ| of this many steps.", Min = 1, Max = 1000)]
    public int TemperatureSteps { get; init; } = 10;

    public override double Work(int dimension) => 200 + (100.0 * dimension);
}
