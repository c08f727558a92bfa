using System.Globalization;
using System.Text.RegularExpressions;

namespace ChaosOpt.Docs.Tests;

/// <summary>Types the tutorial's transcripts into the real command, and holds its output against theirs.</summary>
public sealed partial class TutorialTests(LoneSilo silo)
{
    [Fact]
    public async Task Every_line_that_the_tutorial_shows_is_printed()
    {
        Page tutorial = Page.Named("docs/tutorial.md");
        using Workspace workspace = tutorial.CreateWorkspace();
        string[][] steps =
        [
            .. tutorial.Blocks.Where(block => block.Language == "console")
                .SelectMany(block => $"\n{block.Text}".Split("\n$ ")[1..])
                .Select(step => step.Split('\n', StringSplitOptions.RemoveEmptyEntries)),
        ];

        Assert.NotEmpty(steps);
        foreach (string[] step in steps)
        {
            Outcome outcome = await TypeAsync(workspace, step[0], interrupt: step.Contains("^C"));
            string printed = outcome.Error + outcome.Output;
            Assert.All(step[1..].Except(["^C", "..."]), shown => Assert.True(
                printed.Split('\n').Any(line => Agree(shown, line)), $"'{step[0]}' printed:\n{printed}"));
        }
    }

    /// <summary>The same words, and numbers that agree to five digits: the rest differ between platforms.</summary>
    private static bool Agree(string shown, string printed)
    {
        static string[] Words(string line) =>
            Incidental().Replace(line, "").Split([' ', '\r'], StringSplitOptions.RemoveEmptyEntries);
        static double Number(string word) =>
            double.TryParse(word.TrimEnd('.'), CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

        (string[] left, string[] right) = (Words(shown), Words(printed));
        return left.Length == right.Length && left.Zip(right).All(pair => pair.First == pair.Second
            || Math.Abs(Number(pair.First) - Number(pair.Second)) <= 1e-5 * Math.Max(1, Math.Abs(Number(pair.First))));
    }

    // Times, how far an interrupted run came, and which member found the last digit.
    [GeneratedRegex(@"(?<= in ).*?(?=;)|(?<=after )\d+ evaluations?|(?<=best by )[a-z-]+")]
    private static partial Regex Incidental();

    [GeneratedRegex("^echo '(.*)' \\|")]
    private static partial Regex Echo();

    private async Task<Outcome> TypeAsync(Workspace workspace, string line, bool interrupt)
    {
        string[] words = Assert.Single(ShellLine.CallsIn(line));
        using CliProcess process = workspace.Start(
            words[0] is "run" or "eval" ? words : [.. words, "--gateway", await silo.GatewayAsync()]);
        await process.Input.WriteAsync(Echo().Match(line).Groups[1].Value);
        if (interrupt)
        {
            await process.WaitUntilAsync(() => process.Error.Contains(", best ", StringComparison.Ordinal));
            process.Signal("INT");
        }

        return (await process.EndAsync()).Expect(interrupt ? 130 : 0);
    }
}
