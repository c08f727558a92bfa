namespace ChaosOpt;

/// <summary>An objective whose values come from workers, which their owner starts. A silo never computes it.</summary>
public abstract record WorkerObjective : Objective
{
    private protected WorkerObjective()
    {
    }

    /// <summary>Whether two calls at one point may differ. If false, no point is evaluated twice.</summary>
    public bool Noisy { get; init; }

    /// <summary>
    /// The names of the <see cref="Answer.Outputs"/> that the value, the constraints and the lets may use. An answer
    /// that lacks one of them is a failed evaluation.
    /// </summary>
    public IReadOnlyList<string> Outputs { get; init; } = [];

    /// <summary>A formula of outputs and variables that gives the value. By default it is the answer's own.</summary>
    public string? Value { get; init; }
}

/// <summary>An objective that is whatever workers report: a C# delegate, a program or an HTTP client.</summary>
public sealed record ExternalObjective : WorkerObjective;

/// <summary>An objective that is a program's answer. The program runs with no shell, and never on a silo.</summary>
/// <param name="Command">
/// The program and its arguments. In an argument, <c>{r}</c> and <c>{x[1]}</c> stand for those variables' values.
/// </param>
public sealed record CommandObjective(IReadOnlyList<string> Command) : WorkerObjective
{
    /// <summary>How long one call may take before it counts as failed. Without one, there is no limit.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Whether the program keeps running between calls, and answers each line of input with a line.</summary>
    public bool Persistent { get; init; }
}
