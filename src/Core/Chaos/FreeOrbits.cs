using System.Numerics;
using ChaosOpt.Numerics;

namespace ChaosOpt.Chaos;

/// <summary>
/// Where a rule's orbits settle when they are left alone. Those of <see cref="Orbits"/> are taken out of cycles, which
/// would hide that a map is periodic.
/// </summary>
/// <param name="Values">The values of a few orbits after they have settled, scaled to (0, 1).</param>
/// <param name="Lyapunov">The mean of ln |slope| over those values.</param>
internal sealed record FreeOrbits(double[] Values, double Lyapunov)
{
    private const int Settling = 500;

    /// <summary>Half the width of a central difference. A slope below it cannot be told from 0.</summary>
    private const double Difference = 1e-8;

    public static FreeOrbits Follow(MapRule rule, int values, long seed)
    {
        var random = new RandomStream(seed);
        double[] z = new double[LaneMatrix.Padding], sums = new double[z.Length];
        double[] kept = new double[LaneMatrix.Pad(values)];
        for (int step = -Settling; step < kept.Length / z.Length; step++)
        {
            foreach (ref double each in z.AsSpan())
            {
                each = each is > 0 and < 1 ? each : random.NextDouble();
            }

            Span<Vector<double>> lanes = Lanes.Of(z);
            if (step >= 0)
            {
                z.CopyTo(kept, step * z.Length);
                for (int v = 0; v < lanes.Length; v++)
                {
                    Lanes.Of(sums)[v] += LogSlope(rule, lanes[v]);
                }
            }

            foreach (ref Vector<double> each in lanes)
            {
                each = rule.Step(each);
            }
        }

        return new FreeOrbits(kept, sums.Aggregate((a, b) => a + b) / kept.Length);
    }

    private static Vector<double> LogSlope(MapRule rule, Vector<double> z)
    {
        Vector<double> left = Vector.Max(z - new Vector<double>(Difference), z / 2);
        Vector<double> right = Vector.Min(z + new Vector<double>(Difference), (z + Vector<double>.One) / 2);
        Vector<double> slope = Vector.Abs((rule.Step(right) - rule.Step(left)) / (right - left));
        return LaneMath.Log(Lanes.Clamp(slope, new(Difference), new(double.MaxValue)));
    }
}
