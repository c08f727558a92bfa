using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using ChaosOpt.Space;
using static System.FormattableString;

namespace ChaosOpt.Problems;

/// <summary>A format such as <c>12.5e</c> or <c>&lt;8</c>, which prints a value as Python and C do.</summary>
internal sealed partial class ValueFormat
{
    private readonly Match parts;

    private ValueFormat(Match parts) => this.parts = parts;

    /// <summary>Whether it has no meaning for a text.</summary>
    public bool NeedsNumber => this["type"] is not ("" or "s");

    private string this[string part] => parts.Groups[part].Value;

    /// <summary>Null unless it has a type or an alignment, so that <c>{x:1}</c> stays what it is in jq.</summary>
    public static ValueFormat? Parse(string text) =>
        Syntax().Match(text) is { Success: true } parts
        && (parts.Groups["align"].Success || parts.Groups["type"].Success)
        && (!parts.Groups["digits"].Success || parts.Groups["type"].Value is not ("" or "s" or "d"))
            ? new(parts)
            : null;

    /// <summary>With no format. A whole number has no exponent, so that it reads as an integer.</summary>
    public static string Plain(Value value) =>
        value.Word is null && double.IsInteger(value.Number) && Math.Abs(value.Number) <= Limits.WholeBound
            ? ((long)value.Number).ToString(CultureInfo.InvariantCulture)
            : value.ToString();

    public string Apply(Value value)
    {
        int width = Whole("width") ?? 0;
        if (value.Text is not null || (value.Flag is not null && !NeedsNumber))
        {
            return Pad(value.Word!, width, "<");
        }

        bool isNegative = double.IsNegative(value.Number) && (value.Number != 0 || this["type"] != "d");
        string sign = isNegative ? "-" : this["sign"].Trim('-');
        string digits = NeedsNumber && double.IsFinite(value.Number)
            ? Digits(Math.Abs(value.Number), Whole("digits") ?? 6)
            : Plain(Math.Abs(value.Number));
        bool padsWithZeros = this["zero"] != "" && this["align"] == "";
        return Pad(sign + (padsWithZeros ? digits.PadLeft(Math.Max(0, width - sign.Length), '0') : digits), width, ">");
    }

    [GeneratedRegex(@"^(?<align>[<>^])?(?<sign>[-+ ])?(?<point>#)?(?<zero>0)?(?<width>[0-9]{1,3})?"
        + @"(?:\.(?<digits>[0-9]{1,2}))?(?<type>[eEfFgGds])?\z")]
    private static partial Regex Syntax();

    /// <summary>The digits of size × 10^power, rounded exactly, with a tie going to the even one.</summary>
    private static string Scale(double size, int power)
    {
        int twos = size == 0 ? 0 : Math.ILogB(size) - 52;
        BigInteger above = (new BigInteger(Math.ScaleB(size, -twos)) << Math.Max(0, twos))
            * BigInteger.Pow(10, Math.Max(0, power));
        BigInteger below = BigInteger.Pow(10, Math.Max(0, -power)) << Math.Max(0, -twos);
        (BigInteger whole, BigInteger rest) = BigInteger.DivRem(above, below);
        bool roundsUp = 2 * rest > below || (2 * rest == below && !whole.IsEven);
        return (roundsUp ? whole + 1 : whole).ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>The power of ten of the first digit, once the size is rounded to so many more.</summary>
    private static int Exponent(double size, int decimals)
    {
        string full = size.ToString("E30", CultureInfo.InvariantCulture);
        int power = int.Parse(full.AsSpan()[^4..], CultureInfo.InvariantCulture);
        return Scale(size, decimals - power).Length > decimals + 1 ? power + 1 : power;
    }

    private string Digits(double size, int precision)
    {
        char type = char.ToLowerInvariant(this["type"][0]);
        bool keepsPoint = this["point"] != "" && type != 'd';
        int decimals = type switch { 'd' => 0, 'g' => Math.Max(precision, 1) - 1, _ => precision };
        int? power = type is 'e' or 'g' ? Exponent(size, decimals) : null;
        if (type == 'g' && power >= -4 && power <= decimals)
        {
            (decimals, power) = (decimals - power.Value, null);
        }

        string digits = Scale(size, decimals - (power ?? 0)).PadLeft(decimals + 1, '0');
        digits = digits.Insert(digits.Length - decimals, ".");
        digits = keepsPoint ? digits : (type == 'g' ? digits.TrimEnd('0') : digits).TrimEnd('.');
        char mark = char.IsUpper(this["type"][0]) ? 'E' : 'e';
        return power is null ? digits : Invariant($"{digits}{mark}{power:+00;-00}");
    }

    private int? Whole(string part) => this[part] == "" ? null : int.Parse(this[part], CultureInfo.InvariantCulture);

    private string Pad(string text, int width, string usual) => (this["align"] == "" ? usual : this["align"]) switch
    {
        "<" => text.PadRight(width),
        ">" => text.PadLeft(width),
        _ => text.PadLeft((width + text.Length) / 2).PadRight(width),
    };
}
