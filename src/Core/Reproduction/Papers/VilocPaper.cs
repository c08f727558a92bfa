namespace ChaosOpt.Reproduction.Papers;

/// <summary>VILOC against four baselines on 22 functions, of which 17 can be identified.</summary>
internal sealed class VilocPaper : Paper
{
    private const int Runs = 30;
    private const int Budget = 50_000;

    private static readonly Method Viloc = Method.Spending(Budget, "viloc");
    private static readonly Method Invariant = Viloc.With("viloc, shift-invariant", ("variant", "shift-invariant"));

    public override string Id => "000";

    public override IReadOnlyList<string> Algorithms => ["viloc", "chaotic-firefly", "chaotic-tlbo", "de", "pso"];

    public override PaperReport Reproduce(ReproductionRunner runner)
    {
        List<ResultRow> rows = [], uncontracted = [];
        List<PairedScores> plain = [], shifted = [];
        List<Measurement> zeros = [], zerosUncontracted = [];
        foreach (VilocFigures figures in VilocFigures.Table)
        {
            if (figures.Benchmark is null)
            {
                rows.Add(new ResultRow(figures.Id, Viloc.Name, Metric.MeanValue) { Published = Published(figures, 0) });
                continue;
            }

            PaperFunction tested = figures.Function(50);
            Measurement[] all =
                [.. Algorithms.Select(name => runner.Measure(tested, Method.Spending(Budget, name), Runs))];
            rows.AddRange(all.Select((each, column) => Row(each, Published(figures, column))));
            rows.Add(Row(runner.Measure(tested, Invariant, Runs)));
            foreach (Measurement rival in all.Skip(1))
            {
                string name = $"{figures.Id} against {rival.Algorithm}";
                plain.Add(new PairedScores(name, all[0].Plain.Errors, rival.Plain.Errors));
                shifted.Add(new PairedScores(name, all[0].Shifted!.Errors, rival.Shifted!.Errors));
            }

            // The functions on which the paper reports a perfect result, with an optimum at the origin.
            if (figures.Id is "F1" or "F3" or "F5" or "F6" or "F16" or "F17" or "F18")
            {
                Method method = Viloc.With("viloc, no contraction", ("contraction", false));
                zeros.Add(all[0]);
                zerosUncontracted.Add(runner.Measure(tested with { Shifted = null }, method, Runs));
                uncontracted.Add(Row(zerosUncontracted[^1]));
            }
        }

        var boxes = new VilocBoxPlots(runner, Algorithms);
        return new PaperReport(
            Id,
            "VILOC: opposition-based chaos optimization with a variable interval",
            [
                new("Table 1", "50 variables, 50,000 evaluations. The paper names no function: they are inferred from "
                    + "its figures, and have their usual bounds, but F8 has ±5.12. F3, F7, F8, F9 and F22 are "
                    + "doubtful, and five cannot be identified.", rows),
                new("Without the contraction towards the origin", "As Table 1.", uncontracted),
                boxes.Table,
            ],
            [
                Exact("VILOC finds the exact optimum of F1, F3, F5, F6 and F16 to F18.",
                    zeros.Select(each => each.Plain)),
                Exact("It does so when the optimum is not at the origin.", zeros.Select(each => each.Shifted!)),
                Exact("It does so without its contraction step.", zerosUncontracted.Select(each => each.Plain)),
                Verdicts.MostlyBeats("It beats the baselines in most cases.", plain)
                    .Remark("The paper concedes F8 and F11."),
                Verdicts.MostlyBeats("It does so when the functions are shifted.", shifted),
                boxes.Claim,
            ])
        {
            Figures = boxes.Figures,
        };
    }

    private static Estimate Published(VilocFigures figures, int column) =>
        Statistics.Mean(figures.Means[column], figures.Deviations[column], Runs);

    private static ResultRow Row(Measurement measurement, Estimate? published = null) =>
        measurement.Row(Metric.MeanValue, sample => sample.MeanValue, published);

    private static Claim Exact(string statement, IEnumerable<Sample> samples)
    {
        var pooled = new Sample([.. samples.SelectMany(sample => sample.Runs)]);
        return Verdicts.AtLeast(
            statement, 90, ("% of runs within 1e-8, where 90 would do", pooled.Success(Verdicts.Negligible)));
    }
}
