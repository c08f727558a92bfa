using System.Globalization;
using static System.FormattableString;

namespace ChaosOpt.Cli.Output;

/// <summary>Numbers and times for people to read.</summary>
internal static class Figures
{
    private const double LargestExactWhole = 9007199254740992;

    /// <summary>A number to so many significant digits; a whole number in full.</summary>
    public static string Number(double number, int digits) =>
        double.IsInteger(number) && Math.Abs(number) <= LargestExactWhole
            ? ((long)number).ToString(CultureInfo.InvariantCulture)
            : number.ToString(Invariant($"g{digits}"), CultureInfo.InvariantCulture);

    /// <summary><c>1 island</c>, <c>50,000 evaluations</c>.</summary>
    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Time(double seconds)
    {
        long whole = (long)Math.Round(seconds);
        return whole switch
        {
            < 10 => Invariant($"{seconds:0.##} s"),
            < 60 => Invariant($"{whole} s"),
            < 3600 => Invariant($"{whole / 60} min {whole % 60} s"),
            < 86_400 => Invariant($"{whole / 3600} h {whole / 60 % 60} min"),
            _ => Invariant($"{whole / 86_400:N0} d {whole / 3600 % 24} h"),
        };
    }

    /// <summary>To follow a count of evaluations: <c> (3 failed, 1 lost)</c>, or nothing.</summary>
    public static string Mishaps(long failed, long lost) => (failed, lost) switch
    {
        (0, 0) => "",
        (_, 0) => FormattableString.Invariant($" ({failed:N0} failed)"),
        (0, _) => FormattableString.Invariant($" ({lost:N0} lost)"),
        _ => FormattableString.Invariant($" ({failed:N0} failed, {lost:N0} lost)"),
    };
}
