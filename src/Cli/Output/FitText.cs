using ChaosOpt.Fits;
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

    /// <summary>Says on standard error which rows do not count, where no summary will.</summary>
    public static void NoteSkippedRows(FitFunction fit)
    {
        foreach (string note in fit.Data.Notes)
        {
            Terminal.Note(note);
        }

        if (fit.RowsLeftOut > 0)
        {
            Terminal.Note(Rows(fit.RowsUsed, fit.RowsLeftOut));
        }
    }

    public static void PrintSummary(FitSummary fit)
    {
        Terminal.Print("");
        Terminal.Print(Rows(fit.RowsUsed, fit.RowsLeftOut));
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

    private static string Rows(int used, int leftOut) => $"{Figures.Count(used, "row")} used, "
        + (leftOut == 0 ? "none left out." : Invariant($"{leftOut:N0} left out for a missing value or a weight of 0."));
}
