using System.Diagnostics;
using ChaosOpt.Cli.Output;

namespace ChaosOpt.Cli.Progress;

/// <summary>Progress for a pipe: a plain line after a second, then ever rarer, down to one a minute.</summary>
internal sealed class ProgressLines
{
    private const double LongestGap = 60;

    private readonly Stopwatch watch = new();
    private double due = 1;

    public void Show(IStanding standing)
    {
        watch.Start();
        double now = watch.Elapsed.TotalSeconds;
        if (now >= due)
        {
            due = now + Math.Min(now, LongestGap);
            Terminal.Note(standing.Line);
        }
    }
}
