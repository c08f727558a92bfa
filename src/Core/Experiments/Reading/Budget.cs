using System.Globalization;
using System.Text.RegularExpressions;
using ChaosOpt.Files;

namespace ChaosOpt.Experiments.Reading;

/// <summary>The evaluations of one run, in all or for each variable.</summary>
internal sealed partial record Budget(long Count, bool PerVariable)
{
    private const long Largest = 1_000_000_000_000;

    /// <summary>The budget that a table states; null where it has none.</summary>
    public static Budget? Read(Fields table) => table.OneOf("budget", "budget_per_variable") switch
    {
        null => null,
        var node when node == table["budget_per_variable"] => Of(node, node.AsLong(), perVariable: true),
        { Kind: NodeKind.Table } node => ReadTable(node),
        var node => ReadValue(node),
    };

    public long For(int variables) => PerVariable ? Count * variables : Count;

    private static Budget ReadTable(Node node)
    {
        var table = new Fields(node.AsEntries(), ExperimentKeys.Budget);
        Node count = table.OneOf("evaluations", "per_variable")
            ?? throw node.Error("It needs 'evaluations' or 'per_variable'.");
        return count == table["evaluations"] ? ReadValue(count) : Of(count, count.AsLong(), perVariable: true);
    }

    private static Budget ReadValue(Node node)
    {
        if (node.Kind != NodeKind.Text)
        {
            return Of(node, node.AsLong(), perVariable: false);
        }

        Match match = Product().Match(node.Text.Length <= 100 ? node.Text : "");
        string digits = string.Concat(match.Groups["count"].Value.Where(c => c is not ('_' or ',')));
        return double.TryParse(digits, CultureInfo.InvariantCulture, out double count) && double.IsInteger(count)
            ? Of(node, long.CreateSaturating(count), match.Groups["each"].Success)
            : throw node.Expected("a number of evaluations, or a number per variable, as in \"1000 * D\"");
    }

    private static Budget Of(Node node, long count, bool perVariable) =>
        count is >= 1 and <= Largest ? new(count, perVariable) : throw node.Expected("1 to 1e12 evaluations");

    // "1.000" may be one or a thousand, so a point goes only with an exponent or a single zero.
    [GeneratedRegex(
        @"^\s*((?<each>d|n|dim|dimensions?)\s*[*x×]\s*)?(?<count>[0-9]([0-9_]|,(?=[0-9]{3}))*"
        + @"((\.[0-9]*)?e\+?[0-9]+|\.0)?)\s*"
        + @"(?(each)|(([*x×]|per)?\s*(?<each>d|n|dim|dimensions?|variables?))?)\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Product();
}
