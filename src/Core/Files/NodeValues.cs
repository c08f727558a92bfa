using System.Globalization;
using ChaosOpt.Algorithms;
using ChaosOpt.Chaos;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Files;

/// <summary>Reads a node as the type that its key asks for, or throws an error that names the key.</summary>
internal static class NodeValues
{
    private const double TwoToThe63 = 9223372036854775808.0;

    public static Node AsTable(this Node node) => node.Kind == NodeKind.Table ? node : throw node.Expected("a table");

    /// <summary>The values of a table whose keys are the user's own, but for JSON's nulls.</summary>
    public static IEnumerable<Node> AsEntries(this Node node) =>
        node.AsTable().Children.Where(child => child.Kind != NodeKind.Null);

    public static IReadOnlyList<Node> AsList(this Node node) =>
        node.Kind == NodeKind.List ? node.Children : throw node.Expected("a list in [brackets]");

    /// <summary>The items of a list, or a lone value as the only item.</summary>
    public static IReadOnlyList<Node> AsOneOrMany(this Node node) =>
        node.Kind == NodeKind.List ? node.Children : [node];

    public static (Node Min, Node Max) AsRange(this Node node) =>
        node is { Kind: NodeKind.List, Children: [var min, var max] } ? (min, max) : throw node.Expected("[min, max]");

    public static string AsText(this Node node) =>
        node.Kind == NodeKind.Text ? node.Text : throw node.Expected("a text in quotes");

    /// <summary>A text that is looked up among known names, and that an error may therefore repeat whole.</summary>
    public static string AsName(this Node node) =>
        node.AsText().Length <= Limits.NameLength ? node.Text : throw node.Expected("a shorter name");

    public static bool AsFlag(this Node node) =>
        node.Kind == NodeKind.Boolean ? node.Whole == 1 : node.AsWord("true", "false") == "true";

    /// <summary>A number. It may be in quotes, which is how JSON spells "inf" and "nan".</summary>
    public static double AsNumber(this Node node) => node.Number() ?? throw node.Expected("a number");

    /// <summary>A whole number, in any spelling: 100000, 100_000, 1e5 or "100000".</summary>
    public static long AsLong(this Node node)
    {
        if (node.Kind == NodeKind.Whole)
        {
            return node.Whole;
        }

        if (node.Kind == NodeKind.Text && long.TryParse(node.Text, CultureInfo.InvariantCulture, out long exact))
        {
            return exact;
        }

        node.RefuseThousandsPoint();
        return node.Number() is not { } number || !double.IsInteger(number) ? throw node.Expected("a whole number")
            : Math.Abs(number) < TwoToThe63 ? (long)number
            : throw node.TooLarge(long.MaxValue);
    }

    public static int AsInt(this Node node) =>
        node.AsLong() is >= int.MinValue and <= int.MaxValue and var whole
            ? (int)whole
            : throw node.TooLarge(int.MaxValue);

    /// <summary>A number, a text or a Boolean, whichever the file has.</summary>
    public static Value AsValue(this Node node) => node.Kind switch
    {
        NodeKind.Text => node.Text,
        NodeKind.Whole or NodeKind.Real => node.AsNumber(),
        NodeKind.Boolean => node.AsFlag(),
        _ => throw node.Expected("a number, a text in quotes, true or false"),
    };

    /// <summary>A value of the option of that name: a string, a long, a double or a bool, as the file has it.</summary>
    public static object AsOption(this Node node, string name)
    {
        // An override may yet change the algorithm, so every algorithm's options count.
        if (node.HasThreeZeros
            && AlgorithmCatalogue.All.SelectMany(each => each.Options).Any(each => each.Name == name && each.IsWhole))
        {
            node.RefuseThousandsPoint();
        }

        return node.Kind switch
        {
            NodeKind.Text => name == "map" && ChaoticMap.IsFormula(node.Text) ? node.Text : node.AsName(),
            NodeKind.Whole => node.Whole,
            NodeKind.Real => node.Real,
            NodeKind.Boolean => node.Whole == 1,
            _ => throw node.Expected("a number, a text in quotes, true or false"),
        };
    }

    /// <summary>A number of seconds, or a text such as "1h30m".</summary>
    public static TimeSpan AsDuration(this Node node) =>
        (node.Number() is { } seconds ? Duration.FromSeconds(seconds) : Duration.Parse(node.Text))
        ?? throw node.Expected("a duration such as \"10m\", \"1h30m\", \"500ms\" or a number of seconds");

    /// <summary>One of a few words, in any letter case.</summary>
    public static string AsWord(this Node node, params string[] words) =>
        Array.Find(words, word => word.Equals(node.Text.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw node.Expected(
            Wording.List(words, "or"), node.Kind == NodeKind.Text ? Vocabulary.Words.For(node.Text, words) : "");

    public static T AsEnum<T>(this Node node)
        where T : struct, Enum =>
        Enum.Parse<T>(node.AsWord([.. Enum.GetNames<T>().Select(name => name.ToLowerInvariant())]), ignoreCase: true);

    public static StudyException Expected(this Node node, string wanted, string advice = "") =>
        node.Error($"Expected {wanted}, but found {node.Describe()}.{advice}");

    public static string Describe(this Node node) => node.Kind switch
    {
        NodeKind.Table => "a table",
        NodeKind.List => FormattableString.Invariant($"a list of {node.Children.Count:N0}"),
        NodeKind.Text => $"the text {Wording.Quote(node.Text)}",
        NodeKind.Whole => node.Whole.ToString(CultureInfo.InvariantCulture),
        NodeKind.Real => node.Real.ToString("R", CultureInfo.InvariantCulture),
        NodeKind.Boolean => node.Whole == 1 ? "true" : "false",
        NodeKind.Date => "a date or a time of day",
        _ => "null",
    };

    /// <summary>Nobody gives a whole number three decimals, but many write five thousand as 5.000.</summary>
    private static void RefuseThousandsPoint(this Node node)
    {
        if ((node.HasThreeZeros || node.Text.AsSpan().TrimEnd().EndsWith(".000"))
            && node.Number() is { } few && Math.Abs(few) is > 0 and < 1000)
        {
            throw node.Error(FormattableString.Invariant(
                $"The point in {few}.000 may mark decimals or thousands. Write {few} or {few}000."));
        }
    }

    private static StudyException TooLarge(this Node node, long largest) =>
        node.Expected(FormattableString.Invariant($"a whole number of a size up to {largest}"));

    private static double? Number(this Node node) => node.Kind switch
    {
        NodeKind.Whole => node.Whole,
        NodeKind.Real => node.Real,
        NodeKind.Text => node.Text.Trim() switch
        {
            "inf" or "+inf" => double.PositiveInfinity,
            "-inf" => double.NegativeInfinity,
            var text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : null,
        },
        _ => null,
    };
}
