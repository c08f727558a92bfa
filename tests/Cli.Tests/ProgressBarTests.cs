using ChaosOpt.Cli.Output;
using ChaosOpt.Cli.Progress;

namespace ChaosOpt.Cli.Tests;

public sealed class ProgressBarTests
{
    [Fact]
    public void Notes_stay_on_the_screen_above_the_bar()
    {
        using var terminal = new StringWriter();
        using var writer = new StatusWriter(terminal) { NewLine = "\n" };

        writer.Show("10% of a long status");
        writer.WriteLine("failed");
        writer.Show("20%");
        writer.Write("in two ");
        writer.Show("30%");
        writer.WriteLine("parts");
        Assert.Equal(["failed", "in two parts", "30%"], Screen(terminal));

        writer.Show("");
        Assert.Equal(["failed", "in two parts", ""], Screen(terminal));
    }

    [Fact]
    public void The_bar_never_wraps() => Assert.All(
        Enumerable.Range(5, 150),
        width => Assert.InRange(ProgressBar.Line(0.5, new string('x', 70), width).Length, 1, width - 1));

    /// <summary>What a terminal shows, where a carriage return goes back to the start of the line.</summary>
    private static IEnumerable<string> Screen(StringWriter terminal) => terminal.ToString().Split('\n').Select(line =>
        line.Split('\r').Aggregate((shown, next) => next + shown[Math.Min(next.Length, shown.Length)..]).TrimEnd());
}
