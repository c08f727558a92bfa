using ChaosOpt.Problems;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>The models of the objective and the constraints over one set of results.</summary>
internal sealed class OutputModels
{
    /// <summary>With more constraints than this, those that have been violated most lately are modelled.</summary>
    private const int MostConstraints = 10;

    public OutputModel Objective { get; init; } = new();

    /// <summary>By constraint row.</summary>
    public Dictionary<int, OutputModel> Constraints { get; init; } = [];

    /// <summary>Learns the objective, and gives the result that is best by its posterior mean.</summary>
    public (Sample Sample, double Mean) Learn(List<Sample> samples, FitSettings settings)
    {
        var values = new OutputWarp(samples.ConvertAll(sample => sample.Fitness.Value), isConstraint: false);
        Objective.Update(samples.ConvertAll(sample => sample.Point), values, settings);
        return samples.Zip(Objective.Smoothed).MinBy(each => each.First.Fitness with { Value = each.Second });
    }

    /// <summary>
    /// Learns the constraints, and sets up the worth of a point. Pending points are taken to have the values that the
    /// models expect (the kriging believer of Ginsbourger, Le Riche and Carraro, 2010).
    /// </summary>
    /// <param name="problem">Says which constraints are equalities.</param>
    /// <param name="samples">The results from which the objective has been learned.</param>
    /// <param name="aim">What to improve on.</param>
    /// <param name="pending">The points that are being evaluated.</param>
    /// <param name="settings">For the fits.</param>
    public Acquisition Weigh(Problem problem, List<Sample> samples, Aim aim, double[][] pending, FitSettings settings)
    {
        var acquisition = new Acquisition();
        double? best = aim.Level;

        // Whether each pending point is expected to be feasible, and lies where it competes.
        bool[] feasible = Array.ConvertAll(pending, aim.Box.Contains);

        // A known result lacks the constraint values of workers' answers.
        List<Sample> measured = samples.FindAll(sample => !sample.Trial.IsKnown);
        foreach (int row in RowsToModel(problem, measured))
        {
            OutputModel model = Constraints[row] = Constraints.GetValueOrDefault(row) ?? new();
            var values = new OutputWarp(measured.ConvertAll(each => each.Trial.Constraints[row]), isConstraint: true);
            model.Update(measured.ConvertAll(sample => sample.Point), values, settings);
            double limit = problem.IsEquality(row) ? model.Curve.Image(problem.Tolerance(row)) : 0;
            acquisition.Require(model.Process, 1, limit);
            if (problem.IsEquality(row))
            {
                acquisition.Require(model.Process, -1, limit);
            }

            for (int i = 0; i < pending.Length; i++)
            {
                feasible[i] &= Believe(model.Process, pending[i]) <= limit;
            }
        }

        for (int i = 0; i < pending.Length; i++)
        {
            double believed = Believe(Objective.Process, pending[i]);
            best = feasible[i] && measured is not [] ? Math.Min(best ?? believed, believed) : best;
        }

        // With neither a feasible point nor a constraint's values, any place that is not known yet is worth a call.
        if (best is not null || measured is [])
        {
            acquisition.Improve(Objective.Process, best ?? 0, aim.Curiosity);
        }

        return acquisition;
    }

    private static double Believe(GaussianProcess process, double[] point)
    {
        double mean = process.Predict(point).Mean;
        process.Add(point, process.Kernel.Noise);
        return mean;
    }

    private static IEnumerable<int> RowsToModel(Problem problem, List<Sample> measured) =>
        Enumerable.Range(0, measured is [] ? 0 : measured.Min(sample => sample.Trial.Constraints.Length))
            .OrderByDescending(row =>
                measured.FindLastIndex(sample => problem.Excess(row, sample.Trial.Constraints[row]) > 0))
            .Take(MostConstraints).Order();
}

/// <summary>What a proposal is to achieve.</summary>
/// <param name="Level">The warped value to improve on; null where no point is feasible yet.</param>
/// <param name="Curiosity">Multiplies the objective's deviation.</param>
/// <param name="Box">Where.</param>
internal sealed record Aim(double? Level, double Curiosity, SearchBox Box);
