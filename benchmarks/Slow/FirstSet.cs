using System.Numerics;
using static System.Math;
using static ChaosOpt.Measurements.Slow.Formula;
using static ChaosOpt.Measurements.Slow.Interval;

namespace ChaosOpt.Measurements.Slow;

/// <summary>The 18 problems on which the peers were run.</summary>
internal static class FirstSet
{
    public static Simulator[] All { get; } =
    [
        new("smooth", "branin2", Branin, [Real(-5, 10), Real(0, 15)], [3.141592653, 2.274999984]) { Scale = 29.02 },
        new("smooth", "hartmann6", Hartmann6, Reals(6, 0, 1),
            [0.2016895115, 0.1500106949, 0.4768739738, 0.2753324304, 0.311651617, 0.6573005325]) { Scale = 3.096 },
        new("smooth", "chain12", Chain,
            [.. Enumerable.Range(0, 6).SelectMany(i => new[] { Real(i - 1, i + 4), Real(-6, 1) })],
            [
                0.9289562759, -1.905670043, 1.775077543, -3.210399574, 2.958988274, -3.528302469,
                4.449668881, -3.548904737, 5.551579263, -2.722168773, 6.171590043, -1.309494608,
            ]) { Scale = 213.8 },
        new("rounded", "suspension4", Suspension, [Real(2e3, 6e4), Real(200, 6e3), Real(2e3, 1e5), Real(100, 4e3)],
            [2000, 1584.839671, 2000, 722.0596259]) { Scale = 3.813, Digits = 4 },
        new("rounded", "rosenbrock3", Rosenbrock, Reals(3, -2, 2),
            [0.9999999683, 0.9999999387, 0.9999998816]) { Scale = 277.2, Digits = 4 },
        new("rounded", "ellipsoid8", Ellipsoid, Reals(8, -0.6, 1.4),
            [
                4.634808359e-08, -2.570948221e-08, -3.162767148e-08, -7.0983038e-08,
                -1.147380955e-07, -8.274052588e-08, -5.829460348e-08, -5.552839888e-08,
            ]) { Scale = 41.42, Jitter = 1e-3 },
        new("noisy", "hartmann3", Hartmann3, Reals(3, 0, 1),
            [0.1145888753, 0.5556488934, 0.8525469855]) { Scale = 3.055, Noise = 0.03 },
        new("noisy", "ackley4", Ackley, Reals(4, -4, 10), [0, 0, 0, 0]) { Scale = 12.72, Noise = 0.02 },
        new("noisy", "line6", Line, [.. Reals(3, 0.5, 4), .. Reals(3, 1, 30)],
            [1.561304719, 1.322668457, 1.931296723, 8.700589775, 12.41834517, 6.224823846])
            { Scale = 16.86, RelativeNoise = 0.01 },
        new("mixed", "boosting6", Boosting,
            [
                LogReal(1e-3, 1), Whole(10, 2000, log: true), Whole(1, 12), Real(0.3, 1), LogReal(1e-3, 100),
                Choice("gbtree", "dart", "goss"),
            ],
            [0.05196932289, 447, 4, 0.7776938373, 0.3981226481, 0]) { Scale = 0.1456 },
        new("mixed", "network8", Network,
            [
                LogReal(1e-5, 1), LogReal(1e-7, 0.1), Real(0, 0.7), Whole(1, 8), Whole(16, 1024, log: true),
                Choice(16, 32, 64, 128, 256), Choice("sgd", "adam", "rmsprop"),
                Choice("relu", "gelu", "tanh", "sigmoid"),
            ],
            [0.02947711303, 4.132132137e-05, 0.1919132015, 3, 289, 32, 0, 1]) { Scale = 0.3584 },
        new("mixed", "exchanger5", Exchanger,
            [
                Whole(10, 400), Whole(1, 8), Real(1, 12), Choice(0.012, 0.016, 0.02, 0.025, 0.032),
                Choice("steel", "copper", "titanium", "brass"),
            ],
            [100, 2, 12, 0.016, 1]) { Scale = 13.79 },
        new("constrained", "gramacy2", Gramacy, Reals(2, 0, 1), [0.1951227765, 0.4046652755]) { Scale = 0.5923 },
        new("constrained", "welded4", Welded, [Real(0.1, 2), Real(0.1, 10), Real(0.1, 10), Real(0.1, 2)],
            [0.2057296388, 3.470488689, 9.036623914, 0.2057296398]) { Scale = 8.191 },
        new("constrained", "cantilever7", Cantilever, Reals(7, 1, 8),
            [3.684048637, 3.499566622, 3.293172469, 3.0571189, 2.777598033, 2.426442511, 1.925890521])
            { Scale = 131.3 },
        new("crashing", "reactor3", Reactor, [Real(310, 400), Real(0.1, 5), Real(0.2, 5)],
            [353.6740936, 1.088829835, 2.36591318]) { Scale = 0.1355 },
        new("crashing", "cliff5", Cliff, Reals(5, -0.7, 1.6),
            [-3.198422527e-09, -6.801145314e-09, -1.954562068e-10, 9.16183629e-09, -6.679646836e-10])
            { Scale = 12.48 },
        new("crashing", "mesh6", Mesh, Reals(6, -20, 24),
            [6.000000025, 9.999999851, 11.99999993, 11.99999978, 9.999999836, 6.000000005])
            { Scale = 658.7, Flaky = 0.15 },
    ];

    private static Answer Branin(double[] x) =>
        Sq(x[1] - (5.1 / (4 * PI * PI) * Sq(x[0])) + (5 / PI * x[0]) - 6)
        + (10 * (1 - (1 / (8 * PI))) * Cos(x[0])) + 10;

    private static double Hartmann(double[] x, double[][] a, double[][] p)
    {
        double[] depths = [1, 1.2, 3, 3.2];
        return -Sum(4, k => depths[k] * Exp(-Sum(x.Length, i => a[k][i] * Sq(x[i] - (p[k][i] / 1e4)))));
    }

    private static Answer Hartmann3(double[] x) => Hartmann(
        x,
        [[3, 10, 30], [0.1, 10, 35], [3, 10, 30], [0.1, 10, 35]],
        [[3689, 1170, 2673], [4699, 4387, 7470], [1091, 8732, 5547], [381, 5743, 8828]]);

    private static Answer Hartmann6(double[] x) => Hartmann(
        x,
        [[10, 3, 17, 3.5, 1.7, 8], [0.05, 10, 17, 0.1, 8, 14], [3, 3.5, 1.7, 10, 17, 8], [17, 8, 0.05, 10, 0.1, 14]],
        [
            [1312, 1696, 5569, 124, 8283, 5886], [2329, 4135, 8307, 3736, 1004, 9991],
            [2348, 1451, 3522, 2883, 3047, 6650], [4047, 8828, 8732, 5743, 1091, 381],
        ]);

    /// <summary>The energy of six weights on a chain of springs between two posts.</summary>
    private static Answer Chain(double[] x)
    {
        double[] nodes = [0, 0, .. x, 7, 1], weights = [2, 5, 1, 3, 6, 2];
        return Sum(7, i => (8 + (5 * (i % 3))) / 2.0 * Sq(Length(2 * i) - 1))
            + Sum(6, i => weights[i] * x[(2 * i) + 1]);

        double Length(int k) => double.Hypot(nodes[k + 2] - nodes[k], nodes[k + 3] - nodes[k + 1]);
    }

    /// <summary>A quarter car with a sprung seat: discomfort, wheel load and travel over a road's spectrum.</summary>
    private static Answer Suspension(double[] x)
    {
        double comfort = 0, grip = 0, travel = 0;
        for (int i = 0; i < 40; i++)
        {
            double w = 2 * PI * 0.4 * Pow(1.11, i);
            Complex z = new(x[0], x[1] * w), zs = new(x[2], x[3] * w);
            Complex seat = zs / (zs - (80 * w * w));
            Complex body = z / (z - ((300 + (80 * seat)) * w * w));
            Complex wheel = 2e5 / (2e5 - (40 * w * w) + (z * (1 - body)));
            comfort += Sq((w * w * seat * body * wheel).Magnitude) / w;
            grip += Sq((wheel - 1).Magnitude) / w;
            travel += (Sq((wheel * (1 - body)).Magnitude) + (4 * Sq((wheel * body * (1 - seat)).Magnitude))) / w;
        }

        return (Sqrt(comfort) / 50) + (3 * Sqrt(grip)) + Sqrt(travel);
    }

    private static Answer Rosenbrock(double[] x) => 120 + Sum(2, i => (100 * Sq(x[i + 1] - Sq(x[i]))) + Sq(1 - x[i]));

    /// <summary>Rotated, with condition 100, and not quite quadratic.</summary>
    private static Answer Ellipsoid(double[] x) =>
        25 + Mix(x).Select((z, i) => Pow(100, i / 7.0) * (Exp(z / 2) - 1 - (z / 2)) * 8).Sum();

    private static Answer Ackley(double[] x) =>
        20 + E - (20 * Exp(-0.2 * Sqrt(x.Sum(Sq) / 4))) - Exp(x.Sum(v => Cos(2 * PI * v)) / 4);

    /// <summary>A line of three machines: the cost of speeds and buffers, and of the demand that it loses.</summary>
    private static Answer Line(double[] x)
    {
        double flow = 1;
        foreach ((double speed, double buffer) in x.Zip(x[3..]))
        {
            double load = flow / speed;
            flow *= 1 - (Abs(load - 1) < 1e-9
                ? 1 / (buffer + 1)
                : (1 - load) * Pow(load, buffer) / (1 - Pow(load, buffer + 1)));
        }

        double[] prices = [3, 5, 2, 0.3, 0.2, 0.5];
        return Sum(6, i => prices[i] * x[i]) + (100 * (1 - flow));
    }

    /// <summary>Shaped like the validation loss of boosted trees.</summary>
    private static Answer Boosting(double[] x)
    {
        (double rate, double trees, double depth, double rows, double l2) = (x[0], x[1], x[2], x[3], x[4]);
        (double floor, double pace, double bestDepth) = new[] { (0.012, 1, 5), (0, 0.4, 8), (0.02, 1.8, 4) }[(int)x[5]];
        double work = rate * trees * pace * Sqrt(depth);
        double under = (0.35 / (1 + (work / 4))) + (0.05 * Sq(Log(depth / bestDepth)));
        double over = (0.03 * Log(1 + (work * depth / 150)) * (1 + (0.12 * Sq(Log10(l2) - (0.3 * depth) + 1.6))))
            + (0.25 * Pow(rate, 1.3) / rows);
        return 0.2 + floor + under + over + (0.25 * Sq(rows - 0.8 + (0.01 * depth))) + (2e-5 * trees);
    }

    /// <summary>Shaped like a neural network's error. The best rate depends on the optimizer and the batch.</summary>
    private static Answer Network(double[] x)
    {
        (double rate, double decay, double dropout, double layers, double batch) = (x[0], x[1], x[2], x[3], x[5]);
        (double bestRate, double floor) = new[] { (-1.2, 0), (-3, 0.01), (-3.4, 0.03) }[(int)x[6]];
        double off = Log10(rate) - bestRate - (0.5 * Log10(batch / 64)) + (0.06 * layers);
        double size = Log10(layers * Sq(x[4]));
        double activation = new[] { 0.012, 0, 0.012 * layers, 0.04 * layers }[(int)x[7]];
        double bad = ((off > 0 ? 0.35 : 0.1) * Sq(off)) + floor + activation + (0.04 * Sq(size - 5.4))
            + (0.03 * Sq(Log(layers / 3))) + (0.7 * Sq(dropout - (0.08 * (size - 3))))
            + (0.012 * Sq(Log10(decay) + 4 + (2 * dropout))) + (0.012 * Sq(Log(batch / 40)));
        return 0.9 - (0.84 * Exp(-bad));
    }

    /// <summary>The yearly cost of a heat exchanger: metal, pumping and the heat that it misses.</summary>
    private static Answer Exchanger(double[] x)
    {
        (double tubes, double passes, double length, double bore) = (x[0], x[1], x[2], x[3]);
        (double price, double wall, double rough) =
            new[] { (1, 6e-4, 1.4), (1.7, 1e-4, 1), (4, 1.5e-4, 0.9), (1.5, 2.5e-4, 1.1) }[(int)x[4]];
        double speed = 0.01 * passes / (tubes * PI * bore * bore / 4);
        double area = tubes * PI * bore * length;
        double u = 1 / ((1 / (3500 * Pow(speed, 0.8) * Pow(0.02 / bore, 0.2))) + wall + 2.5e-4);
        double pumping = passes * ((0.025 * rough * length / bore) + 4) * 500 * Sq(speed) * 0.01;
        double missed = 3e4 / (1 + (u * area / 42e3));
        return 40 * Log((price * 90 * Pow(area, 0.85)) + (9 * tubes) + (120 * passes) + (2.2 * pumping) + missed);
    }

    private static Answer Gramacy(double[] x) =>
        new(x.Sum(), 1.5 - x[0] - (2 * x[1]) - (0.5 * Sin(2 * PI * (Sq(x[0]) - (2 * x[1])))), x.Sum(Sq) - 1.5);

    private static Answer Welded(double[] x)
    {
        (double h, double l, double t, double b) = (x[0], x[1], x[2], x[3]);
        double first = 6000 / (Sqrt(2) * h * l), r = Sqrt((l * l / 4) + (Sq(h + t) / 4));
        double second = 6000 * (14 + (l / 2)) * r / (2 * Sqrt(2) * h * l * ((l * l / 12) + (Sq(h + t) / 4)));
        double shear = Sqrt(Sq(first) + (first * second * l / r) + Sq(second));
        double buckling = 4.013 * 30e6 * t * Pow(b, 3) / 6 / 196 * (1 - (t / 28 * Sqrt(30.0 / 48)));
        double cost = (1.10471 * h * h * l) + (0.04811 * t * b * (14 + l));
        return new(cost, (shear / 13600) - 1, (504000 / (b * t * t) / 30000) - 1, h - b, 1 - (buckling / 6000));
    }

    /// <summary>The weight of a stepped beam, with limits on its tip's deflection and on the greatest stress.</summary>
    private static Answer Cantilever(double[] x) => new(
        x.Sum(Sq),
        (Sum(7, i => (Pow(7 - i, 3) - Pow(6 - i, 3)) / Pow(x[i], 4)) / 4) - 1,
        (x.Select((v, i) => (7 - i) / Pow(v, 3)).Max() / 0.14) - 1);

    /// <summary>A → B → C in a batch. The best yield lies on the edge of a thermal runaway.</summary>
    private static Answer Reactor(double[] x)
    {
        (double heat, double hours, double charge) = ((1.0 / 350) - (1 / x[0]), x[1], x[2]);
        double k1 = Exp(8000 * heat), k2 = 0.25 * Exp(5000 * heat) * Sqrt(charge);
        double share = Abs(k1 - k2) < 1e-9
            ? k1 * hours * Exp(-k1 * hours)
            : k1 / (k2 - k1) * (Exp(-k1 * hours) - Exp(-k2 * hours));
        return k1 * charge > 3 ? double.NaN : -(charge * (share - 0.35)) / (hours + 2);
    }

    /// <summary>A rotated bowl whose floor lies a little way from two regions that fail.</summary>
    private static Answer Cliff(double[] x)
    {
        double[] z = Mix(x);
        return z[1] + (0.5 * z[3]) > 0.15 || x.Sum(v => Sq(v - 0.7)) < 1.7
            ? double.NaN
            : 3 + Sum(5, i => (1 + (2 * i)) * (Sqrt(1 + (4 * Sq(z[i]))) - 1));
    }

    /// <summary>Trid's function, with a corner that fails.</summary>
    private static Answer Mesh(double[] x) =>
        x[0] - x[5] > 8 ? double.NaN : x.Sum(v => Sq(v - 1)) - Sum(5, i => x[i] * x[i + 1]);
}
