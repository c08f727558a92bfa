using ChaosOpt.Chaos;
using ChaosOpt.Numerics;

namespace ChaosOpt.Views;

/// <summary>A map over the range of its parameter: the bifurcation diagram and the Lyapunov exponent.</summary>
/// <param name="Parameters">Evenly spaced values of the parameter.</param>
/// <param name="Exponents">The exponent at each.</param>
/// <param name="Low">The bottom of the diagram, in the map's own values before they are scaled.</param>
/// <param name="High">Its top.</param>
/// <param name="Columns">For each parameter, a digit for each cell from the bottom up: how often it is visited.</param>
internal sealed record MapSweepView(double[] Parameters, double[] Exponents, double Low, double High, string[] Columns)
{
    private const int Width = 401, Height = 200, Values = 4000;

    /// <summary>Null for a map that has no parameter.</summary>
    public static MapSweepView? Of(ChaoticMap map, long seed)
    {
        if (MapCatalogue.Of(map.Kind).Family is not { } family)
        {
            return null;
        }

        double chosen = map.Parameter ?? family.Usual;
        double from = Math.Min(family.Drawn.Min, chosen), to = Math.Max(family.Drawn.Max, chosen);
        double[] parameters =
            [.. Enumerable.Range(0, Width).Select(i => PortableMath.Lerp(from, to, i / (Width - 1.0)))];
        MapRule[] rules = [.. parameters.Select(family.At)];
        double low = rules.Min(rule => rule.Low), high = rules.Max(rule => rule.High);
        var view = new MapSweepView(parameters, new double[Width], low, high, new string[Width]);
        foreach ((int i, MapRule rule) in rules.Index())
        {
            FreeOrbits orbits = FreeOrbits.Follow(rule, Values, seed + i);
            int[] visits = new int[Height];
            foreach (double z in orbits.Values)
            {
                double share = (PortableMath.Lerp(rule.Low, rule.High, z) - low) / (high - low);
                visits[Math.Clamp((int)(share * Height), 0, Height - 1)]++;
            }

            view.Exponents[i] = Math.Round(orbits.Lyapunov, 4);
            view.Columns[i] = string.Concat(visits.Select(Shade));
        }

        return view;
    }

    /// <summary>0 for no visit, 4 for an even share, and 9 from about five times that.</summary>
    private static char Shade(int visits) =>
        (char)('0' + (int)Math.Min(9, Math.Ceiling(3.6 * Math.Sqrt((double)visits * Height / Values))));
}
