using System.CommandLine;
using ChaosOpt.Files;

namespace ChaosOpt.Cli.Commands;

/// <summary>Makes commands' options. Their numbers and durations are spelled as in a study file.</summary>
internal static class Flags
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON value instead of text." };

    public static Option<string> TraceUrl() =>
        Text("--trace-url", "URL", "The Aspire dashboard, or a page with {traceId}, for links to traces.");

    public static Option<string> Text(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    /// <summary>A file or a folder. An empty one is usually a script's unset variable.</summary>
    public static Option<string> Path(string name, string valueName, string description)
    {
        Option<string> option = Text(name, valueName, description);
        option.Validators.Add(given =>
        {
            if (given.Tokens is [{ Value: "" }])
            {
                given.AddError($"{name}: The path is empty.");
            }
        });
        return option;
    }

    public static Option<long?> Whole(string name, string description) =>
        Parsed(name, "N", description, value => value.AsLong());

    /// <summary>A whole number, 1 or more.</summary>
    public static Option<int?> Count(string name, string description) =>
        Parsed(name, "N", description, value => value.AsInt() >= 1 ? value.AsInt() : throw value.Expected("1 or more"));

    public static Option<double?> Number(string name, string description) =>
        Parsed(name, "VALUE", description, value => value.AsNumber());

    public static Option<TimeSpan?> Duration(string name, string description) =>
        Parsed(name, "DURATION", description, value => value.AsDuration());

    public static Option<T?> Word<T>(string name, string description)
        where T : struct, Enum => Parsed(name, "WORD", description, value => value.AsEnum<T>());

    private static Option<T?> Parsed<T>(string name, string valueName, string description, Func<Node, T> read)
        where T : struct => new(name)
        {
            HelpName = valueName,
            Description = description,
            CustomParser = given =>
            {
                try
                {
                    string text = given.Tokens[^1].Value.Replace("_", "", StringComparison.Ordinal);
                    return read(new Node(NodeKind.Text, 0) { Text = text });
                }
                catch (StudyException error)
                {
                    given.AddError($"{name}: {error.Cause}");
                    return null;
                }
            },
        };
}
