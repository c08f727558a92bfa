using System.Globalization;

namespace ChaosOpt.Measurements.Slow;

/// <summary>
/// A problem with a random piece cut off each side of each interval, about half of its real variables mirrored, and
/// its variables and choices shuffled. The best value stays, and its place is kept out of the middle fifth.
/// </summary>
internal sealed class Instance
{
    private readonly Simulator simulator;
    private readonly string key;
    private readonly string[] names;
    private readonly bool[] mirrored;
    private readonly Variable[] variables;
    private int calls;

    public Instance(Simulator simulator, int number)
    {
        (this.simulator, key) = (simulator, $"{simulator.Name}/{number}");
        var random = new PythonRandom(key);
        int size = simulator.Box.Length;
        int[] order = [.. Enumerable.Range(0, size).OrderBy(_ => random.Uniform())];
        (Box, mirrored, variables) = (new Interval[size], new bool[size], new Variable[size]);
        names = [.. order.Select(place => $"v{place + 1}")];
        for (int i = 0; i < size; i++)
        {
            Box[i] = simulator.Box[i];
            Interval offered = Box[i].Choices is { } choices
                ? Box[i] with { Choices = [.. choices.OrderBy(_ => random.Uniform())] }
                : Box[i] = Cut(Box[i], simulator.Optimum[i], random);
            variables[order[i]] = offered.ToVariable(names[i]);
            mirrored[i] = random.Uniform() < 0.5 && Box[i].IsReal;
        }
    }

    /// <summary>The cut intervals, in the problem's own order.</summary>
    public Interval[] Box { get; }

    public IReadOnlyList<Variable> Variables => variables;

    /// <summary>The share of the 13 targets 10⁻¹, 10^−1.25 … 10⁻⁴ that a regret reaches.</summary>
    public static double Score(double regret) =>
        Enumerable.Range(0, 13).Count(k => regret <= Math.Pow(10, -1 - (k / 4.0))) / 13.0;

    /// <summary>The answer as the simulator prints it.</summary>
    public Answer Call(Point point)
    {
        calls++;
        Answer answer = Truth(point);
        double y = answer.Value;
        if (!double.IsFinite(y))
        {
            return Answer.Failed("The simulator crashed.");
        }

        y *= simulator.Jitter > 0 ? 1 + (simulator.Jitter * ((2 * RandomAt(point, "jitter").Uniform()) - 1)) : 1;
        if (simulator.IsNoisy)
        {
            double deviation = (simulator.Noise * simulator.Scale) + (simulator.RelativeNoise * Math.Abs(y));
            y += deviation * RandomAt(point, $"{calls}").Normal();
        }

        if (simulator.Digits > 0)
        {
            CultureInfo plain = CultureInfo.InvariantCulture;
            y = double.Parse(y.ToString($"E{simulator.Digits - 1}", plain), plain);
        }

        return new Answer(y, answer.Constraints);
    }

    /// <summary>How far the true value is above the best, as a share of the scale; infinite if invalid.</summary>
    public double Regret(Point? point) => point is not null && Truth(point) is var answer && Simulator.IsValid(answer)
        ? (answer.Value - simulator.Best) / simulator.Scale
        : double.PositiveInfinity;

    private static Interval Cut(Interval whole, double optimum, PythonRandom random)
    {
        double share = whole.ShareOf(optimum);
        for (int attempt = 0; attempt < 200; attempt++)
        {
            double most = attempt < 50 ? 0.35 : 0.6;
            Interval cut = whole with
            {
                Min = whole.At(share * most * random.Uniform()),
                Max = whole.At(1 - ((1 - share) * most * random.Uniform())),
            };
            if (cut.Min < cut.Max && Math.Abs(cut.ShareOf(optimum) - 0.5) >= 0.1)
            {
                return cut;
            }
        }

        return whole;
    }

    private Answer Truth(Point point)
    {
        double[] x = [.. Box.Select((interval, i) => interval.NumberOf(point.Values(names[i])[0]))];
        return simulator.Flaky > 0 && RandomAt(point, "flaky").Uniform() < simulator.Flaky
            ? double.NaN
            : simulator.Function([.. x.Select((v, i) => mirrored[i] ? Box[i].At(1 - Box[i].ShareOf(v)) : v)]);
    }

    private PythonRandom RandomAt(Point point, string salt) =>
        new($"{key}/{salt}/{string.Join(',', names.Select(name => point.Values(name)[0]))}");
}
