using Tomlyn;
using Tomlyn.Parsing;

namespace ChaosOpt.Files;

/// <summary>Reads TOML into a tree.</summary>
internal static class TomlTree
{
    public static Node Read(string text, TreeBuilder tree)
    {
        try
        {
            TomlParser parser = TomlParser.Create(text);
            int line = 1;
            while (parser.MoveNext())
            {
                line = parser.Current.Line > 0 ? parser.Current.Line : line;
                Add(parser, line, tree);
            }

            return tree.Root!;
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

    private static void Add(TomlParser parser, int line, TreeBuilder tree)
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
                tree.Add(NodeKind.Real, line, real: token.GetDouble());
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
