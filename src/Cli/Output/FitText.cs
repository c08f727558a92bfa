using ChaosOpt.Fits;
using static System.FormattableString;

namespace ChaosOpt.Cli.Output;

/// <summary>Prints what a fit adds to a result.</summary>
internal static class FitText
{
    private const int Digits = 5;
    private const int MostRows = 50;
    private const int MostCorrelations = 10;

    /// <summary>Weaker correlations are not worth a line.</summary>
    private const double LeastCorrelation = 0.1;

    /// <summary>Prints each variable with its standard error and interval, or nothing where there are none.</summary>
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
        Columns.Print([["", "value", "standard error", "95% interval"], .. rows.Take(MostRows)], indent: 2);
        ResultText.PrintRemainder(point.Layout.SlotCount, MostRows);
        return true;

        string[] Row(string name, Value value) =>
        [
            name,
            show(value),
            fit.StandardErrors.TryGetValue(name, out double? error) ? Show(error, Digits) : "-",
            Show(fit.Intervals.GetValueOrDefault(name)),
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
        PrintDerived(fit.Derived);
        PrintCorrelations(fit.Correlations);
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

    private static void PrintDerived(IReadOnlyDictionary<string, DerivedValue> derived)
    {
        if (derived.Count > 0)
        {
            IEnumerable<string[]> rows = derived.Take(MostRows).Select(let => new[]
            {
                let.Key,
                Show(let.Value.Value, 2 * Digits),
                Show(let.Value.StandardError, Digits),
                Show(let.Value.Interval),
            });
            Terminal.Print("");
            Columns.Print([["let", "value", "standard error", "95% interval"], .. rows], indent: 2);
            ResultText.PrintRemainder(derived.Count, MostRows);
        }
    }

    private static void PrintCorrelations(IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> correlations)
    {
        string[][] rows =
        [
            .. from first in correlations
               from second in first.Value.SkipWhile(each => each.Key != first.Key).Skip(1)
               where Math.Abs(second.Value) >= LeastCorrelation
               orderby Math.Abs(second.Value) descending
               select new[] { Invariant($"{second.Value:+0.0000;-0.0000}"), $"{first.Key} and {second.Key}" },
        ];
        if (rows is not [])
        {
            Terminal.Print("");
            Columns.Print([["correlation", "of"], .. rows.Take(MostCorrelations)], indent: 2);
            ResultText.PrintRemainder(rows.Length, MostCorrelations);
        }
    }

    private static string Show(double? number, int digits) =>
        number is { } known ? Figures.Number(known, digits) : "unknown";

    /// <summary>With enough digits to show two of its width.</summary>
    private static string Show(IReadOnlyList<double>? interval)
    {
        if (interval is not [var low, var high])
        {
            return "-";
        }

        int digits = high > low ? (int)Math.Clamp(Math.Log10(Math.Abs(high) / (high - low)) + 3, Digits, 17) : 17;
        return $"{Figures.Number(low, digits)} to {Figures.Number(high, digits)}";
    }

    private static string Rows(int used, int leftOut) => $"{Figures.Count(used, "row")} used, "
        + (leftOut == 0 ? "none left out." : Invariant($"{leftOut:N0} left out for a missing value or a weight of 0."));
}
