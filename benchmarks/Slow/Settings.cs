using System.Globalization;

namespace ChaosOpt.Measurements.Slow;

/// <summary>What the flags ask for.</summary>
internal sealed record Settings
{
    public const string Usage = """
        --algorithm A,B      the algorithms, a row for each (auto)
        --option NAME=VALUE  an option of theirs; may be repeated
        --set 1|2|all        the problems (1)
        --only A,B           only these families or problems
        --instances 1-5,9    (1-5)
        --concurrency N      how many trials are out at once
        --budget FACTOR      multiplies each budget
        --show runs|calls    also prints each run, or each call
        """;

    public string[] Algorithms { get; init; } = ["auto"];

    public Dictionary<string, object> Options { get; init; } = [];

    public Simulator[] Set { get; init; } = FirstSet.All;

    public string[]? Only { get; init; }

    public int[] Instances { get; init; } = [1, 2, 3, 4, 5];

    public int? Concurrency { get; init; }

    public double BudgetFactor { get; init; } = 1;

    public string? Show { get; init; }

    public IEnumerable<Simulator> Problems =>
        Set.Where(each => Only is null || Only.Contains(each.Family) || Only.Contains(each.Name));

    /// <exception cref="FormatException">A flag is unknown, or its value is wrong.</exception>
    public static Settings Parse(string[] args)
    {
        Settings settings = args.Chunk(2).Aggregate(new Settings(), (soFar, flag) => soFar.With(flag));
        return settings.Problems.Any() ? settings : throw new FormatException("--only names no problem of the set.");
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<int> Span(string text) => text.Split('-').Select(Number).ToArray() is var ends
        && ends[^1] >= ends[0]
            ? Enumerable.Range((int)ends[0], (int)(ends[^1] - ends[0]) + 1)
            : throw new FormatException($"'{text}' holds no instance.");

    private static object OptionValue(string text) =>
        bool.TryParse(text, out bool flag) ? flag
        : long.TryParse(text, CultureInfo.InvariantCulture, out long whole) ? whole
        : double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number
        : text;

    private Settings With(string[] flag) => flag switch
    {
        ["--algorithm", var names] => this with { Algorithms = names.Split(',') },
        ["--option", var pair] when pair.Split('=') is [var name, var text] =>
            this with { Options = new(Options) { [name] = OptionValue(text) } },
        ["--set", "1"] => this with { Set = FirstSet.All },
        ["--set", "2"] => this with { Set = SecondSet.All },
        ["--set", "all"] => this with { Set = [.. FirstSet.All, .. SecondSet.All] },
        ["--only", var names] => this with { Only = names.Split(',') },
        ["--instances", var spans] => this with { Instances = [.. spans.Split(',').SelectMany(Span)] },
        ["--concurrency", var count] => this with { Concurrency = (int)Number(count) },
        ["--budget", var factor] => this with { BudgetFactor = Number(factor) },
        ["--show", "runs" or "calls"] => this with { Show = flag[1] },
        _ => throw new FormatException($"'{string.Join(' ', flag)}' is not a flag with its value."),
    };
}
