using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Text;

namespace ChaosOpt.Formulas.Reading;

/// <summary>Guesses what was meant by habits from other notations. A hint is a sentence to append, or empty.</summary>
internal static class Hints
{
    private static IEnumerable<string> FunctionNames => Operation.Functions.Keys.Concat(["sum", "prod", "all"]);

    public static bool IsFunction(string name) => FunctionNames.Contains(name);

    public static string? NearestFunction(string typed) => typed.ToLowerInvariant() switch
    {
        "arcsin" => "asin",
        "arccos" => "acos",
        "arctan" or "atn" => "atan",
        "arctan2" => "atan2",
        "arcsinh" or "arsinh" => "asinh",
        "arccosh" or "arcosh" => "acosh",
        "arctanh" or "artanh" => "atanh",
        "gammaln" or "loggamma" or "lngamma" => "lgamma",
        "j0" or "besj0" or "besselj" => "besselj0",
        "j1" or "besj1" => "besselj1",
        "voigt_profile" => "voigt",
        "for" or "forall" or "foreach" or "each" or "every" => "all",
        "lg" => "log10",
        "tg" => "tan",
        "ifelse" or "iif" or "where" => "if",
        _ => Suggestion.Nearest(typed, FunctionNames),
    };

    /// <summary>For <c>np.pi</c> and <c>Math.sin</c>; null for any other name.</summary>
    public static string? WithoutModule(string typed, bool isCall)
    {
        int point = typed.LastIndexOf('.') + 1;
        string member = typed[point..].ToLowerInvariant();
        string? known = isCall ? NearestFunction(member) : member is "pi" or "e" ? member : null;
        return point > 0 && known is not null ? $" Write '{known}' without {Wording.Quote(typed[..point])}." : null;
    }

    public static string UnknownFunction(string typed) => WithoutModule(typed, isCall: true) is { } hint ? hint
        : NearestFunction(typed) is { } name ? $" Did you mean '{name}'?"
        : $" The functions are {string.Join(", ", FunctionNames)}.";

    public static string DecimalComma(string text, int comma) =>
        comma > 0 && comma + 1 < text.Length && text[comma] == ','
            && char.IsAsciiDigit(text[comma - 1]) && char.IsAsciiDigit(text[comma + 1])
            ? " Write decimals with a point, and thousands with no separator: 1234.5."
            : "";

    public static string MissingOperator(Token left, Token right) => (left.Kind, right.Kind) switch
    {
        (TokenKind.Number, TokenKind.Number) => " Write a number without spaces.",
        (TokenKind.Name, _) when IsFunction(left.Text) =>
            $" A function takes brackets: {left.Text}(...). A product takes '*'.",
        (_, TokenKind.Name) when right.Text == "if" => " Write if(condition, a, b) to choose.",
        (_, TokenKind.Name) when right.Text == "mod" => " Write mod(a, b) for a remainder.",
        (_, TokenKind.Name) when right.Text is "AND" or "OR" => " Write 'and' and 'or' in lower case.",
        (TokenKind.Name, TokenKind.Name) => " Write '*' to multiply, or put a name with spaces in backquotes.",
        _ => " Write '*' to multiply, as in 2*x.",
    };

    public static string Arguments(FormulaSource source, CallSyntax call) => call.Function.Name switch
    {
        "if" => " Write if(condition, a, b).",
        "voigt" => " Write area*voigt(x - centre, sigma, gamma).",
        "log" when call.Arguments.Count == 2 => " For another base, write log(x)/log(base).",
        "round" when call.Arguments.Count == 2 => " For two decimals, write round(100*x)/100.",
        "atan" when call.Arguments.Count == 2 => " Did you mean 'atan2'?",
        _ => call.Arguments.Select(each => DecimalComma(source.Text, each.End)).FirstOrDefault(hint => hint != "", ""),
    };
}
