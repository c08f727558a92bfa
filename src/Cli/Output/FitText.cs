using static System.FormattableString;

namespace ChaosOpt.Cli.Output;

/// <summary>Prints what a fit adds to a result.</summary>
internal static class FitText
{
    private const int Digits = 5;
    private const int MostRows = 50;

    /// <summary>Prints each variable beside its standard error, or nothing where there are none.</summary>
    /// <returns>Whether it printed them.</returns>
    public static bool PrintEstimates(FitSummary fit, Point point, Func<Value, string> show)
    {
        if (fit.StandardErrors.Count == 0)
        {
            return false;
        }

        IEnumerable<string[]> rows = point.Layout.Fields.SelectMany(field => point.Values(field.Name).Select(
            (value, index) => Row(field.Size is null ? field.Name : Invariant($"{field.Name}[{index + 1}]"), value)));
        Terminal.Print("");
        Columns.Print([["", "value", "standard error"], .. rows.Take(MostRows)], indent: 2);
        if (point.Layout.SlotCount > MostRows)
        {
            Terminal.Print(Invariant($"  ... and {point.Layout.SlotCount - MostRows:N0} more; --json has them all"));
        }

        return true;

        string[] Row(string name, Value value) =>
        [
            name,
            show(value),
            !fit.StandardErrors.TryGetValue(name, out double? error) ? "-"
                : error is { } known ? Figures.Number(known, Digits)
                : "unknown",
        ];
    }

    public static void PrintSummary(FitSummary fit)
    {
        string leftOut = fit.RowsLeftOut == 0 ? "none left out"
            : Invariant($"{fit.RowsLeftOut:N0} left out for a missing value or a weight of 0");
        Terminal.Print("");
        Terminal.Print($"{Figures.Count(fit.RowsUsed, "row")} used, {leftOut}.");
        if (fit.ResidualStandardDeviation is { } deviation)
        {
            string freedom = Figures.Count(fit.DegreesOfFreedom, "degree");
            Terminal.Print($"Residual standard deviation {Figures.Number(deviation, Digits)} on {freedom} of freedom.");
        }

        if (fit.RSquared is { } share)
        {
            // Enough digits to show how far a close fit is from 1.
            int digits = Digits + (int)Math.Clamp(-Math.Log10(1 - share) - 2, 0, 10);
            Terminal.Print($"R-squared {Figures.Number(share, digits)}.");
        }

        foreach (string warning in fit.Warnings)
        {
            Terminal.Print($"Warning: {warning}");
        }
    }
}
