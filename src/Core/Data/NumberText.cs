using System.Buffers;
using System.Globalization;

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

    public static bool IsNumber(ReadOnlySpan<char> text) => TryRead(text, out _, out _);

    /// <summary>Reads a number, which may be infinite and is never NaN.</summary>
    public static bool TryRead(ReadOnlySpan<char> text, out double value, out Marks marks)
    {
        (value, marks) = (0, Marks.None);
        if (text.IsEmpty || text.Length > Longest)
        {
            return false;
        }

        if (char.IsAsciiDigit(text[^1]) && !text.Contains(',')
            && (TryReadShort(text, out value)
                || double.TryParse(text, Plain, NumberFormatInfo.InvariantInfo, out value)))
        {
            marks = text.IndexOf('.') is >= 0 and int point ? Marks.Point | Doubt(text, point) : Marks.None;
            return true;
        }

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
    /// The usual measurement, of up to 15 digits and no exponent. Its digits and their power of ten are both exact as
    /// doubles, so one division rounds correctly.
    /// </summary>
    private static bool TryReadShort(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        ReadOnlySpan<char> digits = text[0] == '-' ? text[1..] : text;
        (long whole, long scale) = (0, 0);
        if (digits.Length > 15)
        {
            return false;
        }

        foreach (char digit in digits)
        {
            if (char.IsAsciiDigit(digit))
            {
                (whole, scale) = ((whole * 10) + (digit - '0'), scale * 10);
            }
            else if (digit == '.' && scale == 0)
            {
                scale = 1;
            }
            else
            {
                return false;
            }
        }

        value = (text[0] == '-' ? -(double)whole : whole) / Math.Max(1, scale);
        return true;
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
