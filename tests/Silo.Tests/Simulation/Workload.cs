using ChaosOpt.Algorithms;
using ChaosOpt.Client.Operations;
using ChaosOpt.Tests.Trials;

namespace ChaosOpt.Silo.Tests.Simulation;

internal enum WorkloadKind
{
    Formula,
    Cultural,
    Workers,
    Continued,
    Experiment,
}

/// <summary>What a schedule has its cluster do, and what must come of it.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Steps">About how many messages and writes it takes with no fault.</param>
internal abstract record Workload(WorkloadKind Kind, int Steps)
{
    private static readonly string[] Cultural = ["caamm", "cultural"], Modelling = ["gp", "trust-region"];

    private static readonly string[] Others =
        [.. AlgorithmCatalogue.All.Select(each => each.Name).Except([.. Cultural, .. Modelling])];

    public static Workload Draw(WorkloadKind kind, Random random)
    {
        // The larger budget fills a page of the journal.
        (int islands, int workers, int calls) = (random.Next(1, 5), random.Next(1, 4), random.Next(4) == 0 ? 80 : 30);
        return kind switch
        {
            WorkloadKind.Formula => new StudyWorkload(kind, 45 * islands, [Formula(Others, 1500 * islands)], 0),
            WorkloadKind.Cultural => new StudyWorkload(kind, 45 * islands, [Formula(Cultural, 2000 * islands)], 0),
            WorkloadKind.Workers => new StudyWorkload(kind, 5 * calls, [External(calls)], workers),
            WorkloadKind.Continued => new StudyWorkload(kind, 170, [External(8), External(28)], workers),
            _ => new ExperimentWorkload(36, random.GetItems(Others, 1)[0], random.Next(20, 70)),
        };

        Study Formula(string[] algorithms, long budget) => new()
        {
            Name = "valley",
            Seed = random.Next(),
            Objective = new FormulaObjective("100 * (b - a^2)^2 + (1 - a)^2 + 10 * sin(5 * c)^2 + abs(c - d)"),
            Variables = [.. "abcd".Select(name => Variable.Real($"{name}", -5, 5))],
            Search = new SearchSettings { Algorithm = random.GetItems(algorithms, 1)[0], Islands = islands },
            Stop = new StopRules { Evaluations = budget },
        };

        Study External(long budget)
        {
            bool hasWindow = random.Next(3) == 0;
            string algorithm = random.GetItems(hasWindow ? Modelling : [.. Others, .. Cultural], 1)[0];
            Study study = islands % 2 == 0
                ? WorkerStudies.Stepped(algorithm, budget, random.Next(1, 4))
                : WorkerStudies.Smooth(algorithm, budget, random.Next(1, 4));
            study = study with { Seed = random.Next() };
            return hasWindow
                ? WorkerStudies.With(study with { Search = study.Search with { Islands = 1 } }, random.Next(1, 5))
                : study;
        }
    }

    /// <summary>Does the work, and checks it. Gives a check of what is stored, for when all faults are over.</summary>
    /// <exception cref="BrokenPromiseException">A check has failed.</exception>
    public abstract Task<Func<Task>> RunAsync(SimulatedCluster cluster, Caller caller, Watchdog watchdog);

    protected static void AssertSame(Promise promise, string what, string expected, string? actual)
    {
        if (expected != actual)
        {
            int from = Math.Max(0, expected.AsSpan().CommonPrefixLength(actual) - 100);
            throw new BrokenPromiseException(
                promise, $"{what} differs.\nExpected: {Part(expected)}\nActual: {Part(actual ?? "")}");

            string Part(string text) => text[from..Math.Min(text.Length, from + 300)].ReplaceLineEndings(" ");
        }
    }
}

internal enum Promise
{
    UnbrokenResult,
    NoAnswerAskedAgain,
    Budget,
    NoStall,
}

internal sealed class BrokenPromiseException(Promise promise, string message) : Exception($"{promise}: {message}")
{
    public Promise Promise => promise;
}
