using static System.FormattableString;
using static ChaosOpt.Benchmarks.Bbob.MultimodalFunctions;
using static ChaosOpt.Benchmarks.Bbob.SeparableFunctions;
using static ChaosOpt.Benchmarks.Bbob.ValleyFunctions;

namespace ChaosOpt.Benchmarks.Bbob;

/// <summary>The 24 noiseless BBOB functions of Hansen, Finck, Ros and Auger (2009), with COCO's instances.</summary>
internal static class BbobSuite
{
    /// <summary>A rotation takes the cube of the dimension to make, and its square to apply.</summary>
    public const int GreatestDimension = 640;

    /// <summary>Seeds grow with the instance, and must stay below 2^31 − 1.</summary>
    public const int GreatestInstance = 100_000;

    public static IReadOnlyList<Benchmark> All { get; } =
    [
        Entry(1, "Sphere", Sphere),
        Entry(2, "Separable ellipsoid", Ellipsoid),
        Entry(3, "Separable Rastrigin", Rastrigin),
        Entry(4, "Bueche-Rastrigin", BuecheRastrigin),
        Entry(5, "Linear slope", LinearSlope),
        Entry(6, "Attractive sector", AttractiveSector),
        Entry(7, "Step ellipsoid", StepEllipsoid),
        Entry(8, "Rosenbrock", Rosenbrock),
        Entry(9, "Rotated Rosenbrock", RotatedRosenbrock),
        Entry(10, "Rotated ellipsoid", RotatedEllipsoid),
        Entry(11, "Discus", Discus),
        Entry(12, "Bent cigar", BentCigar),
        Entry(13, "Sharp ridge", SharpRidge),
        Entry(14, "Different powers", DifferentPowers),
        Entry(15, "Rotated Rastrigin", RotatedRastrigin),
        Entry(16, "Weierstrass", Weierstrass),
        Entry(17, "Schaffers F7", p => Schaffers(p, condition: 10)),
        Entry(18, "Schaffers F7, ill-conditioned", p => Schaffers(p, condition: 1000)),
        Entry(19, "Griewank-Rosenbrock", GriewankRosenbrock),
        Entry(20, "Schwefel", Schwefel),
        Entry(21, "Gallagher, 101 peaks", p => Gallagher(p, count: 101, reach: 5, topCondition: Math.Sqrt(1000))),
        Entry(22, "Gallagher, 21 peaks", p => Gallagher(p, count: 21, reach: 4.9, topCondition: 1000)),
        Entry(23, "Katsuura", Katsuura),
        Entry(24, "Lunacek bi-Rastrigin", Lunacek),
    ];

    private static Benchmark Entry(int number, string summary, Func<BbobProblem, Landscape> define) => new()
    {
        Name = Invariant($"bbob-f{number}"),
        Summary = summary,
        Max = BbobFunction.Bound,
        LeastDimension = 2,
        GreatestDimension = GreatestDimension,
        Minimum = "set by the instance",
        HasInstances = true,
        Build = (dimension, instance) => define(new BbobProblem(number, instance, dimension)),
    };
}
