using System.Globalization;
using System.Text;

namespace ChaosOpt.Formulas.Reading;

/// <summary>Cuts a formula into tokens. Signs pasted from a typeset page count as their plain forms.</summary>
internal sealed class Lexer(FormulaSource source, bool isFit)
{
    private readonly string text = source.Text;
    private int position;

    /// <summary>Whether a variable of that name can be written in a formula without backquotes.</summary>
    public static bool IsName(string name) =>
        name.Length > 0 && NameEnd(name, 0) == name.Length && KindOfWord(name) == TokenKind.Name;

    public Token Next()
    {
        int lastEnd = position;
        while (position < text.Length && IsBlank(text[position]))
        {
            position++;
        }

        // The end stands right after the last token, so that an error there shows the line that is incomplete.
        Token token = position < text.Length ? Read() : new Token(TokenKind.End, lastEnd, lastEnd);
        position = token.End;
        return token;
    }

    private static bool IsBlank(char each) =>
        char.IsWhiteSpace(each) || each is '\u200B' or '\u200E' or '\u200F' or '\u2060' or '\uFEFF';

    private static TokenKind KindOfWord(string word) => word switch
    {
        "and" => TokenKind.And,
        "or" => TokenKind.Or,
        "not" => TokenKind.Not,
        _ => TokenKind.Name,
    };

    private static int NameEnd(string text, int start)
    {
        int end = start;
        while (end < text.Length && Rune.TryGetRuneAt(text, end, out Rune rune))
        {
            bool continues = Rune.IsDigit(rune)
                || rune.Value is >= '₀' and <= '₉'
                || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark
                    or UnicodeCategory.SpacingCombiningMark
                || (rune.Value == '.' && IsPointInName(text, start, end));
            if (!Rune.IsLetter(rune) && rune.Value != '_' && !(continues && end > start))
            {
                break;
            }

            end += rune.Utf16SequenceLength;
        }

        return end;
    }

    /// <summary>R makes names such as <c>cost.per.unit</c> and <c>Time..s.</c>, but <c>x.*y</c> is MATLAB's.</summary>
    private static bool IsPointInName(string text, int start, int point) => text.AsSpan(start..point) is var before
        && before is not ("and" or "or" or "not")
        && (before.Contains('.') || text.AsSpan(point + 1) is not ['*' or '/' or '^', ..]);

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private Token Read()
    {
        char first = text[position];
        if (char.IsAsciiDigit(first) || (first == '.' && char.IsAsciiDigit(At(position + 1))))
        {
            return ReadNumber();
        }

        if (NameEnd(text, position) is int end && end > position)
        {
            string word = text[position..end];
            return new Token(KindOfWord(word), position, end, word);
        }

        return first switch
        {
            '`' => ReadQuoted(TokenKind.Name, "`"),
            '"' => ReadQuoted(TokenKind.Text, "\""),
            '\'' => ReadQuoted(TokenKind.Text, "'"),
            '“' or '„' => ReadQuoted(TokenKind.Text, "”“"),
            '‘' => ReadQuoted(TokenKind.Text, "’"),
            _ => ReadSign(),
        };
    }

    private Token ReadNumber()
    {
        int end = DigitsEnd(position);
        if (At(end) == '.')
        {
            end = DigitsEnd(end + 1);
        }

        int exponent = At(end + 1) is '+' or '-' or '−' ? end + 2 : end + 1;
        if (At(end) is 'e' or 'E' or 'd' or 'D' && char.IsAsciiDigit(At(exponent)))
        {
            end = At(end) is 'e' or 'E'
                ? DigitsEnd(exponent)
                : throw source.Error(end, $"Write an exponent with 'e', as in 1.5e-3, and a product with '*'.");
        }

        return At(end) == '.'
            ? throw source.Error(end, $"A number has one decimal point at most, and none in its exponent.")
            : new Token(TokenKind.Number, position, end, text[position..end].Replace('−', '-'));
    }

    private int DigitsEnd(int start)
    {
        while (char.IsAsciiDigit(At(start)))
        {
            start++;
        }

        return start;
    }

    /// <summary>Reads up to the closing quote. A doubled quote stands for itself, so anything can be quoted.</summary>
    private Token ReadQuoted(TokenKind kind, string closers)
    {
        var content = new StringBuilder();
        for (int at = position + 1; at < text.Length; at++)
        {
            if (closers.Contains(text[at]))
            {
                if (At(at + 1) != text[at])
                {
                    return new Token(kind, position, at + 1, content.ToString());
                }

                at++;
            }

            content.Append(text[at]);
        }

        throw source.Error(position, $"This quote is never closed.");
    }

    private Token ReadSign()
    {
        (TokenKind kind, int length) = (text[position], At(position + 1)) switch
        {
            ('*', '*') => (TokenKind.Power, 2),
            ('<', '=') => (TokenKind.LessOrEqual, 2),
            ('>', '=') => (TokenKind.GreaterOrEqual, 2),
            ('=', '=') => (TokenKind.Equal, 2),
            ('!', '=') => (TokenKind.NotEqual, 2),
            ('&', '&') => (TokenKind.And, 2),
            ('|', '|') => (TokenKind.Or, 2),
            ('<', '>') => throw UnknownSign(),
            ('+', _) => (TokenKind.Plus, 1),
            ('-' or '−' or '–' or '‐' or '‑', _) => (TokenKind.Minus, 1),
            ('*' or '×' or '·' or '⋅' or '∙' or '∗', _) => (TokenKind.Times, 1),
            ('/' or '÷' or '∕', _) => (TokenKind.Divide, 1),
            ('^', _) => (TokenKind.Power, 1),
            ('<', _) => (TokenKind.Less, 1),
            ('>', _) => (TokenKind.Greater, 1),
            ('≤' or '⩽', _) => (TokenKind.LessOrEqual, 1),
            ('≥' or '⩾', _) => (TokenKind.GreaterOrEqual, 1),
            ('≠', _) => (TokenKind.NotEqual, 1),
            ('!', _) => (TokenKind.Not, 1),
            (',', _) => (TokenKind.Comma, 1),
            ('(', _) => (TokenKind.Open, 1),
            (')', _) => (TokenKind.Close, 1),
            ('[', _) => (TokenKind.OpenIndex, 1),
            (']', _) => (TokenKind.CloseIndex, 1),
            ('~' or '∼', not '=') when isFit => (TokenKind.Tilde, 1),
            _ => throw UnknownSign(),
        };
        return new Token(kind, position, position + length);
    }

    private StudyException UnknownSign()
    {
        (string? sign, string hint) = (text[position], At(position + 1)) switch
        {
            ('<', '>') or ('~', '=') => (text.Substring(position, 2), " Write '!=' for 'differs from'."),
            ('=', '<' or '>') => (text.Substring(position, 2), $" Write '{At(position + 1)}='."),
            ('=' or '≈', _) when isFit => (null, " Write '~' between the sides of a fit, and '==' to compare."),
            ('~', _) => (null, " It belongs in a fit: fit = \"y ~ a*x + b\"."),
            ('=', _) => (null, " Write '==' to compare. A formula has no 'f =' before it; name its parts in 'let'."),
            ('%', _) => (null, " Write mod(a, b) for a remainder, and 0.05 for 5%."),
            ('&', _) => (null, " Write 'and'."),
            ('|', _) => (null, " Write abs(x) for an absolute value, and 'or' between conditions."),
            ('?' or ':', _) => (null, " Write if(condition, a, b) to choose, and sum(i, 1, n, x[i]) to add up."),
            (';', _) => (null, " Separate arguments with commas, and write decimals with a point."),
            ('{' or '}', _) => (null, " Group with round brackets."),
            ('.', '*' or '/' or '^') => (null, " Leave the point out; a vector's elements are taken one at a time."),
            ('√', _) => (null, " Write sqrt(x)."),
            ('²' or '³' or '¹' or '⁰' or (>= '⁴' and <= '⁻'), _) => (null, " Write a power with '^', as in x^2."),
            ('°', _) => (null, " Angles are in radians: write 30*pi/180."),
            _ => ((string?)null, ""),
        };
        Rune.DecodeFromUtf16(text.AsSpan(position), out Rune rune, out _);
        string code = rune.Value is > ' ' and <= '~' ? "" : $" (U+{rune.Value:X4})";
        return source.Error(position, $"'{sign ?? rune.ToString()}'{code} has no meaning in a formula.", hint);
    }
}
