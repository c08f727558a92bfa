using ChaosOpt.Numerics;

namespace ChaosOpt.Chaos;

/// <summary>What one long orbit of a map looks like.</summary>
/// <param name="Histogram">The share of its values in each of equal parts of (0, 1).</param>
/// <param name="Lyapunov">
/// How quickly neighbouring orbits part: the mean of ln |slope| from one value to the next. Null for random numbers.
/// </param>
/// <param name="Correlation">Pearson's coefficient between each value and the next.</param>
internal sealed record MapProfile(double[] Histogram, double? Lyapunov, double Correlation)
{
    public static MapProfile Measure(ChaoticMap map, int values, int bins, long seed)
    {
        double[] orbit = Orbit(map, values, seed);
        int[] counts = new int[bins];
        Array.ForEach(orbit, z => counts[(int)(z * bins)]++);
        double mean = orbit.Average();
        double covariance = orbit.Zip(orbit.Skip(1), (a, b) => (a - mean) * (b - mean)).Sum();
        return new MapProfile(
            Array.ConvertAll(counts, count => (double)count / values),
            Exponent(map, values, seed),
            covariance / orbit.Sum(z => (z - mean) * (z - mean)));
    }

    public static double[] Orbit(ChaoticMap map, int values, long seed, double? screen = null)
    {
        var orbit = new LaneMatrix(1, values);
        new Orbits(map, 1, new RandomStream(seed), screen).Fill(orbit, values);
        return orbit.Data[..values];
    }

    private static double? Exponent(ChaoticMap map, int values, long seed)
    {
        if (map.Kind == MapKind.Uniform)
        {
            return null;
        }

        if (map.CreateRule() is { } rule)
        {
            return FreeOrbits.Follow(rule, values, seed).Lyapunov;
        }

        // The sine sequence is a function of logistic orbits, and parts from its neighbours as they do.
        double[] orbit = Orbit(map.Kind == MapKind.Sine ? ChaoticMap.Logistic : map, values, seed, screen: 0);

        // The discarded steps of a screened orbit also stretch it.
        double r = map.Kind == MapKind.ScreenedLogistic ? Orbits.DefaultScreen : 0;
        return orbit.Sum(z => PortableMath.Log(Math.Abs(Slope(map, z)))) / orbit.Count(z => z >= r && z <= 1 - r);
    }

    private static double Slope(ChaoticMap map, double z)
    {
        const double Peak = (double)SkewTent.Peak / SkewTent.States;
        return map.Kind switch
        {
            MapKind.Fuch => 2 * PortableMath.Sin(1 / (z * z)) / (z * z * z),
            MapKind.SkewTent => z <= Peak ? 1 / Peak : 1 / (1 - Peak),
            MapKind.Gauss => 1 / (z * z),
            _ => 4 - (8 * z),
        };
    }
}
