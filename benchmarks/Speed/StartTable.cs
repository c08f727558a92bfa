using System.Diagnostics;

namespace ChaosOpt.Measurements.Speed;

/// <summary>How long the command takes as a whole process.</summary>
internal static class StartTable
{
    private const int Repeats = 9;

    private const string Sphere = "objective.formula = 'x^2 + y^2'\nvariables.x = [-1, 1]\nvariables.y = [-1, 1]\n";

    private static readonly (string Work, string Arguments, int Code, double Target)[] Rows =
    [
        ("`--help`", "--help", 0, 0.3),
        ("`eval` of a formula", "eval sphere.toml --points points.json", 0, 0.3),
        ("`run` of a study with a mistake", "run bad.toml", 2, 0.3),
        ("`run examples/parking.toml`", "run parking.toml", 0, 2),
    ];

    public static async Task RunAsync(string[] words)
    {
        (string Work, string Arguments, int Code, double Target)[] rows =
            [.. Rows.Where(row => SpeedSuite.IsAsked(row.Work, words))];
        List<double>[] times = [.. rows.Select(_ => new List<double>())];
        for (int turn = 0; turn < Repeats; turn++)
        {
            using var command = new Command(
                ("sphere.toml", Sphere),
                ("points.json", """{"x": 0.5, "y": 1}"""),
                ("bad.toml", Sphere.Replace("y^2", "z^2", StringComparison.Ordinal)),
                ("parking.toml", File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "parking.toml"))));
            for (int i = 0; i < rows.Length; i++)
            {
                long started = Stopwatch.GetTimestamp();
                await command.RunAsync(rows[i].Arguments, rows[i].Code);
                times[i].Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
            }
        }

        SpeedSuite.Header("command", "target", "seconds (range)");
        foreach (((string work, _, _, double target), List<double> each) in rows.Zip(times))
        {
            each.Sort();
            SpeedSuite.Row(work, $"{target} s", $"**{each[Repeats / 2]:0.00}** ({each[0]:0.00}–{each[^1]:0.00})");
        }
    }
}
