using System.Globalization;
using ChaosOpt.Client;
using ChaosOpt.Measurements.Cluster;

namespace ChaosOpt.Measurements.Speed;

/// <summary>The time to the answer, of whole processes: against SciPy, version 0.1.0, and fewer cores.</summary>
internal static class AnswerTable
{
    private const string Can = """
        objective.formula = "2*pi*r^2 + 2*pi*r*h"
        objective.constraints = ["pi*r^2*h >= 330", "2*r <= 6.6", "h <= 12"]
        variables = { r = [1, 10], h = [1, 30] }
        """;

    private const string Shifted = """
        objective = { benchmark = "rastrigin", dimension = 30, shift = 1 }
        stop.evaluations = 500_000
        """;

    private const string Costly = """
        objective.formula = "sum(i, 1, 1000, sum(j, 1, 10, (sin(x[j]*i/300 + j) - sin(j*i/900 + j))^2))"
        variables.x = { min = -5, max = 5, size = 10 }
        """;

    private const string Swarms = """
        objective = { benchmark = "rastrigin", dimension = 30 }
        search = { algorithm = "pso", islands = 8 }
        stop.evaluations = 120_000_000
        """;

    private static readonly (string Work, string Against, Func<Task<Race>> Run)[] AgainstSciPy =
    [
        Fit(FitCase.Decay, 100_000),
        Fit(FitCase.Decay, 1_000_000),
        Fit(FitCase.Peak, 100_000),
        Fit(FitCase.Sine, 100_000),
        Fit(FitCase.Decays, 100_000),
        ("the tutorial's can", "`differential_evolution`",
            () => RaceAsync(Can, command => [Run(command), Script(command, "can.py", seed => $"{seed}")])),
    ];

    private static readonly (string Work, string Against, Func<Task<Race>> Run)[] AgainstItself =
    [
        ("`auto`, 30-D shifted Rastrigin, 1 thread", "version 0.1.0", () => RaceAsync(
            Shifted, command => [Run(command, "--threads 1"), Run(command, "--threads 1", FirstRelease)])),
        ("a costly formula, 2 threads", "1 thread", () => TwoThreadsAsync(Costly)),
        ("`pso` on 8 islands, 2 threads", "1 thread", () => TwoThreadsAsync(Swarms)),
        ("`pso` on 8 islands, 2 one-thread silos", "1 silo", TwoSilosAsync),
    ];

    private static string Python => Environment.GetEnvironmentVariable("BENCH_PYTHON") ?? "python3";

    private static string? FirstRelease => Environment.GetEnvironmentVariable("BENCH_FIRST_RELEASE");

    public static async Task RunAsync(string[] words)
    {
        await PrintAsync("times as long", AgainstSciPy, words, race => race.TimeRatio);
        Console.WriteLine();
        await PrintAsync("times as fast", AgainstItself[(FirstRelease is null ? 1 : 0)..], words, race => race.Ratio);
    }

    private static async Task PrintAsync(
        string title, (string, string, Func<Task<Race>>)[] rows, string[] words, Func<Race, string> ratio)
    {
        SpeedSuite.Header("work", "against", $"{title} (range)", "seconds", "peak MB", "best value");
        foreach ((string work, string against, Func<Task<Race>> run) in rows)
        {
            if (SpeedSuite.IsAsked(work, words))
            {
                Race race = await run();
                SpeedSuite.Row(
                    work,
                    against,
                    ratio(race),
                    race.Both(sample => 1 / sample.Rate, "0.00"),
                    race.Both(sample => sample.PeakBytes / 1e6, "0"),
                    race.Both(sample => sample.Best, "G8"));
            }
        }
    }

    private static (string, string, Func<Task<Race>>) Fit(FitCase fit, int rows) => (
        $"`{fit.Formula}`, {rows:N0} rows",
        "`curve_fit`",
        () => RaceAsync(
            fit.StudyText,
            command => [Run(command), Script(command, "fit.py", _ => $"{fit.Name} rows.csv")],
            fit.Csv(rows)));

    private static Task<Race> TwoThreadsAsync(string study) =>
        RaceAsync(study, command => [Run(command, "--threads 2"), Run(command, "--threads 1")]);

    private static async Task<Race> RaceAsync(string study, Func<Command, TimedSolver[]> solvers, string rows = "")
    {
        using var command = new Command(("study.toml", study), ("rows.csv", rows));
        return await Race.RunAsync(solvers(command));
    }

    /// <summary>Each run has a new store, as a first run has.</summary>
    private static TimedSolver Run(Command command, string options = "", string? program = null) => seed =>
        command.TimeAsync(
            program ?? Command.Program,
            $"run study.toml --json --seed {seed} --store {Guid.NewGuid()} {options}",
            output => StudyResult.FromJson(output).Best!.Value);

    private static TimedSolver Script(Command command, string file, Func<int, string> arguments) => seed =>
        command.TimeAsync(
            Python,
            $"\"{Path.Combine(AppContext.BaseDirectory, "peers", file)}\" {arguments(seed)}",
            output => double.Parse(output, CultureInfo.InvariantCulture));

    /// <summary>The silos are running already, so the time is from the submission to the result.</summary>
    private static async Task<Race> TwoSilosAsync()
    {
        using Testbed two = new(), one = new();
        await using ChaosOptClient ofTwo = await StartAsync(two, 2), ofOne = await StartAsync(one, 1);
        Study study = StudyFile.Parse(Swarms, "swarms");
        return await Race.RunAsync(Submit(ofTwo), Submit(ofOne));

        TimedSolver Submit(ChaosOptClient client) => async seed =>
        {
            Sample sample = await Ours.OnCluster(study, client)(seed);
            return sample with { Rate = sample.Rate / study.Stop.Evaluations!.Value };
        };

        static async Task<ChaosOptClient> StartAsync(Testbed testbed, int silos)
        {
            testbed.StartDatabase();
            await testbed.GrowToAsync(silos);
            return await testbed.ConnectAsync();
        }
    }
}
