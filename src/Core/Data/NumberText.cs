using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace ChaosOpt.Data;

/// <summary>What a number shows about the point and the comma.</summary>
[Flags]
internal enum Marks
{
    None = 0,

    /// <summary>The point is the decimal mark: <c>1.5</c>, <c>1,234.5</c>, <c>1,234,567</c>.</summary>
    Point = 1,

    /// <summary>The comma is the decimal mark.</summary>
    Comma = 2,

    /// <summary>The other of the two stands between thousands.</summary>
    Grouped = 4,

    /// <summary>The mark was read as the decimal one, but may stand between thousands: <c>1.234</c>.</summary>
    Doubtful = 8,
}

/// <summary>Reads one number in any of the ways in which numbers are written, whatever the culture.</summary>
internal static class NumberText
{
    private const int Longest = 400;
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly SearchValues<char> ExponentStarts = SearchValues.Create("eEdD+-");

    /// <summary>The powers of ten that are exact as doubles.</summary>
    private static ReadOnlySpan<double> PowersOfTen =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22,
    ];

    public static bool IsNumber(ReadOnlySpan<char> text) => TryRead(text, out _, out _);

    /// <summary>Reads a number, which may be infinite and is never NaN.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, out double value, out Marks marks)
    {
        (value, marks) = (0, Marks.None);
        if (text.IsEmpty || text.Length > Longest)
        {
            return false;
        }

        if (ReadPlain(text, '.', out value, out marks) == text.Length)
        {
            return true;
        }

        marks = Marks.None;
        Span<char> copy = stackalloc char[text.Length + 1];
        for (int i = 0; i < text.Length; i++)
        {
            copy[i] = text[i] switch
            {
                < '\u0080' and var ascii => ascii,
                '\u2212' or '\u2013' or '\u2010' or '\u2011' => '-',
                '\u00A0' or '\u202F' or '\u2009' or '\u2019' => ' ',
                >= '\uFF0B' and <= '\uFF19' and var wide => (char)(wide - 0xFEE0),
                var other => other,
            };
        }

        ReadOnlySpan<char> unsigned = copy[(copy[0] is '-' or '+' ? 1 : 0)..text.Length];
        if (unsigned is "∞" || unsigned.Equals("inf", StringComparison.OrdinalIgnoreCase)
            || unsigned.Equals("infinity", StringComparison.OrdinalIgnoreCase))
        {
            value = copy[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }

        int length = Rewrite(copy, text.Length - unsigned.Length, ref marks);
        return length > 0 && char.IsAscii(copy[length - 1]) && !char.IsControl(copy[length - 1])
            && double.TryParse(copy[..length], Plain, NumberFormatInfo.InvariantInfo, out value)
            && !double.IsNaN(value);
    }

    /// <summary>
    /// Reads a finite number as C writes it, but with that decimal mark, off the start of a text. Returns its length,
    /// which is 0 where there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ReadPlain(ReadOnlySpan<char> text, char mark, out double value, out Marks marks)
    {
        int sign = text is ['-' or '+', ..] ? 1 : 0;
        (ulong digits, ulong power) = (0, 0);
        int point = ReadDigits(text, sign, ref digits);
        int end = point < text.Length && text[point] == mark ? ReadDigits(text, point + 1, ref digits) : point;
        int decimals = Math.Max(0, end - point - 1);
        long exponent = -decimals;
        bool hasDigits = point - sign + decimals > 0;
        if (end + 1 < text.Length && text[end] is 'e' or 'E')
        {
            int first = end + (text[end + 1] is '-' or '+' ? 2 : 1);
            end = ReadDigits(text, first, ref power);
            hasDigits &= end > first;
            exponent += (text[first - 1] == '-' ? -1 : 1) * (long)Math.Min(power, int.MaxValue);
        }

        (value, marks) = (0, Marks.None);
        if (!hasDigits || end > Longest)
        {
            return 0;
        }

        if (point < end && text[point] == mark)
        {
            marks = (mark == '.' ? Marks.Point : Marks.Comma) | (end - point == 4 ? Doubt(text[..end], point) : 0);
        }

        value = Scale(digits, exponent);
        value = double.IsNaN(value) ? Parse(text[..end], mark) : text[0] == '-' ? -value : value;
        return double.IsFinite(value) ? end : 0;
    }

    /// <summary>Appends digits to a number, which saturates after 19 of them. Returns their end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadDigits(ReadOnlySpan<char> text, int at, ref ulong number)
    {
        ulong whole = number;
        for (; (uint)at < (uint)text.Length && (uint)(text[at] - '0') is <= 9 and uint digit; at++)
        {
            whole = whole < 1_000_000_000_000_000_000 ? (whole * 10) + digit : ulong.MaxValue;
        }

        number = whole;
        return at;
    }

    /// <summary>The digits times that power of ten, correctly rounded; NaN where that takes more care.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Scale(ulong digits, long exponent)
    {
        if (Math.Abs(exponent) >= PowersOfTen.Length || digits == ulong.MaxValue)
        {
            return double.NaN;
        }

        double power = PowersOfTen[(int)Math.Abs(exponent)];
        if (digits <= 1UL << 53)
        {
            // Both are exact, so one operation rounds correctly.
            return exponent < 0 ? (long)digits / power : (long)digits * power;
        }

        // The first 53 bits are divided, and then the exact remainder with the other bits. The sum of the two rounds
        // correctly unless it is so near a tie that an error in the second could matter.
        double high = (long)(digits >> 11) * 2048.0;
        double quotient = high / power;
        double rest = (Math.FusedMultiplyAdd(-quotient, power, high) + (long)(digits & 2047)) / power;
        double sum = quotient + (rest * (1 + 1e-12));
        return exponent <= 0 && sum == quotient + (rest * (1 - 1e-12)) ? sum : double.NaN;
    }

    private static double Parse(ReadOnlySpan<char> text, char mark)
    {
        Span<char> copy = stackalloc char[text.Length];
        text.Replace(copy, mark, '.');
        return double.Parse(copy, Plain, NumberFormatInfo.InvariantInfo);
    }

    private static Marks Doubt(ReadOnlySpan<char> text, int mark)
    {
        int sign = text[0] is '-' or '+' ? 1 : 0;
        return text.Length - mark == 4 && mark - sign is >= 1 and <= 3 && text[sign] != '0'
            && !text[(mark + 1)..].ContainsAnyExceptInRange('0', '9')
            ? Marks.Doubtful
            : Marks.None;
    }

    /// <summary>Rewrites a number as C would, into the spare character at its end. Returns the length, or 0.</summary>
    private static int Rewrite(Span<char> buffer, int sign, ref Marks marks)
    {
        Span<char> text = buffer[..^1];
        int end = text[sign..].IndexOfAny(ExponentStarts) is >= 0 and int found ? sign + found : text.Length;
        int mark = text[..end].LastIndexOfAny('.', ',');
        if (mark >= 0 && text[..mark].Contains(text[mark]))
        {
            mark = -1;
        }

        Span<char> whole = text[sign..(mark < 0 ? end : mark)];
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        char group = first < 0 ? '\0' : whole[first];
        if (first >= 0 && !IsGrouped(whole, first))
        {
            return 0;
        }

        if (mark >= 0)
        {
            marks = (text[mark] == '.' ? Marks.Point : Marks.Comma) | (first < 0 ? Doubt(text, mark) : Marks.None);
            text[mark] = '.';
        }

        if (group is '.' or ',')
        {
            marks = Marks.Grouped | (group == '.' ? Marks.Comma : Marks.Point);
        }

        if (end < text.Length && text[end] is '+' or '-')
        {
            // Fortran drops the letter before an exponent of three digits. Anything shorter may be a range.
            if (mark < 0 || end - mark <= 3 || text.Length - end != 4 || text[end + 1] is not ('1' or '2' or '3'))
            {
                return 0;
            }

            text[end..].CopyTo(buffer[(end + 1)..]);
            text = buffer;
        }

        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (i >= sign + whole.Length || text[i] != group || first < 0)
            {
                text[length++] = i == end ? 'e' : text[i];
            }
        }

        return length;
    }

    private static bool IsGrouped(ReadOnlySpan<char> whole, int first)
    {
        bool grouped = first is >= 1 and <= 3 && whole[0] != '0' && whole[first] is '.' or ',' or ' ' or '\''
            && (whole.Length - first) % 4 == 0;
        for (int i = first; grouped && i < whole.Length; i++)
        {
            grouped = (i - first) % 4 == 0 ? whole[i] == whole[first] : char.IsAsciiDigit(whole[i]);
        }

        return grouped;
    }
}
