using ChaosOpt.Numerics;
using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Fits;

/// <summary>Sums up a fit at a study's best point. docs/fits.md defines each figure and warning.</summary>
internal sealed class FitStatistics(FitFunction fit, SearchSpace space, IReadOnlyList<Variable> variables)
{
    /// <summary>Past these the derivatives would hold up the result for more than some seconds.</summary>
    private const int MostParameters = 1000;

    private const double MostWork = 2e10;

    private const int MostNamed = 6;

    private int Freedom => Math.Max(0, fit.RowsUsed - space.Dimension);

    /// <summary>The figures that follow from the value alone, and so cost nothing.</summary>
    public FitSummary Outline(Solution? best) => new()
    {
        RowsUsed = fit.RowsUsed,
        RowsLeftOut = fit.RowsLeftOut,
        DegreesOfFreedom = Freedom,
        ResidualStandardDeviation = best is null ? null : Finite(Math.Sqrt(best.Value / Freedom)),
        RSquared = best is null ? null : Finite(1 - (best.Value / Finite(fit.Spread))),
        Warnings = Freedom > 0 ? [] :
        [
            Invariant($"There are no degrees of freedom (rows: {fit.RowsUsed:N0}, variables: {space.Dimension:N0}), ")
            + "so the scatter and the standard errors are unknown.",
        ],
    };

    /// <summary>All figures. It takes a pass over the data for each parameter.</summary>
    public FitSummary Complete(Solution best)
    {
        FitSummary outline = Outline(best);
        Parameter[] parameters = [.. Parameters(best.Variables)];
        double work = parameters.Length * (fit.Cost + (0.1 * parameters.Length * fit.RowsUsed));
        if (parameters.Length > MostParameters || work > MostWork)
        {
            string warning = Invariant(
                $"The errors of {parameters.Length:N0} variables over {fit.RowsUsed:N0} rows would take too long.");
            return outline with { Warnings = [.. outline.Warnings, warning] };
        }

        return parameters is [] ? outline : WithErrors(outline, best, parameters);
    }

    private static double? Finite(double? number) => number is { } value && double.IsFinite(value) ? value : null;

    private static IEnumerable<string> Warn(IEnumerable<Parameter> parameters, Func<string, string> sentence)
    {
        string[] names = [.. parameters.Select(each => each.Name)];
        if (names.Length > 0)
        {
            yield return sentence(names.Length <= MostNamed
                ? Wording.List(names, "and")
                : Invariant($"{Wording.Quote(names[0])} and {names.Length - 1:N0} more"));
        }
    }

    private FitSummary WithErrors(FitSummary outline, Solution best, Parameter[] parameters)
    {
        (LaneMatrix r, bool[] broken) = fit.Differentiate(best.Variables.Slots, [.. parameters.Select(p => p.Slot)]);
        double[] deviations = Uncertainty.Of(r, parameters.Length);
        parameters =
        [
            .. parameters.Select((each, j) => each with
            {
                Error = Finite(deviations[j] * outline.ResidualStandardDeviation),
                IsSteep = broken[j],
                IsFlat = !broken[j] && !double.IsFinite(deviations[j]),
            }),
        ];
        List<string> warnings =
        [
            .. outline.Warnings,
            .. Warn(parameters.Where(p => p.IsOnBound), names =>
                $"The fit rests on a bound of {names}, so the standard errors mislead. A wider range may fit better."),
            .. Warn(parameters.Where(p => p.IsFlat), names =>
                $"The data do not determine {names} (not identifiable): other values fit just as well."),
            .. Warn(parameters.Where(p => p.IsVague), names =>
                $"The data hardly determine {names} (not identifiable): the standard error exceeds the whole range."),
            .. Warn(parameters.Where(p => p.IsSteep), names =>
                $"The fit has no finite derivative with respect to {names} here, so no standard error."),
        ];
        if (best.Constraints.Count > 0)
        {
            warnings.Add("The standard errors ignore the constraints, and are misleading if one is active.");
        }
        else if (warnings is [] && IsShortOfMinimum(r, parameters.Length, best.Value))
        {
            warnings.Add("The sum of squares still falls from this point. Raise the budget, or try another algorithm.");
        }

        return outline with
        {
            StandardErrors = parameters.DistinctBy(p => p.Name).ToDictionary(p => p.Name, p => p.Error),
            OnBound = [.. parameters.Where(p => p.IsOnBound).Select(p => p.Name)],
            NotIdentifiable = [.. parameters.Where(p => p.IsFlat || p.IsVague).Select(p => p.Name)],
            Warnings = warnings,
        };
    }

    /// <summary>
    /// Whether the linearized model's minimum lies more than a third of a standard error away. Residuals that are mere
    /// rounding would always seem to, so they are let pass.
    /// </summary>
    private bool IsShortOfMinimum(LaneMatrix r, int parameters, double squares)
    {
        double gain = Enumerable.Range(0, parameters).Sum(row => r[row, parameters] * r[row, parameters]);
        return gain > 0.1 * squares / Freedom && fit.Spread > 0 && squares > 1e-18 * fit.Spread;
    }

    private IEnumerable<Parameter> Parameters(Point point) =>
        from pair in variables.Zip(space.Layout.Fields)
        let axis = new Axis(pair.First)
        where !axis.IsDiscrete && !axis.IsPinned
        from element in Enumerable.Range(0, pair.Second.Length)
        let slot = pair.Second.Offset + element
        let name = pair.Second.Size is null ? pair.Second.Name : Invariant($"{pair.Second.Name}[{element + 1}]")
        select new Parameter(name, slot, point.Slots[slot], pair.First, axis);

    private sealed record Parameter(string Name, int Slot, double Value, Variable Variable, Axis Axis)
    {
        public double? Error { get; init; }

        public bool IsFlat { get; init; }

        public bool IsSteep { get; init; }

        public bool IsVague => Error > Variable.Max - Variable.Min;

        /// <summary>A search may stop just short of a bound, but in a vast range a near one is no obstacle.</summary>
        public bool IsOnBound => (Axis.Encode(Value) - Axis.Lower) / (Axis.Upper - Axis.Lower) is < 1e-6 or > 1 - 1e-6
            && !(Math.Min(Value - Variable.Min, Variable.Max - Value) > 0.01 * Error);
    }
}
