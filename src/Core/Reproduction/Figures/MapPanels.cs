using ChaosOpt.Chaos;
using ChaosOpt.Numerics;
using static System.FormattableString;

namespace ChaosOpt.Reproduction.Figures;

/// <summary>Panels that are drawn from the orbits of the papers' maps.</summary>
internal static class MapPanels
{
    /// <summary>The length of an orbit, as in the skew tent paper.</summary>
    private const int Values = 30_000;

    private const int Bins = 100;
    private const int PointsShown = 1500;

    /// <summary>Blind zones are looked for in a grid with this many cells along each side.</summary>
    private const int Cells = 20;

    private const long Seed = 1;

    public static PlotPanel LogisticDensity() =>
        Density("Logistic map", ChaoticMap.Logistic, "1/(π√(z(1 − z)))", z => 1 / (Math.PI * Math.Sqrt(z * (1 - z))));

    public static PlotPanel SkewTentDensity() => Density("Skew tent", ChaoticMap.SkewTent, "uniform", _ => 1);

    /// <summary>The mean of ln |slope| along an orbit of the discrete skew tent, beside its closed form.</summary>
    public static PlotPanel ExponentAgainstPeak()
    {
        return new PlotPanel(
            "Skew tent",
            new PlotAxis("Peak a", 0, 1),
            new PlotAxis("Lyapunov exponent", 0, 0.8),
            [
                PlotSeries.Of("measured", SeriesKind.Points, Peaks(20).Select(a => (a, Measure(a)))),
                PlotSeries.Of(
                    "−a ln a − (1 − a) ln(1 − a)", SeriesKind.Line, Peaks(200).Select(a => (a, Exponent(a, a)))),
            ])
        {
            Caption = "It is positive for every peak, and greatest at a = 0.5, where it is the logistic map's ln 2.",
        };

        static IEnumerable<double> Peaks(int parts) => Enumerable.Range(1, parts - 1).Select(i => (double)i / parts);

        // The slope is 1/a for the share of the steps that start below the peak, and 1/(1 − a) for the others.
        static double Exponent(double a, double below) =>
            (-below * PortableMath.Log(a)) - ((1 - below) * PortableMath.Log(1 - a));

        static double Measure(double a)
        {
            long peak = (long)(a * SkewTent.States), below = 0;
            long x = 1 + new RandomStream(Seed).NextIndex((int)SkewTent.States - 1);
            for (int step = 0; step < Values; step++)
            {
                below += x <= peak ? 1 : 0;
                x = SkewTent.Next(x, SkewTent.States, peak);
            }

            return Exponent(a, (double)below / Values);
        }
    }

    /// <summary>The sum of that many logistic orbits, at one step against the step before.</summary>
    public static PlotPanel StackedOrbits(int count)
    {
        var orbits = new Orbits(ChaoticMap.Logistic, count, new RandomStream(Seed));
        string title = count == 1 ? "One logistic orbit" : Invariant($"The sum of {count} logistic orbits");
        return ReturnPlot(title, 0, count, () =>
        {
            double[] z = new double[count];
            orbits.Next(z);
            return z.Sum();
        });
    }

    /// <summary>The first coordinate of CAAMM's chaotic direction, at one step against the step before.</summary>
    public static PlotPanel SineDirection(int dimension)
    {
        var sequence = new SineSequence(SineSequence.DefaultTerms, new RandomStream(Seed));
        double[] direction = new double[dimension];
        return ReturnPlot(Invariant($"Equation 8, with {SineSequence.DefaultTerms} orbits"), -2, 2, () =>
        {
            sequence.Next(direction);
            return direction[0];
        });
    }

    private static PlotPanel Density(string title, ChaoticMap map, string formula, Func<double, double> density)
    {
        double[] shares = MapProfile.Measure(map, Values, Bins, Seed).Histogram;
        double[] middles = [.. shares.Select((_, bin) => (bin + 0.5) / Bins)];
        double[] curve = [0.001, .. middles, 0.999];
        return new PlotPanel(
            title,
            new PlotAxis("z", 0, 1),
            new PlotAxis("Density", 0, 7),
            [
                PlotSeries.Of(formula, SeriesKind.Line, curve.Select(z => (z, density(z)))),
                PlotSeries.Of("measured", SeriesKind.Points, middles.Zip(shares.Select(share => share * Bins))),
            ])
        {
            Caption = Invariant($"Of {Values:N0} values, each of {Bins} bins holds ")
                + Invariant($"{shares.Min() * Values:N0} to {shares.Max() * Values:N0}."),
        };
    }

    /// <summary>Each value against the one before, with the cells shaded that no pair falls into.</summary>
    private static PlotPanel ReturnPlot(string title, double min, double max, Func<double> next)
    {
        double[] values = [.. Enumerable.Range(0, Values + 1).Select(_ => next())];
        (double X, double Y)[] pairs = [.. values.Zip(values.Skip(1))];
        HashSet<(int, int)> visited = [.. pairs.Select(pair => (CellOf(pair.X), CellOf(pair.Y)))];
        double[][] blind =
        [
            .. from i in Enumerable.Range(0, Cells)
               from j in Enumerable.Range(0, Cells)
               where !visited.Contains((i, j))
               select new[] { Edge(i), Edge(j), Edge(i + 1), Edge(j + 1) },
        ];
        return new PlotPanel(
            title,
            new PlotAxis("Value at step k", min, max),
            new PlotAxis("Value at step k + 1", min, max),
            [PlotSeries.Of("pairs", SeriesKind.Cloud, pairs.Take(PointsShown))])
        {
            Shaded = blind,
            Caption = Invariant($"The first {PointsShown:N0} pairs. Shaded: the {blind.Length} of {Cells * Cells} ")
                + Invariant($"cells that none of {Values:N0} pairs falls into."),
        };

        int CellOf(double value) => Math.Min(Cells - 1, (int)(Cells * (value - min) / (max - min)));

        double Edge(int cell) => min + ((max - min) * cell / Cells);
    }
}
