using System.Globalization;
using System.Text.RegularExpressions;
using ChaosOpt.Files;
using static System.FormattableString;

namespace ChaosOpt.Experiments.Reading;

/// <summary>Reads whole numbers that all differ: <c>7</c>, <c>[1, 2, 5]</c> or <c>"1-5, 71-80"</c>.</summary>
internal static partial class NumberList
{
    private const string Wanted = "a whole number, a list of them, or a range such as \"1-5\"";

    /// <summary>Also reads <c>seeds = 3</c> as 1, 2 and 3, where <c>seed = 3</c> is that one seed.</summary>
    public static long[] ReadOrCount(Node node, long least, long greatest = long.MaxValue)
    {
        bool isCount = node.Name.EndsWith("s", StringComparison.OrdinalIgnoreCase)
            && (node.Kind is NodeKind.Whole or NodeKind.Real || Digits().IsMatch(node.Text));
        return !isCount ? Read(node, least, greatest)
            : node.AsLong() >= 1 ? Collect(node, [(node, 1, node.AsLong())], least, greatest)
            : throw node.Expected("a count of 1 or more, or a list");
    }

    public static long[] Read(Node node, long least, long greatest) =>
        Collect(node, node.AsOneOrMany().SelectMany(Ranges), least, greatest);

    private static long[] Collect(Node node, IEnumerable<(Node, long, long)> ranges, long least, long greatest)
    {
        List<long> numbers = [];
        HashSet<long> seen = [];
        foreach ((Node item, long first, long last) in ranges)
        {
            if (first < least || last > greatest)
            {
                string span = greatest == long.MaxValue ? $"{least} or more" : Invariant($"{least} to {greatest:N0}");
                throw item.Error(Invariant($"Expected {span}, but found {(first < least ? first : last)}."));
            }

            if (last - first >= ExperimentLimits.Runs - numbers.Count)
            {
                throw item.Error(Invariant($"These alone exceed the limit of {ExperimentLimits.Runs:N0} runs."));
            }

            for (long step = 0; step <= last - first; step++)
            {
                long number = first + step;
                numbers.Add(seen.Add(number) ? number : throw item.Error(Invariant($"{number} is listed twice.")));
            }
        }

        return numbers.Count > 0 ? [.. numbers] : throw node.Error("The list is empty.");
    }

    private static IEnumerable<(Node, long, long)> Ranges(Node item) => item.Kind switch
    {
        NodeKind.Whole or NodeKind.Real => [(item, item.AsLong(), item.AsLong())],
        NodeKind.Text when Thousands().IsMatch(item.Text) =>
            throw item.Expected(Wanted, " Write thousands with no comma, and a space after a comma between numbers."),
        NodeKind.Text => item.Text.Split(',').Select(part => Range(item, part)),
        _ => throw item.Expected(Wanted),
    };

    private static (Node, long, long) Range(Node item, string text)
    {
        long[] ends = [.. Ends().Match(text).Groups["end"].Captures.Select(end => Parse(end.Value))];
        return ends.Length > 0 && ends[0] <= ends[^1] ? (item, ends[0], ends[^1]) : throw item.Expected(Wanted);

        static long Parse(string digits) => long.Parse(digits, CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(@"^\s*f?(?<end>[0-9]{1,18})(\s*(-|–|\.\.|:)\s*f?(?<end>[0-9]{1,18}))?\s*$")]
    private static partial Regex Ends();

    [GeneratedRegex(@"(?<![0-9])[0-9]{1,3},0[0-9]{2}(?![0-9])")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^\s*[0-9]+\s*$")]
    private static partial Regex Digits();
}
