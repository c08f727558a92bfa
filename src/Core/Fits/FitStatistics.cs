using ChaosOpt.Numerics;
using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Fits;

/// <summary>Sums up a fit at a study's best point. docs/fits.md defines each figure and warning.</summary>
internal sealed class FitStatistics(
    FitFunction fit, SearchSpace space, IReadOnlyList<Variable> variables, IReadOnlyDictionary<string, string> let)
{
    /// <summary>Past these the derivatives would hold up the result for more than some seconds.</summary>
    private const int MostParameters = 1000;

    private const double MostWork = 2e10;

    private const int MostNamed = 6;

    /// <summary>Correlations grow with the square of their variables, and a result is one message.</summary>
    private const int MostCorrelated = 100;

    private double? reach;

    private int Freedom => Math.Max(0, fit.RowsUsed - space.Dimension);

    /// <summary>How many standard errors an interval reaches to either side.</summary>
    private double Reach => reach ??= StudentT.Reach95(Freedom);

    /// <summary>The figures that follow from the value alone, and so cost nothing.</summary>
    public FitSummary Outline(Solution? best) => new()
    {
        RowsUsed = fit.RowsUsed,
        RowsLeftOut = fit.RowsLeftOut,
        DegreesOfFreedom = Freedom,
        ResidualStandardDeviation =
            best is null || fit.Loss is not null ? null : Finite(Math.Sqrt(best.Value / Freedom)),
        RSquared = best is null || fit.Loss is not null ? null : Finite(1 - (best.Value / Finite(fit.Spread))),
        Warnings = Freedom > 0 ? fit.Data.Warnings :
        [
            .. fit.Data.Warnings,
            Invariant($"There are no degrees of freedom (rows: {fit.RowsUsed:N0}, variables: {space.Dimension:N0}), ")
            + "so the scatter and the standard errors are unknown.",
        ],
    };

    /// <summary>All figures. It takes a pass over the data for each parameter.</summary>
    public FitSummary Complete(Solution best)
    {
        FitSummary outline = Outline(best);
        if (fit.Loss is not null
            && fit.RobustScatter(best.Variables.Slots, space.Dimension) is var (squares, deviation))
        {
            outline = outline with
            {
                ResidualStandardDeviation = Finite(deviation),
                RSquared = Finite(1 - (squares / Finite(fit.Spread))),
            };
        }

        Parameter[] parameters = [.. Parameters(best.Variables)];
        if (parameters.Length > MostParameters || Work(parameters.Length) > MostWork)
        {
            string warning = Invariant(
                $"The errors of {parameters.Length:N0} variables over {fit.RowsUsed:N0} rows would take too long.");
            (outline, parameters) = (outline with { Warnings = [.. outline.Warnings, warning] }, []);
        }

        return parameters is []
            ? outline with { Derived = Derive(best.Variables, [], _ => null) }
            : WithErrors(outline, best, parameters);
    }

    /// <summary>
    /// The slots of the parameters, and half the width of the 95% interval of a quantity with a gradient by those. Null
    /// where there are no intervals, or where they would take more than so much work.
    /// </summary>
    public (int[] Slots, Func<double[], double> Reach)? Confidence(Point point, FitSummary summary, double mostWork)
    {
        int[] slots = [.. Parameters(point).Select(each => each.Slot)];
        if (summary is not { StandardErrors.Count: > 0, OnBound: [], ResidualStandardDeviation: { } deviation }
            || Work(slots.Length) > mostWork)
        {
            return null;
        }

        var uncertainty = new Uncertainty(Jacobian.Factor(fit, point.Slots, slots).R, slots.Length);
        return (slots, gradient => Reach * deviation * uncertainty.Deviation(gradient));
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

    private static Dictionary<string, IReadOnlyDictionary<string, double>> Correlate(
        Parameter[] parameters, Uncertainty uncertainty)
    {
        (int Index, Parameter Item)[] known =
            [.. parameters.Index().Where(p => p.Item.Error is not null).DistinctBy(p => p.Item.Name)];
        return known.Length > MostCorrelated ? [] : known.ToDictionary(
            p => p.Item.Name,
            IReadOnlyDictionary<string, double> (p) =>
                known.ToDictionary(q => q.Item.Name, q => uncertainty.Correlation(p.Index, q.Index)));
    }

    private double Work(int parameters) => parameters * (fit.Cost + (0.1 * parameters * fit.RowsUsed));

    private IReadOnlyList<double>? Interval(double value, double? error) =>
        error is { } known && double.IsFinite(Math.Abs(value) + (Reach * known))
            ? [value - (Reach * known), value + (Reach * known)]
            : null;

    private Dictionary<string, DerivedValue> Derive(
        Point point, Parameter[] parameters, Func<double[], double?> errorOf)
    {
        Dictionary<string, DerivedValue> derived = [];
        int[] slots = [.. parameters.Select(p => p.Slot)];
        foreach ((string name, double value, double[] gradient) in DerivedLets.At(point, let, fit.Columns, slots))
        {
            Parameter[] used = [.. parameters.Where((_, j) => gradient[j] != 0)];
            double? error = used is [] || !double.IsFinite(value) ? null : Finite(errorOf(gradient));
            derived[name] = new(Finite(value), error, used.Any(p => p.IsOnBound) ? null : Interval(value, error));
        }

        return derived;
    }

    private FitSummary WithErrors(FitSummary outline, Solution best, Parameter[] parameters)
    {
        (LaneMatrix r, bool[] broken) = Jacobian.Factor(fit, best.Variables.Slots, [.. parameters.Select(p => p.Slot)]);
        var uncertainty = new Uncertainty(r, parameters.Length);
        parameters =
        [
            .. parameters.Select((each, j) => each with
            {
                Error = Finite(uncertainty.Deviation(j) * outline.ResidualStandardDeviation),
                IsSteep = broken[j],
                IsFlat = !broken[j] && !double.IsFinite(uncertainty.Deviation(j)),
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
        bool isShort = best.Constraints is [] && IsShortOfMinimum(r, parameters.Length);
        if ((isShort || warnings.Count > outline.Warnings.Count) && AdviseOnOffset() is { } advice)
        {
            warnings.Add(advice);
        }

        if (best.Constraints.Count > 0)
        {
            warnings.Add("The standard errors ignore the constraints, and are misleading if one is active.");
        }
        else if (warnings.Count == fit.Data.Warnings.Count && isShort)
        {
            warnings.Add("The sum of squares still falls from this point. Raise the budget, or try another algorithm.");
        }

        return outline with
        {
            StandardErrors = parameters.DistinctBy(p => p.Name).ToDictionary(p => p.Name, p => p.Error),
            Intervals = parameters.DistinctBy(p => p.Name)
                .ToDictionary(p => p.Name, p => p.IsOnBound ? null : Interval(p.Value, p.Error)),
            Correlations = Correlate(parameters, uncertainty),
            Derived = Derive(
                best.Variables,
                parameters,
                gradient => uncertainty.Deviation(gradient) * outline.ResidualStandardDeviation),
            OnBound = [.. parameters.Where(p => p.IsOnBound).Select(p => p.Name)],
            NotIdentifiable = [.. parameters.Where(p => p.IsFlat || p.IsVague).Select(p => p.Name)],
            Warnings = warnings,
        };
    }

    /// <summary>
    /// Whether the linearized model's minimum lies more than a third of a standard error away. Residuals that are mere
    /// rounding would always seem to, so they are let pass.
    /// </summary>
    private bool IsShortOfMinimum(LaneMatrix r, int parameters)
    {
        double gain = Enumerable.Range(0, parameters).Sum(row => r[row, parameters] * r[row, parameters]);
        double squares = gain + (r[parameters, parameters] * r[parameters, parameters]);
        return gain > 0.1 * squares / Freedom && fit.Spread > 0 && squares > 1e-18 * fit.Spread;
    }

    /// <summary>
    /// Where a column varies only in its last digits, as Unix time does, no budget would help; else null.
    /// </summary>
    private string? AdviseOnOffset()
    {
        ColumnRange? far = Array.Find(fit.Predictors, range => fit.Shape.UnshiftedColumns.Contains(range.Column)
            && Math.Max(range.Low, -range.High) > 100 * (range.High - range.Low));
        return far is null ? null
            : $"The column {Wording.Quote(fit.Data.Columns[far.Column].Name)} is far from 0 for its range, so "
            + "rounding may hide the best fit. Subtract an offset from it in the formula, "
            + Invariant($"such as {far.Low}.");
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
        public bool IsOnBound => Axis.FirstFocus(Axis.Middle) is var (low, high) && Axis.Encode(Value) is var x
            && Math.Min(x - Axis.Lower, Axis.Upper - x) < 1e-6 * (high - low)
            && !(Math.Min(Value - Variable.Min, Variable.Max - Value) > 0.01 * Error);
    }
}
