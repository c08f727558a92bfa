namespace ChaosOpt.Measurements.Slow;

/// <summary>A problem of the suite.</summary>
/// <param name="Family">What makes it hard.</param>
/// <param name="Name">It ends with the number of variables, and seeds the instances.</param>
/// <param name="Function">The true answer, whose value is NaN for a crash.</param>
/// <param name="Box">Its variables.</param>
/// <param name="Optimum">The best point.</param>
internal sealed record Simulator(
    string Family, string Name, Func<double[], Answer> Function, Interval[] Box, double[] Optimum)
{
    public double Best => Function(Optimum).Value;

    /// <summary>The median value of random valid points of instances 1 to 20, less the best.</summary>
    public double Scale
    {
        get => field > 0 ? field : field = MedianValue() - Best;
        init;
    }

    /// <summary>The significant digits that it prints, where it rounds.</summary>
    public int Digits { get; init; }

    /// <summary>The largest relative error of a value. It is the same at each call of one point.</summary>
    public double Jitter { get; init; }

    /// <summary>The noise's standard deviation, as a share of <see cref="Scale"/>.</summary>
    public double Noise { get; init; }

    /// <summary>The noise's standard deviation, as a share of the value.</summary>
    public double RelativeNoise { get; init; }

    /// <summary>The share of all points that crash.</summary>
    public double Flaky { get; init; }

    public bool IsNoisy => Noise + RelativeNoise > 0;

    public int Budget => Math.Clamp(20 * Box.Length, 40, 150);

    public static bool IsValid(Answer answer) =>
        double.IsFinite(answer.Value) && answer.Constraints.All(margin => margin <= 0);

    private double MedianValue()
    {
        var random = new PythonRandom(Name);
        double[] values =
        [
            .. from number in Enumerable.Range(1, 20)
               let box = new Instance(this, number).Box
               from sample in Enumerable.Range(0, 1000)
               let answer = Function([.. box.Select(interval => interval.At(random.Uniform()))])
               where IsValid(answer)
               orderby answer.Value
               select answer.Value,
        ];
        return values[values.Length / 2];
    }
}
