using System.Collections.Concurrent;

namespace ChaosOpt.Tests.Trials;

/// <summary>Studies that workers evaluate, for the tests in process and on silos.</summary>
internal static class WorkerStudies
{
    /// <summary>Whole numbers and a choice: islands often meet on one point, and values often tie.</summary>
    public static Study Stepped(string algorithm, long budget, int islands = 3) => new()
    {
        Name = "steps",
        Seed = 7,

        // The constraint reads the answer, so workers are also asked for points that break it.
        Objective = new ExternalObjective { Constraints = ["n + m <= 9 + min(value, 0)"] },
        Variables =
            [Variable.Whole("n", 0, 7), Variable.Whole("m", 0, 7), Variable.Choice("alloy", "tin", "zinc", "é")],
        Search = new SearchSettings { Algorithm = algorithm, Islands = islands },
        Stop = new StopRules { Evaluations = budget },
    };

    public static Study Smooth(string algorithm, long budget, int islands = 1) =>
        Stepped(algorithm, budget, islands) with
        {
            Objective = new ExternalObjective(),
            Variables = [Variable.Real("n", 0, 7), Variable.Real("m", 0, 7)],
        };

    public static Study With(Study study, int concurrency, AnswerOrder order = AnswerOrder.Proposal) =>
        study with { Search = study.Search with { Concurrency = concurrency, Order = order } };

    /// <summary>It fails on a stripe, and has a constraint of its own.</summary>
    public static Answer Steps(Point point) => Math.Floor(point["n"]) == 1
        ? Answer.Failed($"No mesh at {point}.")
        : new Answer(Math.Floor(Math.Abs(point["n"] - 5) + Math.Abs(point["m"] - 2)), 2.5 - point["m"]);

    /// <summary>The result without what may differ between two runs of a study.</summary>
    public static string Essence(StudyResult result) => (result with { ElapsedSeconds = 0, LostTrials = 0 }).ToJson();

    /// <summary>Answers after a random delay, and notes each point that it is asked for.</summary>
    public static Func<Point, CancellationToken, Task<Answer>> Delayed(
        Func<Point, Answer> objective, ConcurrentQueue<string> asked) => async (point, stop) =>
        {
            asked.Enqueue(point.ToString());
            await Task.Delay(Random.Shared.Next(8) == 0 ? Random.Shared.Next(1, 4) : 0, stop);
            return objective(point);
        };
}
