using ChaosOpt.Cli.Output;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace ChaosOpt.Cli.Progress;

/// <summary>Progress for a terminal: one line on standard error, which is cleared when the run ends.</summary>
internal static class ProgressBar
{
    private const int WidthOfWords = 56;

    public static Task<T> ShowAsync<T>(Func<Action<IStanding>, Task<T>> wait)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        });
        var bar = new ProgressBarColumn { Width = Math.Clamp(console.Profile.Width - WidthOfWords, 5, 40) };
        return console.Progress().AutoClear(true).Columns(bar, new WordsColumn()).StartAsync(context =>
        {
            ProgressTask task = context.AddTask("starting", maxValue: 1);
            return wait(standing =>
            {
                task.Value = standing.Share;
                task.Description = Terminal.Safe(standing.Caption);
            });
        });
    }

    /// <summary>The task's description as plain text, where the stock column would read it as markup.</summary>
    private sealed class WordsColumn : ProgressColumn
    {
        protected override bool NoWrap => true;

        public override IRenderable Render(RenderOptions options, ProgressTask task, TimeSpan deltaTime) =>
            new Spectre.Console.Text(task.Description).Overflow(Overflow.Ellipsis);
    }
}
