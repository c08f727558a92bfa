using System.Globalization;
using ChaosOpt.Files.Parsing;
using ChaosOpt.Text;

namespace ChaosOpt.Files;

/// <summary>A TOML or JSON file as a tree, which can place an error on the line of its key.</summary>
internal sealed class Document
{
    private Document(Node root, string? source)
    {
        Root = root;
        Source = source;
    }

    public Node Root { get; }

    /// <summary>What messages call the document: its path, where it is a file.</summary>
    public string? Source { get; }

    /// <summary>The file's name without its extension, after which its content is named by default.</summary>
    public string? Stem => Path.GetFileNameWithoutExtension(Source) is [_, ..] name ? name : null;

    /// <summary>Where the paths in it start; null where it is no file, and so may name none.</summary>
    public string? Folder { get; private set; }

    public static Document Load(string path)
    {
        Document document = Parse(InputFile.ReadText(path, FileLimits.Size), path);
        document.Folder = Path.GetDirectoryName(path) ?? "";
        return document;
    }

    public static Document Parse(string text, string? source, int longest = FileLimits.Size)
    {
        if (text.Length > longest)
        {
            string cause = $"The text is larger than the limit of {longest >> 20} MiB.";
            throw new StudyException(null, cause, source);
        }

        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new StudyException(null, "This is not a text file. Save it as TOML or JSON in UTF-8.", source);
        }

        text = TextDecoding.Normalize(text);
        var tree = new TreeBuilder(source);
        Node root = IsJson(text) ? JsonTree.Read(text, tree) : TomlTree.Read(text, tree);
        return root.Kind == NodeKind.Table
            ? new Document(root, source)
            : throw tree.Error(root.Line, $"The file must hold one JSON object, not {root.Describe()}.");
    }

    /// <summary>Runs a reader or a check whose errors name only a key, and gives them their file and line.</summary>
    public T Locating<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (StudyException error) when (error.Location is null)
        {
            throw Locate(error);
        }
    }

    /// <summary>The error with the line of its key or, where the file lacks it, of the nearest one around.</summary>
    public StudyException Locate(StudyException error)
    {
        if (error.Location is not null)
        {
            return error;
        }

        Node node = Root;
        ReadOnlySpan<char> rest = error.Key;
        while (Descend(node, ref rest) is { } child)
        {
            node = child;
        }

        return new StudyException(error.Key, error.Cause, Wording.Location(Source, node == Root ? 0 : node.Line));
    }

    // TOML starts with a key, a '#' or a table's header, and no header starts with a brace.
    private static bool IsJson(string text) => text.AsSpan().TrimStart() switch
    {
        ['{', ..] or ['/', '*', ..] => true,
        ['/', '/', ..] => text.AsSpan().TrimEnd().EndsWith('}') || text.Contains("\":", StringComparison.Ordinal),
        ['[', .. var rest] => rest.TrimStart() is ['{' or ']', ..],
        _ => false,
    };

    /// <summary>The child that a key starts with, and what is left of the key.</summary>
    private static Node? Descend(Node node, ref ReadOnlySpan<char> key)
    {
        if (node.Kind == NodeKind.List)
        {
            int close = key.IndexOf(']');
            if (key is not ['[', ..] || close < 0
                || !int.TryParse(key[1..close], NumberStyles.None, CultureInfo.InvariantCulture, out int place))
            {
                return null;
            }

            key = key[(close + 1)..];
            return node.Children.ElementAtOrDefault(place - 1);
        }

        // A quoted name may itself hold dots and brackets, so the longest name that fits is the one.
        key = key is ['.', ..] ? key[1..] : key;
        for (int length = Math.Min(key.Length, FileLimits.KeyLength); length > 0; length--)
        {
            if (key[length..] is [] or ['.' or '[', ..] && node.Find(key[..length].ToString()) is { } child)
            {
                key = key[length..];
                return child;
            }
        }

        return null;
    }
}
