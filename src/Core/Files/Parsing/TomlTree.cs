using Tomlyn;
using Tomlyn.Parsing;

namespace ChaosOpt.Files.Parsing;

/// <summary>Reads TOML into a tree.</summary>
internal static class TomlTree
{
    /// <summary>How far the parser may read past a known fault: enough for the longest escape.</summary>
    private const int PastFault = 16;

    public static Node Read(string text, TreeBuilder tree)
    {
        // The parser still words the error, and finds any that comes before it.
        int? fault = TomlScreen.FirstFault(text, tree);
        try
        {
            TomlParser parser = TomlParser.Create(fault is null ? text : Shorten(text, fault.Value));
            int line = 1;
            while (parser.MoveNext())
            {
                line = parser.Current.Line > 0 ? parser.Current.Line : line;
                Add(parser, text, line, tree);
            }

            // The parser lets a few wrong escapes pass, but what it has read is not the whole text.
            return fault is { } place
                ? throw tree.Error(TomlScreen.LineOf(text, place), SyntaxAdvice.ForToml("Wrong escape", text, place))
                : tree.Root!;
        }
        catch (TomlException error)
        {
            int line = Math.Max(1, error.Line ?? 1);
            string cause = error.Diagnostics is [var first, ..] ? first.Message : error.Message;
            throw cause.Contains(nameof(TomlSerializerOptions.MaxDepth), StringComparison.Ordinal)
                ? tree.TooDeep(line)
                : tree.Error(line, SyntaxAdvice.ForToml(cause, text, error.Offset ?? 0));
        }
    }

    /// <summary>The parser crashes on a backslash at the very end of a text, so a full stop follows the cut.</summary>
    private static string Shorten(string text, int fault) => text[..Math.Min(text.Length, fault + PastFault)] + ".";

    private static void Add(TomlParser parser, string text, int line, TreeBuilder tree)
    {
        TomlParseEvent token = parser.Current;
        switch (token.Kind)
        {
            case TomlParseEventKind.PropertyName:
                tree.Key(parser.GetPropertyName(), line);
                break;
            case TomlParseEventKind.StartTable or TomlParseEventKind.StartArray:
                NodeKind kind = token.Kind == TomlParseEventKind.StartTable ? NodeKind.Table : NodeKind.List;

                // Only a bracket in the text has a position; what a header or a dotted key implies has none.
                if (token.Line == 0)
                {
                    tree.OpenSection(kind, line);
                }
                else
                {
                    tree.Open(kind, line);
                }

                break;
            case TomlParseEventKind.EndTable or TomlParseEventKind.EndArray:
                tree.Close();
                break;
            case TomlParseEventKind.String:
                tree.Add(NodeKind.Text, line, text: parser.GetString());
                break;
            case TomlParseEventKind.Integer:
                tree.Add(NodeKind.Whole, line, whole: token.GetInt64());
                break;
            case TomlParseEventKind.Float:
                tree.Add(NodeKind.Real, line, real: token.GetDouble()).HasThreeZeros =
                    token.Span is { } span && text.AsSpan(0, Math.Min(text.Length, span.Offset + span.Length))
                        .EndsWith(".000");
                break;
            case TomlParseEventKind.Boolean:
                tree.Add(NodeKind.Boolean, line, whole: token.GetBoolean() ? 1 : 0);
                break;
            case TomlParseEventKind.DateTime:
                tree.Add(NodeKind.Date, line);
                break;
        }
    }
}
