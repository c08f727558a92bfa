using ChaosOpt.Rounds;

namespace ChaosOpt;

/// <summary>Runs studies in this process, with no host and no storage. A silo gives the same results.</summary>
public static class Optimizer
{
    /// <summary>Minimizes a function of a vector, which the result holds as the variable <c>x</c>.</summary>
    /// <param name="function">The function. It is called on one thread, and may keep or change its array.</param>
    /// <param name="bounds">The range of each element.</param>
    /// <param name="evaluations">The budget; by default 10,000 for each element.</param>
    /// <param name="seed">The seed; by default it is drawn at random, and reported.</param>
    /// <exception cref="StudyException">The bounds, the budget or the seed cannot be used.</exception>
    public static StudyResult Minimize(
        Func<double[], double> function,
        IReadOnlyList<(double Min, double Max)> bounds,
        long? evaluations = null,
        long? seed = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(bounds);
        StudyResult result = Run(new Study
        {
            Seed = seed,
            Objective = new FunctionObjective(point => function(point.Slots.ToArray())),
            Variables = [.. bounds.Select((range, index) => Variable.Real($"x[{index}]", range.Min, range.Max))],
            Stop = new StopRules { Evaluations = evaluations },
        });
        return result.Best is { } best
            ? result with { Best = best with { Variables = best.Variables.AsVector("x") } }
            : result;
    }

    /// <summary>Runs a study to its end.</summary>
    /// <param name="study">The study.</param>
    /// <param name="options">Threads and progress reports. Neither changes the result.</param>
    /// <param name="cancellationToken">Ends the study early, with an ordinary result that holds the best so far.</param>
    /// <exception cref="StudyException">The study cannot be used.</exception>
    public static StudyResult Run(
        Study study, RunOptions? options = null, CancellationToken cancellationToken = default) =>
        Prepare(study, options).RunAsync(cancellationToken).GetAwaiter().GetResult();

    /// <inheritdoc cref="Run"/>
    public static Task<StudyResult> RunAsync(
        Study study, RunOptions? options = null, CancellationToken cancellationToken = default) =>
        Task.Run(() => Prepare(study, options).RunAsync(cancellationToken), CancellationToken.None);

    private static LocalRun Prepare(Study study, RunOptions? options)
    {
        ArgumentNullException.ThrowIfNull(study);
        int threads = options?.Threads ?? (study.Objective is FunctionObjective ? 1 : Environment.ProcessorCount);
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1, "options.Threads");
        return new LocalRun(StudyPlan.Create(study)) { Threads = threads, Progress = options?.Progress };
    }
}

/// <summary>How a study runs in this process.</summary>
public sealed record RunOptions
{
    /// <summary>
    /// How many islands compute at once. The default is one for a C# function, which need not be thread-safe then,
    /// and otherwise the number of processors.
    /// </summary>
    public int? Threads { get; init; }

    /// <summary>Receives the study's state after each round.</summary>
    public IProgress<StudyResult>? Progress { get; init; }
}
