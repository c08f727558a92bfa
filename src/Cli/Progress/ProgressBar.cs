using ChaosOpt.Cli.Output;
using ChaosOpt.Text;

namespace ChaosOpt.Cli.Progress;

/// <summary>Progress for a terminal: a line on standard error, below any notes, that is cleared at the end.</summary>
internal static class ProgressBar
{
    private const int WidthOfWords = 56;
    private const int UsualWidth = 80;

    public static async Task<T> ShowAsync<T>(Func<Action<IStanding>, Task<T>> wait)
    {
        try
        {
            Terminal.Err.Show(Line(0, "starting", Width()));
            return await wait(standing => Terminal.Err.Show(Line(standing.Share, standing.Caption, Width())));
        }
        finally
        {
            Terminal.Err.Show("");
        }
    }

    /// <summary>The bar and its words. They leave the last column free, where some terminals would wrap.</summary>
    public static string Line(double share, string caption, int width)
    {
        int length = Math.Clamp(width - WidthOfWords, 5, 40);
        int done = (int)(Math.Clamp(share, 0, 1) * length);
        string line = $"{new string('█', done)}{new string('░', length - done)} {Terminal.Safe(caption)}";
        return line.Length < width ? line : Wording.Abridge(line, Math.Max(1, width - "... ".Length));
    }

    private static int Width()
    {
        try
        {
            return Console.WindowWidth is > 0 and var width ? width : UsualWidth;
        }
        catch (IOException)
        {
            return UsualWidth;
        }
    }
}
