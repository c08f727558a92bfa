using ChaosOpt.Numerics;

namespace ChaosOpt.Benchmarks.Bbob;

/// <summary>
/// The quantities that a function's number, an instance and a dimension decide. Their names follow Hansen, Finck, Ros
/// and Auger (2009), and their values follow COCO.
/// </summary>
internal sealed class BbobProblem(int function, int instance, int dimension)
{
    public int Dimension => dimension;

    /// <summary>f4 and f18 are variants of the function before them, and share its seed.</summary>
    public int Seed { get; } = (function is 4 or 18 ? function - 1 : function) + (10_000 * instance);

    public int SecondSeed => Seed + 1_000_000;

    public double FOpt
    {
        get
        {
            double ratio = 1e4 * BbobRandom.Normal(Seed, 1)[0] / BbobRandom.Normal(Seed + 1, 1)[0];
            return Math.Clamp(Math.Floor(ratio + 0.5) / 100, -1000, 1000);
        }
    }

    /// <summary>The optimum of most functions.</summary>
    public double[] XOpt => field ??= BbobRandom.Location(Seed, dimension);

    public LinearMap R => field ??= new LinearMap(BbobRandom.Rotation(SecondSeed, dimension));

    public LinearMap Q => field ??= new LinearMap(BbobRandom.Rotation(Seed, dimension));

    /// <summary>The diagonal of Λ^α, which rises from 1 to √α.</summary>
    public double[] Lambda(double alpha) => Ramp(t => PortableMath.Pow(alpha, t / 2));

    /// <summary>R Λ^α Q.</summary>
    public LinearMap Conditioning(double alpha) => R.After(Q.ThenScale(Lambda(alpha)));

    /// <summary>A number for each coordinate, from a t that runs evenly from 0 to 1.</summary>
    public double[] Ramp(Func<double, double> ofT) => Each(i => ofT(i / (dimension - 1.0)));

    /// <summary>A number for each coordinate, from its index from 0.</summary>
    public double[] Each(Func<int, double> ofIndex) => [.. Enumerable.Range(0, dimension).Select(ofIndex)];

    /// <summary>Completes a function.</summary>
    /// <param name="minimizer">Where the formula is 0.</param>
    /// <param name="costOfCoordinate">Roughly the operations for one coordinate, rotations included.</param>
    /// <param name="penalty">The weight of the squared distance outside the box.</param>
    /// <param name="formula">The function without its penalty and <see cref="FOpt"/>.</param>
    public Landscape Define(double[] minimizer, double costOfCoordinate, double penalty, PackedFormula formula) =>
        new(new BbobFunction(formula, dimension, FOpt, penalty, costOfCoordinate * dimension), FOpt, minimizer);
}
