using System.Globalization;
using System.Numerics;

namespace ChaosOpt.Space;

/// <summary>
/// The values of a variable with a step: min, min + step, and so on up to max. The sums are made in decimal, so each
/// value is the number that a person would type: 0.1 + 2 × 0.1 is 0.3.
/// </summary>
internal sealed class StepGrid
{
    /// <summary>The least step, as a share of the larger bound. It is far above rounding errors.</summary>
    public const double FinestShare = 1e-12;

    /// <summary>How far off a value may be when it is summed in binary, as a share of the larger bound.</summary>
    private const double RoundingShare = FinestShare / 100;

    private const long LargestExactWhole = 1L << 53;
    private const int LargestExactPowerOfTen = 22;

    private readonly double min;
    private readonly double step;
    private readonly double rounding;

    // The value at a place is (first + place × stride) / 10^decimals.
    private readonly BigInteger first;
    private readonly BigInteger stride;
    private readonly int decimals;

    /// <summary>The same terms, where doubles hold them all exactly, so that one division rounds correctly.</summary>
    private readonly (long First, long Stride, double Divisor)? small;

    private StepGrid(double min, double max, double step)
    {
        (this.min, this.step) = (min, step);
        rounding = RoundingShare * Math.Max(Math.Abs(min), Math.Abs(max));
        ((first, int minDecimals), (stride, int stepDecimals)) = (DigitsOf(min), DigitsOf(step));
        decimals = Math.Max(0, Math.Max(minDecimals, stepDecimals));
        first *= BigInteger.Pow(10, decimals - minDecimals);
        stride *= BigInteger.Pow(10, decimals - stepDecimals);

        long nearest = (long)PlaceOf(max);
        if (decimals <= LargestExactPowerOfTen && BigInteger.Abs(first) + ((nearest + 1) * stride) <= LargestExactWhole)
        {
            small = ((long)first, (long)stride, Parse(1, -decimals));
        }

        bool endsAtMax = Math.Abs(Sum(nearest) - max) <= rounding;
        Last = endsAtMax || Sum(nearest) < max ? nearest : nearest - 1;
        Highest = endsAtMax && small is null ? max : Math.Min(Sum(Last), max);
    }

    /// <summary>The place of the highest value. The lowest is at 0.</summary>
    public long Last { get; }

    /// <summary>The highest value, which is below max where no step lands there.</summary>
    public double Highest { get; }

    /// <summary>The grid of a variable whose bounds and step are valid; null where it has none.</summary>
    public static StepGrid? Of(Variable variable) =>
        variable.Step is not { } step || (step == 1 && variable.Kind == VariableKind.Whole)
            ? null
            : new StepGrid(variable.Min, variable.Max, step);

    public double ValueAt(long place) => place == Last ? Highest : Sum(place);

    /// <summary>The place of the value that is nearest to a number.</summary>
    public double PlaceOf(double number) => Math.Round((number - min) / step);

    /// <summary>The value that a number stands for, but for rounding errors; null where there is none.</summary>
    public double? Find(double number) =>
        ValueAt((long)Math.Clamp(PlaceOf(number), 0, Last)) is var value && Math.Abs(value - number) <= rounding
            ? value
            : null;

    /// <summary>The shortest decimal that reads back as the number: 3.25 is 325 with two decimals.</summary>
    private static (BigInteger Digits, int Decimals) DigitsOf(double number)
    {
        string[] parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        int exponent = parts is [_, var power] ? int.Parse(power, CultureInfo.InvariantCulture) : 0;
        string[] halves = parts[0].Split('.');
        return (
            BigInteger.Parse(string.Concat(halves), CultureInfo.InvariantCulture),
            (halves is [_, var fraction] ? fraction.Length : 0) - exponent);
    }

    private static double Parse(BigInteger digits, int decimals) =>
        double.Parse(FormattableString.Invariant($"{digits}e{-decimals}"), CultureInfo.InvariantCulture);

    private double Sum(long place) => small is { } exact
        ? (exact.First + (place * exact.Stride)) / exact.Divisor
        : Parse(first + (place * stride), decimals);
}
