namespace ChaosOpt.Measurements.Speed;

/// <summary>Every figure of speed in the manual, as Markdown tables.</summary>
internal static class SpeedSuite
{
    private static readonly (string Name, Func<string[], Task> Run)[] Parts =
    [
        ("answers", AnswerTable.RunAsync),
        ("peers", PeerTable.RunAsync),
        ("overhead", OverheadTable.RunAsync),
        ("start", StartTable.RunAsync),
        ("coordinator", CoordinatorTable.RunAsync),
        ("fits", FitTable.RunAsync),
    ];

    /// <summary>Prints all parts, or of the part that is named the rows that hold all of the further words.</summary>
    public static async Task RunAsync(string[] words)
    {
        if (words is [var name, ..] && !Parts.Any(part => part.Name == name))
        {
            throw new ArgumentException($"The parts are {string.Join(", ", Parts.Select(part => part.Name))}.");
        }

        foreach ((_, Func<string[], Task> run) in Parts.Where(part => words is [] || part.Name == words[0]))
        {
            await run([.. words.Skip(1)]);
            Console.WriteLine();
        }
    }

    public static bool IsAsked(string row, string[] words) =>
        words.All(word => row.Contains(word, StringComparison.Ordinal));

    public static void Header(params string[] titles)
    {
        Row(titles);
        Row([.. titles.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
