using System.Text.RegularExpressions;
using ChaosOpt.Text;

namespace ChaosOpt.Client.Programs.Folders;

/// <summary>Finds the first number after the last occurrence of a text, in lines that pass by once.</summary>
/// <param name="after">The text; null for the first number of all.</param>
internal sealed partial class NumberSearch(string? after)
{
    private bool isLooking = after is null;
    private string? found;

    /// <summary>The number, unless there is a <see cref="Fault"/>.</summary>
    public double Number => AnswerLine.Number(found?.Replace('\u2212', '-') ?? "") ?? double.NaN;

    public string? Fault => double.IsFinite(Number) ? null
        : found is null ? isLooking ? $"There is no number{Place}." : $"It does not contain {Wording.Quote(after!)}."
        : $"It has {Wording.Quote(found)}{Place}, where a finite number should be."
            + (found.Contains(',', StringComparison.Ordinal) ? " Write a decimal point, and no commas." : "");

    private string Place => after is null ? "" : $" after the last {Wording.Quote(after)}";

    public void Take(string line)
    {
        int start = after is null ? -1 : line.LastIndexOf(after, StringComparison.Ordinal);
        if (start >= 0)
        {
            // The stars of a heading such as "*** MASS ***" are no number that overflowed its field.
            string rest = line[(start + after!.Length)..];
            bool isHeading = line.AsSpan().TrimStart().StartsWith('*') && !rest.AsSpan().ContainsAny('=', ':');
            found = FirstIn(isHeading ? rest.Replace('*', ' ') : rest)

                // After "mass = undefined", the next line's number is something else.
                ?? (AssignedWord().Match(line, start) is { Success: true } word ? word.Groups[1].Value : null);
            isLooking = found is null;
        }
        else if (isLooking)
        {
            found = FirstIn(line);
            isLooking = found is null;
        }
    }

    private static string? FirstIn(string text) =>
        Token().Matches(text).FirstOrDefault(match => !match.Groups["skip"].Success)?.Value;

    [GeneratedRegex(
        """
        \*{3,} | [-+]?(?:nan[qs]?|inf(?:inity)?|1\.\#\w+)(?!\w)         # in place of a number
        | (?<skip> [\p{L}_]\w*(?:(?:\^|\*\*)-?[0-9]+|-[0-9](?=[\])]))?  # words and units: x1, m3, m^3, (s-1)
          | 1/\p{L}\w* | \.{2,} | -{2,} )                               # 1/s, and rules that lead to a number
        | (?<!,\s*)[-+\u2212]?(?:[0-9]+|[0-9]{1,3}(?:\.[0-9]{3})+(?=,[0-9]+(?![0-9.,])))(?:,[0-9]+)+   # 12,5
        | [-+\u2212]?(?: [0-9]*\.[0-9]+[-+][0-9]{3}(?![0-9.])           # Fortran's 1.0-100
          | (?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[ed][-+\u2212]?[0-9]+)? )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Token();

    [GeneratedRegex(@"=\s*([\p{L}?]\S*)")]
    private static partial Regex AssignedWord();
}
