using System.Numerics;

namespace ChaosOpt.Chaos;

/// <summary>A map x ← f(x) of the interval from low to high, which runs scaled to (0, 1).</summary>
internal readonly struct MapRule(Func<Vector<double>, Vector<double>> f, double low = 0, double high = 1) : IRecurrence
{
    public double Low => low;

    public double High => high;

    public double Floor => 1e-12;

    /// <summary>
    /// A map with one hump over (0, 1). Its orbits settle between the height of the hump and the image of that height,
    /// so that is its interval.
    /// </summary>
    public static MapRule OneHump(Func<Vector<double>, Vector<double>> f)
    {
        double left = 0, right = 1;
        while (right - left > 1e-10)
        {
            double third = (right - left) / 3;
            (left, right) = At(left + third) < At(right - third) ? (left + third, right) : (left, right - third);
        }

        return new MapRule(f, At(At(left)), At(left));

        double At(double x) => f(new(x))[0];
    }

    public Vector<double> Step(Vector<double> state) =>
        (f(new Vector<double>(low) + (state * (high - low))) - new Vector<double>(low)) / (high - low);

    public Vector<double> Value(Vector<double> state) => state;

    public Vector<double> State(Vector<double> z) => z;
}
