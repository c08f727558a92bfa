using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Files.Parsing;

/// <summary>Grows a tree from a parser's events, and holds both formats to the same limits and rules.</summary>
/// <param name="source">What messages call the document.</param>
/// <param name="firstLine">The line of the file on which the document's text begins.</param>
internal sealed class TreeBuilder(string? source, long firstLine = 1)
{
    private readonly Stack<Node> open = new();
    private readonly HashSet<Node> sections = [];
    private (string Name, int Line)? pendingKey;
    private int count;

    public Node? Root { get; private set; }

    public void Key(string name, int line)
    {
        if (name.Length > FileLimits.KeyLength)
        {
            throw Error(line, Invariant($"A key is longer than the limit of {FileLimits.KeyLength:N0} characters."));
        }

        pendingKey = (name, line);
    }

    /// <summary>Starts a table or a list that is written out between its brackets.</summary>
    public void Open(NodeKind kind, int line) => Push(Add(kind, line), line);

    /// <summary>
    /// Starts or continues a table or list that TOML implies by a header or a dotted key. The parts of one such
    /// section may lie anywhere in the file.
    /// </summary>
    public void OpenSection(NodeKind kind, int line)
    {
        Node? section = pendingKey is { } key ? open.Peek().Find(key.Name) : null;
        if (section is not null && sections.Contains(section) && (section.Kind == kind || kind == NodeKind.Table))
        {
            // After [[a]], the header [a.b] belongs to the last table of that list.
            section = section.Kind == kind ? section : section.Children[^1];
            pendingKey = null;
        }
        else
        {
            section = Add(kind, line);
            sections.Add(section);
        }

        Push(section, line);
    }

    public void Close() => open.Pop();

    public Node Add(NodeKind kind, int line, string text = "", long whole = 0, double real = 0)
    {
        if (++count > FileLimits.Values)
        {
            throw Error(line, Invariant($"There are more values than the limit of {FileLimits.Values:N0}."));
        }

        var node = new Node(kind, pendingKey?.Line ?? line) { Text = text, Whole = whole, Real = real };
        if (!open.TryPeek(out Node? parent))
        {
            Root = node;
        }
        else if (pendingKey is not { } key)
        {
            parent.Add(node);
        }
        else if (parent.Find(key.Name) is { } first)
        {
            string cause = Invariant($"This key is given twice; the first is on line {firstLine + first.Line - 1}.");
            throw Error(key.Line, cause, first.Key);
        }
        else
        {
            parent.Add(key.Name, node);
        }

        pendingKey = null;
        return node;
    }

    public StudyException Error(int line, string cause, string? key = null) =>
        new(key, cause, Wording.Location(source, firstLine + line - 1));

    public StudyException TooDeep(int line) =>
        Error(line, Invariant($"Tables and lists are nested deeper than the limit of {FileLimits.Depth}."));

    private void Push(Node node, int line)
    {
        if (open.Count == FileLimits.Depth)
        {
            throw TooDeep(line);
        }

        open.Push(node);
    }
}
