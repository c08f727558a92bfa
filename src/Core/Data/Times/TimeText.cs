using System.Globalization;
using System.Text.RegularExpressions;

namespace ChaosOpt.Data.Times;

internal enum TimeKind
{
    Clock,
    Date,
    ZonedDate,
    ZonedClock,
    SheetClock,
    SheetDate,
}

/// <summary>A time in ticks, under each order that its date may have. Where one does not fit, it is null.</summary>
internal readonly record struct Moment(TimeKind Kind, long? DayFirst, long? MonthFirst, long? YearFirst)
{
    public const int Orders = 3;

    public long? this[int order] => order == 0 ? DayFirst : order == 1 ? MonthFirst : YearFirst;

    public static Moment Certain(TimeKind kind, long? ticks) => new(kind, ticks, ticks, ticks);
}

/// <summary>Reads one date or clock time in any of the usual ways of writing it, whatever the culture.</summary>
internal static partial class TimeText
{
    private const int Longest = 64;

    /// <summary>Years of two digits up to this one are in the 21st century, as POSIX has it.</summary>
    private const int LastShortYear = 68;

    private static readonly string[] Months = DateTimeFormatInfo.InvariantInfo.MonthNames;

    public static bool IsTime(ReadOnlySpan<char> text) => Read(text) is not null;

    /// <summary>A workbook's date or time: days, which are exact to about a microsecond.</summary>
    public static Moment? ReadSerial(ReadOnlySpan<char> text) =>
        !NumberText.TryRead(text, out double days, out _) ? Read(text)
        : days is < 0 or > 3e6 ? null
        : Moment.Certain(
            days < 1 ? TimeKind.SheetClock : TimeKind.SheetDate,
            (long)Math.Round(days * TimeSpan.MillisecondsPerDay) * TimeSpan.TicksPerMillisecond);

    public static Moment? Read(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > Longest || Pattern().Match(text.ToString()) is not { Success: true } match)
        {
            return null;
        }

        GroupCollection parts = match.Groups;
        (Group first, Group second, Group third, Group zone) = (parts["a"], parts["b"], parts["c"], parts["zone"]);
        long? time = Clock(parts, first.Success) - Offset(zone.ValueSpan);
        if (!first.Success)
        {
            return time is null ? null : Moment.Certain(zone.Success ? TimeKind.ZonedClock : TimeKind.Clock, time);
        }

        // Only a date of numbers between slashes or dashes leaves its order open.
        TimeKind kind = zone.Success ? TimeKind.ZonedDate : TimeKind.Date;
        bool isDotted = parts["mark"].ValueSpan is ".";
        Moment moment = IsWord(first) ? Moment.Certain(kind, Day(third, first, second) + time)
            : first.Length == 4 ? Moment.Certain(kind, Day(first, second, third) + time)
            : IsWord(second) || isDotted ? Moment.Certain(kind, Day(third, second, first) + time)
            : new(kind, Day(third, second, first) + time, Day(third, first, second) + time,
                Day(first, second, third) + time);
        return (moment.DayFirst ?? moment.MonthFirst ?? moment.YearFirst) is null ? null : moment;
    }

    private static bool IsWord(Group part) => char.IsLetter(part.ValueSpan[0]);

    private static int Whole(ReadOnlySpan<char> digits) =>
        digits.IsEmpty ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);

    private static long? Day(Group year, Group month, Group day)
    {
        int y = Whole(year.ValueSpan);
        y += year.Length > 2 ? 0 : y > LastShortYear ? 1900 : 2000;
        int m = IsWord(month)
            ? 1 + Array.FindIndex(Months, name => name.StartsWith(month.Value, StringComparison.OrdinalIgnoreCase))
            : Whole(month.ValueSpan);
        int d = day.Success ? Whole(day.ValueSpan) : 1;
        return year.Length is 2 or 4 && y > 0 && m is >= 1 and <= 12 && d >= 1 && d <= DateTime.DaysInMonth(y, m)
            ? new DateTime(y, m, d).Ticks
            : null;
    }

    private static long? Clock(GroupCollection parts, bool hasDate)
    {
        (Group hour, Group second, Group half) = (parts["h"], parts["s"], parts["half"]);
        (int hours, int minutes) = (Whole(hour.ValueSpan), Whole(parts["m"].ValueSpan));

        // A duration may pass a day, but 45:30 could as well be minutes and seconds.
        bool fits = half.Success ? hours is >= 1 and <= 12
            : hours < 24 || (hours, minutes) == (24, 0) || (!hasDate && second.Success);
        hours = !half.Success ? hours : (hours % 12) + (half.ValueSpan is "p" or "P" ? 12 : 0);
        ReadOnlySpan<char> fraction = parts["fraction"].ValueSpan;
        long ticks = 0;
        for (int place = 0; place < 7; place++)
        {
            ticks = (10 * ticks) + (place < fraction.Length ? fraction[place] - '0' : 0);
        }

        return fits
            ? ticks + (TimeSpan.TicksPerSecond * ((hours * 3600L) + (minutes * 60) + Whole(second.ValueSpan)))
            : null;
    }

    private static long Offset(ReadOnlySpan<char> zone)
    {
        if (zone.IndexOfAny('+', '-') is not (>= 0 and int sign))
        {
            return 0;
        }

        ReadOnlySpan<char> digits = zone[(sign + 1)..];
        int minutes = digits.Length <= 2
            ? 60 * Whole(digits)
            : (60 * Whole(digits[..^2].TrimEnd(':'))) + Whole(digits[^2..]);
        return (zone[sign] == '-' ? -minutes : minutes) * TimeSpan.TicksPerMinute;
    }

    [GeneratedRegex(
        """
        ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
        (   ( (?<a>[0-9]{1,2}|[0-9]{4}) (?<mark>[-/.]) (?<b>[0-9]{1,2}) \k<mark> (?<c>[0-9]{1,2}|[0-9]{4})
            | (?<a>[0-9]{4}) - (?<b>[0-9]{2})
            | (?<a>(19|20)[0-9]{2}) (?<b>[0-9]{2}) (?<c>[0-9]{2})
            | (?<a>[0-9]{1,2}|[0-9]{4}) [-/.\s]* (?<b>[a-z]{3,9}) [-/.,\s]* (?<c>[0-9]{1,2}|[0-9]{4})
            | (?<a>[a-z]{3,9}) [-/.\s]+ (?<b>[0-9]{1,2}) [-/,\s]+ (?<c>[0-9]{4}|[0-9]{2})
            )
            ($|[T_]|,?\s+)
        )?
        (   ( (?<h>[0-9]{1,5}) : (?<m>[0-5][0-9]) (: (?<s>[0-5][0-9]|60) ([.,](?<fraction>[0-9]+))?)?
            | ^ (?<m>[0-9]{1,4}) : (?<s>[0-5][0-9]) [.,] (?<fraction>[0-9]+)
            | (?<=[0-9][T_]) (?<h>[0-9]{2}) (?<m>[0-5][0-9]) (?<s>[0-5][0-9]) ([.,](?<fraction>[0-9]+))?
            )
            (\s*(?<half>[ap])\.?m\.?)?
            (\s*(?<zone>Z|UTC|GMT|(UTC|GMT)?[-+][0-9]{1,2}(:?[0-5][0-9])?))?
        )?
        (?<=[0-9.mztc])\z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase
        | RegexOptions.CultureInvariant)]
    private static partial Regex Pattern();
}
