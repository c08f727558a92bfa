using ChaosOpt.Comparisons;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;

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
    /// <param name="cancellationToken">Ends the study early, with a result that holds the best so far.</param>
    /// <exception cref="StudyException">The study cannot be used.</exception>
    public static StudyResult Run(
        Study study, RunOptions? options = null, CancellationToken cancellationToken = default) =>
        ComputeAsync(study, options, cancellationToken).GetAwaiter().GetResult();

    /// <inheritdoc cref="Run"/>
    public static Task<StudyResult> RunAsync(
        Study study, RunOptions? options = null, CancellationToken cancellationToken = default) =>
        Task.Run(() => ComputeAsync(study, options, cancellationToken), CancellationToken.None);

    /// <summary>Runs a study to its end with a slow function, which never gets a point twice.</summary>
    /// <param name="study">The study. Its objective is external.</param>
    /// <param name="objective">
    /// Gives a point's answer. An exception is a failed evaluation. Its token is cancelled when the answer is no longer
    /// wanted, and running calls are awaited.
    /// </param>
    /// <param name="parallelism">How many calls run at once. It does not change the result.</param>
    /// <param name="options">Threads and progress reports. Neither changes the result.</param>
    /// <param name="cancellationToken">Ends the study early, with a result that holds the best so far.</param>
    /// <exception cref="StudyException">The study cannot be used, or takes no workers.</exception>
    public static async Task<StudyResult> RunAsync(
        Study study,
        Func<Point, CancellationToken, Task<Answer>> objective,
        int parallelism = 1,
        RunOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        WorkLoop.Check(objective, parallelism);
        TrialSession session = Start(study, options, cancellationToken);
        await using (session.ConfigureAwait(false))
        {
            return await WorkLoop.RunAsync(session, objective, parallelism, CancellationToken.None)
                .ConfigureAwait(false);
        }
    }

    /// <summary>Runs a study to its end with a slow function that blocks, which never gets a point twice.</summary>
    /// <param name="study">The study. Its objective is external.</param>
    /// <param name="objective">Gives a point's answer. An exception is a failed evaluation.</param>
    /// <param name="parallelism">How many calls run at once. It does not change the result.</param>
    /// <param name="options">Threads and progress reports. Neither changes the result.</param>
    /// <param name="cancellationToken">Ends the study early, once the running calls have returned.</param>
    /// <exception cref="StudyException">The study cannot be used, or takes no workers.</exception>
    public static Task<StudyResult> RunAsync(
        Study study,
        Func<Point, Answer> objective,
        int parallelism = 1,
        RunOptions? options = null,
        CancellationToken cancellationToken = default) =>
        RunAsync(study, WorkLoop.OnThreads(objective), parallelism, options, cancellationToken);

    /// <summary>Starts a study whose trials the caller asks for and answers.</summary>
    /// <param name="study">The study. Its objective is external.</param>
    /// <param name="options">Threads and progress reports. Neither changes the result.</param>
    /// <param name="cancellationToken">Ends the study early, with a result that holds the best so far.</param>
    /// <exception cref="StudyException">The study cannot be used, or takes no workers.</exception>
    public static TrialSession Start(
        Study study, RunOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(study);
        return study.Objective is WorkerObjective
            ? new LocalSession(Prepare(study, options), cancellationToken)
            : throw WorkLoop.NoWorkers();
    }

    /// <summary>Runs an experiment to its end, and compares its algorithms.</summary>
    /// <param name="experiment">The experiment. Its algorithms and problems may be your own C# code.</param>
    /// <param name="options">Threads and progress reports. Neither changes the result.</param>
    /// <param name="cancellationToken">Ends it early, with a result that holds the runs that have ended.</param>
    /// <exception cref="StudyException">An algorithm cannot start on a problem.</exception>
    public static ExperimentResult Compare(
        Experiment experiment, ExperimentOptions? options = null, CancellationToken cancellationToken = default) =>
        CompareAsync(experiment, options, cancellationToken).GetAwaiter().GetResult();

    /// <inheritdoc cref="Compare"/>
    public static Task<ExperimentResult> CompareAsync(
        Experiment experiment, ExperimentOptions? options = null, CancellationToken cancellationToken = default) =>
        Task.Run(
            () => LocalExperiment.RunAsync(ExperimentFile.Settle(experiment), options ?? new(), cancellationToken),
            CancellationToken.None);

    private static Task<StudyResult> ComputeAsync(Study study, RunOptions? options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(study);
        return study.Objective is WorkerObjective
            ? throw new StudyException(
                "objective", "Workers evaluate this study. Pass a function to RunAsync, or ask and tell with Start.")
            : Prepare(study, options).RunAsync(cancellation);
    }

    private static LocalRun Prepare(Study study, RunOptions? options)
    {
        int threads = options?.Threads
            ?? (study.Objective is FunctionObjective or WorkerObjective ? 1 : Environment.ProcessorCount);
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1, "options.Threads");
        return new LocalRun(StudyPlan.Create(study)) { Threads = threads, Progress = options?.Progress };
    }
}
