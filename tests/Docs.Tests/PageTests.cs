using System.Text.RegularExpressions;

namespace ChaosOpt.Docs.Tests;

public sealed partial class PageTests
{
    public static TheoryData<string> Pages => Page.Names;

    [Theory, MemberData(nameof(Pages))]
    public void Every_relative_link_leads_to_a_file_and_a_heading(string name) => Assert.All(
        Page.Named(name).Links.Where(link => !link.Contains("://", StringComparison.Ordinal)),
        link =>
        {
            string[] parts = link.Split('#');
            string path = Path.Combine(Page.Checkout, name);
            path = parts[0] == "" ? path : Path.Combine(Path.GetDirectoryName(path)!, parts[0]);
            Assert.True(Path.Exists(path), "There is no such file.");
            if (parts is [_, var anchor])
            {
                string target = Path.GetRelativePath(Page.Checkout, path).Replace('\\', '/');
                Assert.Contains(anchor, Page.Named(target).Anchors);
            }
        });

    [Fact]
    public void The_README_links_to_every_page() =>
        Assert.Empty(Page.FilesIn("docs", "*.md").Except(Page.Named("README.md").Links));

    [Theory, MemberData(nameof(Pages))]
    public void No_block_escapes_the_tests(string name) => Assert.All(Page.Named(name).Blocks, block =>
    {
        bool isTested = block.Language is "toml" or "json" or "csharp" or "sh" or "console";
        bool isInput = block is { Language: "python" or "csv", File: not null };
        bool isPicture = block.Language is "text" or "mermaid" && !LooksLikeCode().IsMatch(block.Text);
        Assert.True(isTested || isInput || isPicture, $"{block.Place} needs a language that is tested.");
    });

    [GeneratedRegex(@"^(\$ |chaosopt |\[+[a-z.]+\]+$|using [A-Z])", RegexOptions.Multiline)]
    private static partial Regex LooksLikeCode();
}
