using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace ChaosOpt.Docs.Tests;

/// <summary>The README or a page under docs/, read as GitHub reads it.</summary>
internal sealed class Page
{
    public static readonly string Checkout = BuildPath.Of("Checkout");

    private static readonly MarkdownPipeline GitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument document;

    private Page(string name)
    {
        Name = name;
        document = Markdown.Parse(File.ReadAllText(Path.Combine(Checkout, name)), GitHub);
        Blocks = [.. document.Descendants<CodeBlock>().Select(block => Block.Of(this, block))];
    }

    public static IReadOnlyList<Page> All { get; } = [.. FilesIn("docs", "*.md").Prepend("README.md").Select(Read)];

    public static TheoryData<string> Names => [.. All.Select(page => page.Name)];

    /// <summary>Its path from the checkout.</summary>
    public string Name { get; }

    public IReadOnlyList<Block> Blocks { get; }

    public IEnumerable<string> InlineCode => document.Descendants<CodeInline>().Select(code => code.Content);

    public IEnumerable<string> Links => document.Descendants<LinkInline>().Select(link => link.Url ?? "");

    public IEnumerable<string?> Anchors => document.Descendants<HeadingBlock>().Select(each => each.GetAttributes().Id);

    public static Page Named(string name) => All.Single(page => page.Name == name);

    public static IEnumerable<string> FilesIn(string folder, string pattern) => Directory
        .GetFiles(Path.Combine(Checkout, folder), pattern)
        .Select(path => $"{folder}/{Path.GetFileName(path)}")
        .Order(StringComparer.Ordinal);

    /// <summary>A reader's folder: the examples, in it and under examples/, and each block that names a file.</summary>
    public Workspace CreateWorkspace()
    {
        var workspace = new Workspace();
        Directory.CreateDirectory(workspace.PathOf("examples"));
        foreach (string example in FilesIn("examples", "*"))
        {
            File.Copy(Path.Combine(Checkout, example), workspace.PathOf(example));
            File.Copy(Path.Combine(Checkout, example), workspace.PathOf(Path.GetFileName(example)));
        }

        foreach (Block block in Blocks.Where(block => block.File is not null))
        {
            workspace.Write(block.File!, block.Text);
        }

        return workspace;
    }

    private static Page Read(string name) => new(name);
}
