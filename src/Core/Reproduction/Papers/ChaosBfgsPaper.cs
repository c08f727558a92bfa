using ChaosOpt.Numerics;
using ChaosOpt.Reproduction.Figures;
using static System.FormattableString;

namespace ChaosOpt.Reproduction.Papers;

/// <summary>Chaos-BFGS with and without screening and fine search.</summary>
internal sealed class ChaosBfgsPaper : Paper
{
    private const int Runs = 100;

    /// <summary>The paper's 100 runs cannot tell a factor of 2 from one of 4.</summary>
    private const int RunsForClaims = 1000;

    private const double Tolerance = 1e-4;
    private const string Settings = "A run succeeds with an error below 1e-4.";

    private static readonly Method Screened = new("screened", "chaos-bfgs");
    private static readonly Method Unscreened = Screened.With("unscreened", ("screen", 0));
    private static readonly Method Fine = Screened.With("fine search", ("fine_search", true));

    public override string Id => "001";

    public override IReadOnlyList<string> Algorithms => ["chaos-bfgs"];

    public override PaperReport Reproduce(ReproductionRunner runner)
    {
        PaperFunction camel = Within("six-hump-camel", 10), wideCamel = Within("six-hump-camel", 100);
        PaperFunction schaffer = Within("schaffer", 4), wideSchaffer = Within("schaffer", 100);
        List<ResultRow> rows = [];
        Tabulate(camel, Unscreened, (1000, 83), (3000, 98), (5000, 100));
        Tabulate(camel, Screened, (500, 100));
        Tabulate(schaffer, Unscreened, (1500, 40), (5000, 73), (10_000, 88), (50_000, 100));
        Tabulate(schaffer, Screened, (1500, 68), (5000, 99), (6000, 100));
        Measurement coarseCamel = Tabulate(wideCamel, Screened, (500, 66), (1000, 82));
        Measurement fineCamel = Tabulate(wideCamel, Fine, (500, 99), (1000, 100));
        Measurement coarseSchaffer = Tabulate(wideSchaffer, Screened, (5000, 1), (50_000, 14));
        Measurement fineSchaffer = Tabulate(wideSchaffer, Fine, (5000, 62), (20_000, 96), (40_000, 100));

        Method uniform = Unscreened.With("uniform random", ("map", "uniform"));
        Measurement[] screened = Control(Screened), unscreened = Control(Unscreened), random = Control(uniform);
        ResultRow[] savings = [.. screened.Zip(unscreened, Saving)];

        // Schaffer's function is the only one on which the paper runs both with the same M.
        savings[1] = savings[1] with { Published = Factor(Statistics.Percent(68, Runs), Statistics.Percent(40, Runs)) };
        return new PaperReport(
            Id,
            "Chaos-BFGS with screening and fine search (Yang and Li, 2004)",
            [
                new("Tables 1 to 4", Settings, rows),
                new("Screening, with more runs and a control", Settings,
                    [.. screened.Concat(unscreened).Concat(random).Select(each => Row(each, null))]),
                new("What screening saves", "How many times as many points the unscreened search needs, if failures "
                    + "fall as exp(−cM). The published factor follows from the paper's rates, 68% and 40%.", savings),
            ],
            [
                Verdicts.Beats("Screening raises the success rate.", [.. screened.Zip(unscreened, Compare)]),
                Verdicts.AgainstPublished(
                    "Screening saves as many points as the paper's rates imply.", Agreement.Agrees, savings[1]).Remark(
                    "Its 8 to 10 is another measure: the ratio of the M at which 100 of 100 runs succeeded."),
                Verdicts.Beats("Screened chaos beats uniform random points.", [.. screened.Zip(random, Compare)]),
                Verdicts.Beats(
                    "Fine search raises the success rate in a large box.",
                    Compare(fineCamel, coarseCamel),
                    Compare(fineSchaffer, coarseSchaffer)),
                .. screened.Zip(unscreened, Gain),
            ])
        {
            Figures =
            [
                new("The density of the logistic map", "It crowds towards both ends, which screening cuts off.")
                {
                    Plots = [MapPanels.LogisticDensity()],
                },
            ],
        };

        // It gives back the measurement with the fewest points.
        Measurement Tabulate(PaperFunction tested, Method method, params (int Points, double Percent)[] published)
        {
            Measurement[] all =
                [.. published.Select(each => runner.Measure(tested, With(method, each.Points), Runs))];
            rows.AddRange(all.Zip(published, (runs, each) => Row(runs, Statistics.Percent(each.Percent, Runs))));
            return all[0];
        }

        Measurement[] Control(Method method) =>
        [
            runner.Measure(camel, With(method, 500), RunsForClaims),
            runner.Measure(schaffer, With(method, 1500), RunsForClaims),
        ];
    }

    private static PaperFunction Within(string name, double bound) =>
        PaperFunction.Benchmark(name, 2, (-bound, bound)) with { Name = Invariant($"{name} ±{bound}") };

    private static Method With(Method method, int points) =>
        method.With(Invariant($"{method.Name}, M = {points}"), ("points", points));

    private static ResultRow Row(Measurement measurement, Estimate? published) =>
        measurement.Row(Metric.SuccessPercent, sample => sample.Success(Tolerance), published);

    private static PairedScores Compare(Measurement own, Measurement rival) => own.Against(rival, Tolerance);

    private static Claim Gain(Measurement own, Measurement rival) => Verdicts.AtLeast(
        $"Screening adds 10 points or more to the success rate on {own.Function}.",
        10,
        ($"points gained by {own.Algorithm}",
            Statistics.Difference(own.Plain.Success(Tolerance), rival.Plain.Success(Tolerance))));

    private static ResultRow Saving(Measurement own, Measurement rival) =>
        new(own.Function, own.Algorithm, Metric.SavingFactor)
        {
            Runs = own.Plain.Runs.Count,
            Measured = Factor(own.Plain.Success(Tolerance), rival.Plain.Success(Tolerance)),
        };

    /// <summary>
    /// How many times as many points it takes to raise the success rate b to a, if failures fall as exp(−cM).
    /// </summary>
    private static Estimate? Factor(Estimate a, Estimate b)
    {
        return a.Value is > 0 and < 100 && b.Value is > 0 and < 100
            ? new Estimate(Of(a.Value, b.Value), Of(a.Low, b.High), Of(a.High, b.Low))
            : null;

        static double Of(double percent, double other) =>
            PortableMath.Log(1 - (percent / 100)) / PortableMath.Log(1 - (other / 100));
    }
}
