namespace ChaosOpt.Measurements.Speed;

/// <summary>Noisy rows of an exponential decay, and two ways to fit them with the same search.</summary>
internal sealed class Decay
{
    private readonly double[] x;
    private readonly double[] y;
    private readonly long evaluations;

    public Decay(int rows, long evaluations)
    {
        (double X, double Y)[] table = [.. FitCase.Decay.Rows(rows)];
        (x, y) = (Array.ConvertAll(table, row => row.X), Array.ConvertAll(table, row => row.Y));
        this.evaluations = evaluations;
    }

    public Study AsFit() => With(new FitObjective("y ~ a*exp(-b*x) + c", FitData.FromColumns(("x", x), ("y", y))));

    public Study AsLoop() => With(new FunctionObjective(point =>
    {
        (double a, double b, double c, double sum) = (point["a"], point["b"], point["c"], 0);
        for (int row = 0; row < x.Length; row++)
        {
            double residual = y[row] - ((a * Math.Exp(-b * x[row])) + c);
            sum += residual * residual;
        }

        return sum;
    }));

    private Study With(Objective objective) => new()
    {
        Objective = objective,
        Variables = [Variable.Real("a", 0, 10), Variable.Real("b", 0, 5), Variable.Real("c", -5, 5)],
        Search = new SearchSettings { Algorithm = "pso", Islands = 1 },
        Stop = new StopRules { Evaluations = evaluations },
    };
}
