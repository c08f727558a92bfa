using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>The steps at which models are fitted, with the products that every fit needs.</summary>
internal sealed class Design
{
    public Design(Frame frame, IReadOnlyList<double[]> steps)
    {
        (Frame, Steps) = (frame, steps);
        Directions = new LaneMatrix(frame.Size, frame.Size);
        for (int k = 0; k < frame.Size; k++)
        {
            double[] normal = frame.Normal(k);
            Dense.AddScaled(Directions.Row(k)[..frame.Size], 1 / Dense.Norm(normal), normal);
        }

        Squares = [.. steps.Select(SquaresOf)];
        Lengths = [.. steps.Select(step => Dense.Dot(step, step))];
        (Products, SquareProducts) = (new LaneMatrix(Count, Count), new LaneMatrix(Count, Count));
        for (int i = 0; i < Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                Products[i, j] = Dense.Dot(steps[i], steps[j]);
                SquareProducts[i, j] = Dense.Dot(Squares[i], Squares[j]);
            }
        }
    }

    public Frame Frame { get; }

    public IReadOnlyList<double[]> Steps { get; }

    public int Count => Steps.Count;

    /// <summary>The direction in which each variable grows, in a row.</summary>
    public LaneMatrix Directions { get; }

    /// <summary>Each step's squared parts along those directions.</summary>
    public double[][] Squares { get; }

    /// <summary>Each step's squared length.</summary>
    public double[] Lengths { get; }

    /// <summary>The inner products of the steps, in the lower triangle.</summary>
    public LaneMatrix Products { get; }

    /// <summary>Those of the <see cref="Squares"/>.</summary>
    public LaneMatrix SquareProducts { get; }

    public double[] SquaresOf(double[] step)
    {
        double[] parts = Dense.Multiply(Directions, step);
        foreach (ref double part in parts.AsSpan())
        {
            part *= part;
        }

        return parts;
    }
}
