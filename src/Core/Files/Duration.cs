using System.Globalization;

namespace ChaosOpt.Files;

/// <summary>Lengths of time as people write them: <c>500ms</c>, <c>1h30m</c>, <c>2.5 days</c>.</summary>
internal static class Duration
{
    private const decimal MostTicks = long.MaxValue;

    /// <summary>The time, or null where the text is none or too long to hold.</summary>
    public static TimeSpan? Parse(string text)
    {
        decimal ticks = 0;
        ReadOnlySpan<char> rest = text.AsSpan().Trim();
        do
        {
            ReadOnlySpan<char> digits = Take(ref rest, each => char.IsAsciiDigit(each) || each == '.');
            long unit = TicksIn(Take(ref rest, char.IsAsciiLetter).ToString().ToLowerInvariant());
            if (unit == 0
                || !decimal.TryParse(digits, CultureInfo.InvariantCulture, out decimal count)
                || count > (MostTicks - ticks) / unit)
            {
                return null;
            }

            ticks += count * unit;
        }
        while (!rest.IsEmpty);
        return TimeSpan.FromTicks((long)Math.Round(ticks));
    }

    public static TimeSpan? FromSeconds(double seconds) =>
        Math.Abs(seconds) < Math.Floor(TimeSpan.MaxValue.TotalSeconds)
            ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : null;

    /// <summary>A text that <see cref="Parse"/> reads back exactly.</summary>
    public static string Format(TimeSpan time) =>
        ((decimal)time.Ticks / TimeSpan.TicksPerSecond).ToString("0.#######", CultureInfo.InvariantCulture) + "s";

    private static long TicksIn(string unit) => unit switch
    {
        "ms" or "millisecond" or "milliseconds" => TimeSpan.TicksPerMillisecond,
        "s" or "sec" or "secs" or "second" or "seconds" => TimeSpan.TicksPerSecond,
        "m" or "min" or "mins" or "minute" or "minutes" => TimeSpan.TicksPerMinute,
        "h" or "hr" or "hrs" or "hour" or "hours" => TimeSpan.TicksPerHour,
        "d" or "day" or "days" => TimeSpan.TicksPerDay,
        _ => 0,
    };

    private static ReadOnlySpan<char> Take(ref ReadOnlySpan<char> text, Func<char, bool> belongs)
    {
        int length = 0;
        while (length < text.Length && belongs(text[length]))
        {
            length++;
        }

        ReadOnlySpan<char> taken = text[..length];
        text = text[length..].TrimStart();
        return taken;
    }
}
