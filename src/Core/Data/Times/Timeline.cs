namespace ChaosOpt.Data.Times;

/// <summary>
/// Turns a column's dates or clock times into the seconds since the earliest. Only the whole column tells the order of
/// day and month, and where a clock has passed midnight.
/// </summary>
/// <param name="error">Makes the error for a line, from what is said of the column.</param>
internal sealed class Timeline(Func<int, string, StudyException> error)
{
    private const long Day = TimeSpan.TicksPerDay;

    /// <summary>The ticks under each order of day, month and year; null once a date has not fitted it.</summary>
    private readonly List<long>?[] orders = [[], [], []];

    private readonly List<int> lines = [];
    private string firstText = "";
    private TimeKind kind;

    public int Count => lines.Count;

    public bool HasDates => kind is TimeKind.Date or TimeKind.ZonedDate or TimeKind.SheetDate;

    /// <summary>What to say of a cell that is not a time, after "holds 'abc',".</summary>
    public static string Unreadable(ReadOnlySpan<char> text) =>
        "which is not a date or a time, such as 2025-03-10, 2025-03-10T14:30:00+01:00 or 14:30:00."
        + (NumberText.IsNumber(text) ? " Use a column of numbers as it is, less any offset." : "");

    /// <summary>Adds a cell's text, or a workbook's number of days. False where it is not a time.</summary>
    public bool TryAdd(ReadOnlySpan<char> text, bool isSerial, int line)
    {
        if ((isSerial ? TimeText.ReadSerial(text) : TimeText.Read(text)) is not { } moment)
        {
            return false;
        }

        (kind, firstText) = Count == 0 ? (moment.Kind, text.ToString()) : (kind, firstText);
        if (moment.Kind != kind)
        {
            // In a workbook, a duration that passes a day looks like a date.
            kind = kind >= TimeKind.SheetClock && moment.Kind >= TimeKind.SheetClock
                ? TimeKind.SheetDate
                : throw error(line, $"holds {Describe(moment.Kind)}, but begins with {Describe(kind)}. "
                    + "Write all its cells in one way.");
        }

        for (int order = 0; order < Moment.Orders; order++)
        {
            orders[order] = moment[order] is null ? null : orders[order];
            orders[order]?.Add(moment[order]!.Value);
        }

        lines.Add(line);
        return orders is not [null, null, null] ? true : throw error(
            line, $"holds {Header.Show(text.ToString())}, but the dates above it have day and month in another order.");
    }

    /// <param name="besideDates">Whether the dates are in a column of their own, so that no clock wraps.</param>
    public (double[] Seconds, Remark? Remark) Finish(bool besideDates)
    {
        List<long>[] possible = [.. orders.OfType<List<long>>()];
        List<long> ticks = possible[0];
        foreach (List<long> other in possible[1..])
        {
            // Within one day, the order does not matter.
            if (Enumerable.Range(0, Count).Any(i => other[i] - other[0] != ticks[i] - ticks[0]))
            {
                string doubt = orders[^1] is null ? "the day or the month" : "the day, the month or the year";
                throw error(lines[0], $"holds {Header.Show(firstText)}, and its dates are ambiguous: none shows "
                    + $"whether {doubt} comes first. Write them as year-month-day, as in 2025-03-10.");
            }
        }

        Remark? remark = HasDates || besideDates || ticks.Exists(each => each > Day) ? null : PassMidnight(ticks);
        long earliest = Count == 0 ? 0 : ticks.Min();
        double[] seconds = [.. ticks.Select(each => (each - earliest) / (double)TimeSpan.TicksPerSecond)];
        return (seconds, remark ?? (Doubt(ticks) is { } told ? new Remark(lines[0], told) : null));
    }

    private static string Describe(TimeKind kind) => kind switch
    {
        TimeKind.Clock => "a clock time",
        TimeKind.ZonedClock => "a clock time with a zone",
        TimeKind.Date => "a date in text with no zone",
        TimeKind.ZonedDate => "a date with a zone",
        _ => "a workbook's date or time",
    };

    /// <summary>Tells how a form was read where its values suggest its rarer meaning.</summary>
    private string? Doubt(List<long> ticks) => firstText switch
    {
        ['0', ':', _, _] or ['0', '0', ':', _, _] when ticks.Max() < Day / 2 =>
            "is read as hours:minutes. Write minutes and seconds with their hours, as in 0:05:30.",
        [_, _, '.', _, _, '.', _, _] or [_, _, '.', _, _, '.', _, _, ' ', ..]
            when ticks.Max() - ticks.Min() > 731 * Day =>
            "is read as day.month.year, and spans years. If the year comes first, write it with four digits.",
        _ => null,
    };

    /// <summary>
    /// Adds a day wherever the clock leaps by more than half a day against the order of the rows. That is certain only
    /// where the rows are in order, and the step over midnight is about as long as the others.
    /// </summary>
    private Remark? PassMidnight(List<long> ticks)
    {
        long[] steps = [.. ticks.Skip(1).Zip(ticks, (later, earlier) => later - earlier)];
        long[] ordinary = [.. steps.Where(step => Math.Abs(step) <= Day / 2), 0];
        int direction = ordinary.Min() == 0 ? 1 : ordinary.Max() == 0 ? -1 : 0;
        int leap = Array.FindIndex(steps, IsLeap);
        if (leap < 0)
        {
            return direction != 0 ? null : new Remark(
                lines[Array.FindIndex(steps, step => step < 0) + 1],
                "goes back in time here. All its clock times are taken to be on one day.");
        }

        long longest = Math.Max(TimeSpan.TicksPerHour, 2 * ordinary.Max(Math.Abs));
        long added = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            if (IsLeap(steps[i]))
            {
                added += direction != 0 && Day - Math.Abs(steps[i]) <= longest ? direction * Day : throw error(
                    lines[i + 1],
                    "leaps by more than 12 hours, so the clock may have passed midnight or the rows be out of order. "
                    + "Add the date to each time.");
            }

            ticks[i + 1] += added;
        }

        return new Remark(lines[leap + 1], "is taken to pass midnight here.");

        bool IsLeap(long step) => Math.Abs(step) > Day / 2 && Math.Sign(step) != direction;
    }
}
