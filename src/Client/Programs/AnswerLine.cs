using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using ChaosOpt.Text;

namespace ChaosOpt.Client.Programs;

/// <summary>Reads a program's answer: a number, or <c>{"value": 1.5, "constraints": [-0.2], "mass": 3}</c>.</summary>
internal static partial class AnswerLine
{
    private const string Forms = "An answer is a number, or {\"value\": 1.5, \"constraints\": [-0.2]}.";

    /// <summary>The answer, which is a failure where its value is not finite.</summary>
    /// <param name="line">What the program printed.</param>
    /// <param name="outputs">The outputs that the study lists, whose names are therefore no slips.</param>
    /// <exception cref="FormatException">The line is no answer. The message quotes it, and says why.</exception>
    public static Answer Read(string line, IReadOnlyList<string>? outputs = null)
    {
        line = line.Trim();
        if (Number(line) is { } number)
        {
            return number;
        }

        try
        {
            // Programs print JSON by hand, with their own language's numbers in it. In quotes, any of those is JSON.
            JsonElement answer = JsonElement.Parse(Token().Replace(line, Quote));
            if (answer.ValueKind == JsonValueKind.Object)
            {
                return Read(answer, line, outputs ?? []);
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The parser's words would be about the rewritten line.
        }

        throw Unreadable(line, DecimalComma().IsMatch(line) ? "The decimal mark must be a point, not a comma." : Forms);
    }

    /// <summary>A number as any language prints it; null where the text is none.</summary>
    public static double? Number(string text)
    {
        string plain = FortranExponent().Replace(text, "e");
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
            : text.ToLowerInvariant() switch
            {
                "inf" or "+inf" => double.PositiveInfinity,
                "-inf" => double.NegativeInfinity,
                _ => null,
            };
    }

    private static Answer Read(JsonElement answer, string line, IReadOnlyList<string> listed)
    {
        // Other keys are the program's outputs, but a misspelt one would make every point feasible.
        if (!answer.TryGetProperty("constraints", out JsonElement list)
            && answer.EnumerateObject().Select(key => key.Name).Except(listed).Any(IsNearConstraints))
        {
            throw Unreadable(line, "Did you mean the key 'constraints'?");
        }

        JsonElement[] constraints = list.ValueKind switch
        {
            JsonValueKind.Undefined or JsonValueKind.Null => [],
            JsonValueKind.Array => [.. list.EnumerateArray()],
            _ => [list],
        };
        Dictionary<string, double> outputs = OutputsIn(answer, listed);
        return answer.TryGetProperty("value", out JsonElement value)
            ? new Answer(NumberIn(value), [.. constraints.Select(NumberIn)]) { Outputs = outputs }
            : outputs.Count > 0 ? Answer.FromOutputs(outputs, [.. constraints.Select(NumberIn)])
            : throw Unreadable(line, $"It has no 'value'. {Forms}");

        double NumberIn(JsonElement item) => item.ValueKind switch
        {
            JsonValueKind.Null => double.NaN,
            JsonValueKind.String when Number(item.GetString()!) is { } number => number,
            _ => throw Unreadable(line, $"{Wording.Quote(item.ToString())} is not a number."),
        };
    }

    /// <summary>The further numbers, also those under "outputs", where a worker over HTTP puts them.</summary>
    private static Dictionary<string, double> OutputsIn(JsonElement answer, IReadOnlyList<string> listed)
    {
        IEnumerable<JsonProperty> keys =
            answer.EnumerateObject().Where(key => key.Name is not ("value" or "constraints"));
        if (answer.TryGetProperty("outputs", out JsonElement inner) && inner.ValueKind == JsonValueKind.Object)
        {
            keys = inner.EnumerateObject().Concat(keys);
        }

        IEnumerable<(string Name, double Number)> numbers =
            from key in keys
            where key.Value.ValueKind == JsonValueKind.String && Answer.FlawOfOutputs([key.Name]) is null
            let number = Number(key.Value.GetString()!)
            where number is not null
            orderby listed.Contains(key.Name) descending
            select (key.Name, number.Value);
        return numbers.DistinctBy(each => each.Name).Take(Answer.MostOutputs).ToDictionary();
    }

    private static bool IsNearConstraints(string key) =>
        key.Length > 5 && Suggestion.Nearest(key, ["constraints"]) is not null;

    private static string Quote(Match token) => Number(token.Value) is null ? token.Value : $"\"{token.Value}\"";

    private static FormatException Unreadable(string line, string why) =>
        new($"The program's answer {Wording.Quote(line)} cannot be read. {why}");

    /// <summary>The D of <c>1.0D-03</c>, and the letter that <c>0.1-100</c> has no room for.</summary>
    [GeneratedRegex(@"(?<=[0-9.])[dD](?=[-+]?[0-9]+$)|(?=[-+][0-9]{3}$)(?<=\.[0-9]+)")]
    private static partial Regex FortranExponent();

    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""?|[-+.\w]+")]
    private static partial Regex Token();

    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex DecimalComma();
}
