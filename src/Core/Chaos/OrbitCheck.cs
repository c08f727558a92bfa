using System.Numerics;
using ChaosOpt.Numerics;
using static System.FormattableString;

namespace ChaosOpt.Chaos;

/// <summary>Follows a rule's orbits from fixed starts, with no guard, to see whether it can drive a search.</summary>
internal static class OrbitCheck
{
    private const int Starts = 128;
    private const int Steps = 2048;

    /// <summary>Values closer than this count as the same.</summary>
    private const double Near = 1e-9;

    /// <summary>A sound map loses the odd orbit to rounding, which <see cref="IteratedOrbits"/> repairs.</summary>
    private const int MostDeaths = Starts / 10;

    /// <summary>What goes wrong with the orbits, in words; null if nothing does.</summary>
    public static string? FindFault(MapRule rule)
    {
        double[][] orbits = Follow(rule);
        if (orbits.Select(orbit => Escape(orbit, rule.Floor)).FirstOrDefault(how => how is not null) is { } escape)
        {
            return $"{escape} The formula must map (0, 1) into itself, as 4*z*(1 - z) does.";
        }

        string[] deaths = [.. orbits.Select(orbit => Death(orbit, rule.Floor)).OfType<string>()];
        return deaths.Length > MostDeaths
            ? Invariant($"{deaths[0]} Of {Starts} orbits that were tried, {deaths.Length} die. ")
                + "A map must keep giving new values, as 4*z*(1 - z) does."
            : null;
    }

    /// <summary>Each orbit, up to its first value that is not inside the interval.</summary>
    private static double[][] Follow(MapRule rule)
    {
        var random = new RandomStream(1);
        double[] z = [.. Enumerable.Range(0, Starts).Select(_ => random.NextDouble())];
        double[][] orbits = [.. z.Select(_ => new double[Steps])];
        for (int step = 0; step < Steps; step++)
        {
            for (int i = 0; i < Starts; i++)
            {
                orbits[i][step] = z[i];
            }

            foreach (ref Vector<double> lanes in Lanes.Of(z))
            {
                lanes = rule.Step(lanes);
            }
        }

        return Array.ConvertAll(orbits, orbit =>
            Array.FindIndex(orbit, each => !(each > rule.Floor && each < 1)) is >= 0 and var end
                ? orbit[..(end + 1)]
                : orbit);
    }

    private static string? Escape(double[] orbit, double rounding) =>
        orbit[^1] >= -rounding && orbit[^1] <= 1 + rounding ? null
        : Invariant($"The orbit from z = {orbit[0]:G4} leaves the interval (0, 1) at step {orbit.Length - 1}: ")
            + Invariant($"z = {orbit[^2]:G6} gives ")
            + (double.IsNaN(orbit[^1]) ? "NaN, which is not a number." : Invariant($"{orbit[^1]:G6}."));

    private static string? Death(double[] orbit, double floor)
    {
        double last = orbit[^1];
        string? how = last <= floor || last >= 1 ? ReachesEnd(orbit)
            : Period(orbit) switch
            {
                1 => Invariant($"it stays at the fixed point {last:0.####}."),
                > 1 and int period => Invariant($"it falls into a cycle of {period} values."),
                _ => IsOneWay(orbit[(Steps / 2)..])
                    ? Invariant($"it only creeps one way, and is at {last:G4} after {Steps - 1:N0} steps.")
                    : null,
            };
        return how is null ? null : Invariant($"The orbit from z = {orbit[0]:G4} dies: {how}");
    }

    private static string ReachesEnd(double[] orbit) =>
        Invariant($"it {(orbit[^1] < 0.5 ? "falls to 0" : "rises to 1")} at step {orbit.Length - 1}.")
        + (orbit.Length > 10 && double.IsInteger(orbit[^2] * 256)
            ? " In floating point, a slope such as exactly 2 loses a bit of z at each step; 1.9999 does not."
            : "");

    /// <summary>How many steps ago it last had its last value; 0 if it did not.</summary>
    private static int Period(double[] orbit) => Enumerable.Range(1, Steps / 2)
        .FirstOrDefault(period => Math.Abs(orbit[^1] - orbit[^(period + 1)]) < Near);

    private static bool IsOneWay(double[] values) =>
        values.Zip(values.Skip(1)).All(pair => (pair.Second > pair.First) == (values[1] > values[0]));
}
