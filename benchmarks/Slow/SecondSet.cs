using static System.Math;
using static ChaosOpt.Measurements.Slow.Formula;
using static ChaosOpt.Measurements.Slow.Interval;

namespace ChaosOpt.Measurements.Slow;

/// <summary>More problems of the same families, which show whether a gain on the first set is general.</summary>
internal static class SecondSet
{
    public static Simulator[] All { get; } =
    [
        new("smooth", "camel2", Camel, [Real(-3, 3), Real(-2, 2)], [0.0898420131, -0.712656403]),
        new("smooth", "decay4", Decay, [Real(0, 10), LogReal(0.01, 1), Real(0, 10), LogReal(0.3, 30)], [3, 0.2, 2, 4]),
        new("smooth", "thermostat5", Thermostat, Reals(5, 0, 1), [0.3, 0.7, 0.2, 0.8, 0.65]),
        new("smooth", "bowl20", Bowl, [.. Reals(4, 0, 2), .. Reals(16, -1, 2)], new double[20]),
        new("rounded", "wood4", Wood, Reals(4, -1, 2), [1, 1, 1, 1]) { Digits = 5 },
        new("rounded", "lots6", Lots, [.. Enumerable.Repeat(LogReal(1, 1000), 6)], [10, 20, 30, 40, 50, 60])
            { Jitter = 1e-3 },
        new("rounded", "wing10", Wing,
            [
                Real(150, 200), Real(220, 300), Real(6, 10), Real(-10, 25), Real(16, 45), Real(0.5, 1),
                Real(0.08, 0.18), Real(2.5, 6), Real(1700, 2500), Real(0.025, 0.08),
            ],
            [150, 220, 6, 0, 16, 0.5, 0.18, 2.5, 1700, 0.025]) { Digits = 4 },
        new("noisy", "goldstein2", Goldstein, Reals(2, -2, 2), [0, -1]) { Noise = 0.02 },
        new("noisy", "yield5", Yield, Reals(5, -1, 2), new double[5]) { Noise = 0.02 },
        new("noisy", "lots8", Lots, [.. Enumerable.Repeat(LogReal(2, 500), 8)], [10, 20, 30, 40, 50, 60, 70, 80])
            { RelativeNoise = 0.01 },
        new("mixed", "kernel4", Kernel,
            [LogReal(1e-3, 1e4), LogReal(1e-6, 10), Whole(1, 6), Choice("poly", "rbf", "sigmoid")], [30, 0.003, 3, 1]),
        new("mixed", "forest6", Forest,
            [
                Whole(10, 500, log: true), Whole(2, 30), Whole(1, 50, log: true), Real(0.05, 1),
                Choice("gini", "entropy"), Choice("bootstrap", "whole"),
            ],
            [200, 12, 3, 0.35, 1, 0]),
        new("mixed", "lots7", Lots, [.. Enumerable.Repeat(Whole(2, 200), 4), .. Reals(3, 5, 200)],
            [10, 20, 30, 40, 50, 60, 70]),
        new("constrained", "spring3", Spring, [Real(0.05, 0.2), Real(0.25, 1.3), Real(2, 15)],
            [0.0516890609, 0.3567177360, 11.288965986]),
        new("constrained", "himmelblau5", Himmelblau, [Real(78, 102), Real(33, 45), .. Reals(3, 27, 45)],
            [78, 33, 29.9952560257, 45, 36.7758129058]),
        new("constrained", "polynomial7", Polynomial, Reals(7, -5, 6),
            [2.3304993515, 1.9513723685, -0.4775413995, 4.3657262492, -0.6244869591, 1.0381309941, 1.5942266781]),
        new("constrained", "portfolio12", Portfolio, Reals(12, 0, 3), [0, 0, 0, .. Enumerable.Repeat(1.0, 9)]),
        new("crashing", "dome3", Dome, Reals(3, -1.2, 1.2), [1 / 3.0, 2 / 3.0, 2 / 3.0]),
        new("crashing", "ledge4", Ledge, Reals(4, -2, 1), new double[4]),
        new("crashing", "diverging5", Diverging, [LogReal(1e-4, 10), Real(0, 0.99), .. Reals(3, -2, 1)],
            [0.1, 0.8, 0, 0, 0]),
        new("crashing", "bowl8", Bowl, [.. Reals(4, 0, 2), .. Reals(4, -1, 2)], new double[8]) { Flaky = 0.25 },
    ];

    private static Answer Camel(double[] x) =>
        ((4 - (2.1 * Sq(x[0])) + (Pow(x[0], 4) / 3)) * Sq(x[0])) + (x[0] * x[1]) + (((4 * Sq(x[1])) - 4) * Sq(x[1]));

    /// <summary>The calibration of two decays against exact measurements.</summary>
    private static Answer Decay(double[] x) => Sum(16, i =>
    {
        double t = 0.03 * Pow(1.5, i);
        return Sq((x[0] * Exp(-x[1] * t)) + (x[2] * Exp(-x[3] * t)) - (3 * Exp(-0.2 * t)) - (2 * Exp(-4 * t)));
    });

    /// <summary>Badly scaled: the curvatures span four decades, and the valley bends.</summary>
    private static Answer Thermostat(double[] x)
    {
        double[] d = [x[0] - 0.3, x[1] - 0.7, x[2] - 0.2, x[3] - 0.8, x[4] - 0.65];
        return Log(1 + Sum(5, i => Pow(10, i - 1) * Sq(d[i] + (i > 0 ? (0.3 * d[i - 1]) + (0.5 * Sq(d[0])) : 0))));
    }

    /// <summary>Convex and coupled. The first four variables end on their bounds.</summary>
    private static Answer Bowl(double[] x) =>
        x[..4].Sum() + Sum(x.Length, i => (1 + (i % 4)) * (Cosh(x[i]) - 1))
        + Sum(x.Length - 1, i => Sq(x[i] - x[i + 1]) / 2);

    private static Answer Wood(double[] x) =>
        300 + (100 * Sq(x[1] - Sq(x[0]))) + Sq(1 - x[0]) + (90 * Sq(x[3] - Sq(x[2]))) + Sq(1 - x[2])
        + (10 * Sq(x[1] + x[3] - 2)) + (0.1 * Sq(x[1] - x[3]));

    /// <summary>Lot sizes along a supply chain: the costs of orders, stock, and lots that do not match.</summary>
    private static Answer Lots(double[] x)
    {
        double[] q = [.. x.Select((lot, i) => lot / (10 * (i + 1)))];
        return Sum(q.Length, i => (1 + (i % 3)) * (q[i] + (1 / q[i])))
            + Sum(q.Length - 1, i => (q[i] / q[i + 1]) + (q[i + 1] / q[i]));
    }

    /// <summary>The weight of a light aircraft's wing. All variables but the sweep end on their bounds.</summary>
    private static Answer Wing(double[] x)
    {
        double sweep = double.CosPi(x[3] / 180);
        return (0.036 * Pow(x[0], 0.758) * Pow(x[1], 0.0035) * Pow(x[2] / Sq(sweep), 0.6) * Pow(x[4], 0.006)
            * Pow(x[5], 0.04) * Pow(100 * x[6] / sweep, -0.3) * Pow(x[7] * x[8], 0.49)) + (x[0] * x[9]);
    }

    /// <summary>The logarithm of Goldstein and Price's function.</summary>
    private static Answer Goldstein(double[] x)
    {
        double s = x[0] + x[1], d = (2 * x[0]) - (3 * x[1]);
        return Log((1 + (Sq(s + 1) * (19 - (14 * s) + (3 * s * s)))) * (30 + (d * d * (18 - (16 * d) + (3 * d * d)))));
    }

    /// <summary>A process's yield, which is nearly nothing far from its peak.</summary>
    private static Answer Yield(double[] x) => -90 / (1 + Mix(x).Select((z, i) => 0.2 * (i + 1) * z * z).Sum());

    /// <summary>Shaped like a kernel classifier's errors on 1,000 examples: a valley between plateaus.</summary>
    private static Answer Kernel(double[] x)
    {
        double c = Log10(x[0] / 30), gamma = Log10(x[1] / 0.003);
        double kind = new[] { 0.03 + (0.02 * Sq(x[2] - 3)), 0, 0.1 + (0.2 * Sq(Max(0, gamma))) }[(int)x[3]];
        double bad = kind + (0.15 * Sq(Min(0, c + gamma))) + (0.01 * Sq(c)) + ((gamma > 0 ? 0.3 : 0.01) * Sq(gamma));
        return Floor(1000 * (0.5 - (0.4795 * Exp(-bad * (1 + bad))))) / 1000;
    }

    /// <summary>Shaped like a random forest's loss. Beyond some depth and size, nothing changes.</summary>
    private static Answer Forest(double[] x)
    {
        double size = Sq(Min(0, Log(x[0] / 200))), depth = Sq(Min(0, Log(x[1] / 12))), leaf = Log(x[2] / 3);
        double features = Log(x[3] / (x[5] == 0 ? 0.35 : 0.2)) - (0.2 * leaf);
        return 0.2 + (0.004 * size) + (0.08 * depth) + (0.012 * Sq(leaf) / (1 + depth)) + (0.02 * Sq(features))
            + (0.002 * (1 - x[4])) + (0.006 * x[5]);
    }

    /// <summary>The weight of a coil spring, with limits on deflection, stress, surge and diameter.</summary>
    private static Answer Spring(double[] x)
    {
        (double wire, double coil, double turns) = (x[0], x[1], x[2]);
        return new(
            (turns + 2) * coil * wire * wire,
            1 - (Pow(coil, 3) * turns / (71785 * Pow(wire, 4))),
            (((4 * coil) - wire) * coil / (12566 * Pow(wire, 3) * (coil - wire))) + (1 / (5108 * wire * wire)) - 1,
            1 - (140.45 * wire / (coil * coil * turns)),
            ((wire + coil) / 1.5) - 1);
    }

    /// <summary>Himmelblau's process design, which is problem g04 of the usual constrained set.</summary>
    private static Answer Himmelblau(double[] x)
    {
        double u = 85.334407 + (0.0056858 * x[1] * x[4]) + (0.0006262 * x[0] * x[3]) - (0.0022053 * x[2] * x[4]);
        double v = 80.51249 + (0.0071317 * x[1] * x[4]) + (0.0029955 * x[0] * x[1]) + (0.0021813 * Sq(x[2]));
        double w = 9.300961 + (0.0047026 * x[2] * x[4]) + (0.0012547 * x[0] * x[2]) + (0.0019085 * x[2] * x[3]);
        double cost = (5.3578547 * Sq(x[2])) + (0.8356891 * x[0] * x[4]) + (37.293239 * x[0]) - 40792.141;
        return new(cost, u - 92, -u, v - 110, 90 - v, w - 25, 20 - w);
    }

    /// <summary>Problem g09 of the usual constrained set.</summary>
    private static Answer Polynomial(double[] x) => new(
        Sq(x[0] - 10) + (5 * Sq(x[1] - 12)) + Pow(x[2], 4) + (3 * Sq(x[3] - 11)) + (10 * Pow(x[4], 6)) + (7 * Sq(x[5]))
            + Pow(x[6], 4) - (4 * x[5] * x[6]) - (10 * x[5]) - (8 * x[6]),
        (2 * Sq(x[0])) + (3 * Pow(x[1], 4)) + x[2] + (4 * Sq(x[3])) + (5 * x[4]) - 127,
        (7 * x[0]) + (3 * x[1]) + (10 * Sq(x[2])) + x[3] - x[4] - 282,
        (23 * x[0]) + Sq(x[1]) + (6 * Sq(x[5])) - (8 * x[6]) - 196,
        (4 * Sq(x[0])) + Sq(x[1]) - (3 * x[0] * x[1]) + (2 * Sq(x[2])) + (5 * x[5]) - (11 * x[6]));

    /// <summary>Diminishing returns under a budget and a limit on risk. Three projects are not worth funding.</summary>
    private static Answer Portfolio(double[] x) => new(
        -Sum(12, i => (i < 3 ? 0.5 : i < 8 ? 2 : 6) * Log(1 + x[i])), x.Sum() - 9, x[8..].Sum(Sq) - 4);

    /// <summary>A slope that ends at a round cliff.</summary>
    private static Answer Dome(double[] x) => x.Sum(Sq) > 1 + 1e-12 ? double.NaN : -x[0] - (2 * x[1]) - (2 * x[2]);

    /// <summary>A bowl that a flat cliff cuts short.</summary>
    private static Answer Ledge(double[] x) =>
        x.Sum() > 0 ? double.NaN : Sum(4, i => (1 + i) * (Exp(x[i]) - 1 - x[i])) - x.Sum();

    /// <summary>A training run that diverges at three times the best rate.</summary>
    private static Answer Diverging(double[] x)
    {
        double pace = Log(x[0] / (1 - x[1]) / 0.5);
        return pace > Log(3) ? double.NaN : Sqrt(1 + (0.3 * Sq(pace)) + (2 * Sq(x[1] - 0.8)) + Mix(x[2..]).Sum(Sq));
    }
}
