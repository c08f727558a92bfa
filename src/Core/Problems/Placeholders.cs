using System.Globalization;
using System.Text.RegularExpressions;
using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Problems;

/// <summary>Finds and fills <c>{r}</c>, <c>{x[1]}</c> and <c>{r:12.5e}</c> in an argument or a template.</summary>
/// <remarks>Braces around anything but a variable stay as they are, since awk and JSON are full of them.</remarks>
internal sealed partial class Placeholders(PointLayout layout)
{
    /// <summary>Shorter names are one slip away from too many words.</summary>
    private const int ShortestMistyped = 4;

    /// <summary>Those that a value will replace.</summary>
    public IEnumerable<Placeholder> In(string text) =>
        Braces().Matches(text).Where(match => !IsDoubled(match)).Select(Read).OfType<Placeholder>();

    /// <summary>The text with the point's values, in one pass: a value is never searched for braces.</summary>
    public string Fill(string text, Point point) => Braces().Replace(text, match => Read(match) is not { } found
        ? match.Value
        : IsDoubled(match) ? match.Value[1..^1] : string.Join(',', found.ValuesAt(point)));

    /// <summary>A warning for each pair of braces that stays as it is, but was probably meant to be filled.</summary>
    public IEnumerable<(int Position, string Warning)> NearMisses(string text) =>
        from match in Braces().Matches(text).DistinctBy(match => match.Value)
        where !IsDoubled(match) && Read(match) is null

        // ${R} is the shell's own, and {print} is awk's.
        where (match.Index == 0 || text[match.Index - 1] != '$') && match.Groups["body"].Value.Trim() != "print"
        let cause = Doubt(match.Groups["body"].Value)
        where cause is not null
        select (match.Index, $"{Wording.Quote(match.Value)} is not filled in. {cause}");

    [GeneratedRegex(@"(?<double>\{)?\{(?<body>[^{}\r\n]{1,300})\}(?(double)\})")]
    private static partial Regex Braces();

    [GeneratedRegex(@"^(?<name>[^\[\]]+?)(?:\[(?<index>[0-9]+)\])?(?::(?<format>[^:]*))?$")]
    private static partial Regex Parts();

    [GeneratedRegex(@"^\s*(?<name>[\w -]+?)\s*(?:\[[^\]]*\]|\([0-9]+\))?\s*(?<format>:[^\s""']*)?\s*$")]
    private static partial Regex LooseParts();

    private static bool IsDoubled(Match match) => match.Groups["double"].Success;

    private static string Bare(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static bool IsNear(string typed, Field field)
    {
        (string one, string other) = (Bare(typed), Bare(field.Name));
        return one == other
            || (field.Size is not null && one.TrimEnd("0123456789".ToCharArray()) == other)
            || (other.Length >= ShortestMistyped && Math.Abs(one.Length - other.Length) <= 1
                && Suggestion.Distance(one, other) == 1);
    }

    private Placeholder? Read(Match match)
    {
        // A variable's name may itself hold a colon.
        string body = match.Groups["body"].Value;
        if (layout.Find(body) is { } whole)
        {
            return new(match.Value, match.Index, whole, null, null);
        }

        GroupCollection parts = Parts().Match(body).Groups;
        ValueFormat? format = ValueFormat.Parse(parts["format"].Value);
        int? index = !parts["index"].Success ? null
            : int.TryParse(parts["index"].Value, CultureInfo.InvariantCulture, out int number) ? number
            : int.MaxValue;
        return layout.Find(parts["name"].Value) is { } field && (format is not null || !parts["format"].Success)
            ? new(match.Value, match.Index, field, index, format)
            : null;
    }

    private string? Doubt(string body)
    {
        GroupCollection parts = LooseParts().Match(body).Groups;
        string name = parts["name"].Value;
        if (layout.Find(name) is not null)
        {
            return parts["format"].Success && ValueFormat.Parse(parts["format"].Value[1..]) is null
                ? $"A format looks like {{{name}:12.5e}}, {{{name}:.3f}}, {{{name}:5d}} or {{{name}:>12}}."
                : $"Write {{{name}}}, or {{{name}[1]}} for an element of a vector, with no spaces.";
        }

        return Bare(name) != "" && layout.Fields.FirstOrDefault(field => IsNear(name, field)) is { } near
            ? $"{Wording.Quote(name)} is not a variable, but {Wording.Quote(near.Name)} is."
            : null;
    }
}

/// <summary>A pair of braces that names a variable.</summary>
/// <param name="Text">As it was written.</param>
/// <param name="Position">Where it starts in its text.</param>
/// <param name="Field">The variable.</param>
/// <param name="Index">The element, from 1; null for all.</param>
/// <param name="Format">How to print each value; null for all its digits.</param>
internal sealed record Placeholder(string Text, int Position, Field Field, int? Index, ValueFormat? Format)
{
    /// <summary>Why it cannot be filled; null where it can.</summary>
    public string? Fault => (Index, Field.Size) switch
    {
        (not null, null) => $"{Wording.Quote(Text)} has an index, but '{Field.Name}' is not a vector.",
        ({ } index, { } size) when index < 1 || index > size =>
            Invariant($"{Wording.Quote(Text)} is not an element of '{Field.Name}', which counts from 1 to {size}."),
        _ when Format is { NeedsNumber: true } && Field.Texts is not null =>
            $"{Wording.Quote(Text)} has a format for numbers, but the choices of '{Field.Name}' are not numbers.",
        _ => null,
    };

    public IEnumerable<string> ValuesAt(Point point)
    {
        IReadOnlyList<Value> values = point.Values(Field.Name);
        return (Index is { } index ? [values[index - 1]] : values)
            .Select(value => Format?.Apply(value) ?? ValueFormat.Plain(value));
    }
}
