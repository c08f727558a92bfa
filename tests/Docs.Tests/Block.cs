using Markdig.Syntax;

namespace ChaosOpt.Docs.Tests;

/// <summary>A block of code on a page.</summary>
/// <param name="Page">Where it stands.</param>
/// <param name="Line">The line of its opening fence.</param>
/// <param name="Language">The first word after that fence.</param>
/// <param name="File">The second, as in <c>```toml can.toml</c>: the name under which the reader saves it.</param>
/// <param name="Text">Its lines.</param>
internal sealed record Block(Page Page, int Line, string Language, string? File, string Text)
{
    private static IEnumerable<Block> All => Page.All.SelectMany(page => page.Blocks);

    public string Place => $"{Page.Name}:{Line}";

    public static Block Of(Page page, CodeBlock code)
    {
        var fenced = code as FencedCodeBlock;
        string? file = fenced?.Arguments is [_, ..] name ? name : null;
        return new Block(page, code.Line + 1, fenced?.Info ?? "", file, $"{code.Lines}\n");
    }

    public static TheoryData<string> PlacesOf(params string[] languages) =>
        [.. All.Where(block => languages.Contains(block.Language)).Select(block => block.Place)];

    public static Block At(string place) => All.Single(block => block.Place == place);
}
