using System.CommandLine;
using ChaosOpt.Cli;

namespace ChaosOpt.Docs.Tests;

public sealed class CommandLineTests
{
    private static readonly RootCommand Root = Program.Commands();

    public static TheoryData<string> Pages => Page.Names;

    [Theory, MemberData(nameof(Pages))]
    public void Every_command_line_parses_and_names_only_examples_that_exist(string name)
    {
        Page page = Page.Named(name);

        // A sentence may name a command without its arguments.
        IEnumerable<string[]> inSentences = page.InlineCode.SelectMany(ShellLine.CallsIn)
            .Where(words => words is not [var only] || Root.Subcommands.All(command => command.Name != only));
        IEnumerable<string[]> inBlocks = page.Blocks.SelectMany(ShellLine.TypedIn).SelectMany(ShellLine.CallsIn);

        Assert.All(inSentences.Concat(inBlocks), words =>
        {
            ParseResult parsed = Root.Parse(words);
            Assert.Null(Usage.MistakeIn(parsed, words));
            Assert.Empty(parsed.UnmatchedTokens);
            Assert.All(
                words.Where(word => word.Split('/') is ["examples" or "benchmarks", _, ..]),
                file => Assert.True(File.Exists(Path.Combine(Page.Checkout, file)), $"There is no {file}."));
        });
    }

    [Fact]
    public void The_page_of_commands_has_every_command()
    {
        IEnumerable<string> named = Page.Named("docs/commands.md").InlineCode
            .Select(code => code.Replace("chaosopt ", "", StringComparison.Ordinal).Split(' ')[0]);

        Assert.Empty(Root.Subcommands.Select(command => command.Name).Except(named));
    }

    [Theory]
    [InlineData("chaosopt run a.toml --seed 1   # a remark", "run|a.toml|--seed|1")]
    [InlineData("id=$(chaosopt submit 'a b.toml')", "submit|a b.toml")]
    [InlineData("echo '{}' | chaosopt eval a.toml --points - > out", "eval|a.toml|--points|-")]
    [InlineData("kubectl -n chaosopt exec silo -- chaosopt list &", "list")]
    [InlineData("dotnet run --project src/Cli -c Release -- run a.toml", "run|a.toml")]
    public void A_call_is_found_wherever_it_stands(string line, string words) =>
        Assert.Equal(words.Split('|'), Assert.Single(ShellLine.CallsIn(line)));
}
