using System.Collections.ObjectModel;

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

    /// <summary>The outputs that formulas may use: those that are listed, and those that need not be.</summary>
    internal virtual IReadOnlyList<string> AllOutputs => Outputs;
}

/// <summary>An objective that is whatever workers report: a C# delegate, a program or an HTTP client.</summary>
public sealed record ExternalObjective : WorkerObjective;

/// <summary>An objective that is a program's answer. The program runs with no shell, and never on a silo.</summary>
/// <param name="Command">
/// The program and its arguments. In an argument, <c>{r}</c> and <c>{x[1]}</c> stand for those variables' values,
/// and <c>{r:12.5e}</c> for a value in that format.
/// </param>
public sealed record CommandObjective(IReadOnlyList<string> Command) : WorkerObjective
{
    /// <summary>The name under <see cref="Read"/> that gives the answer's own value.</summary>
    internal const string ValueOutput = "value";

    /// <summary>How long one call may take before it counts as failed. Without one, there is no limit.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Whether the program keeps running between calls, and answers each line of input with a line.</summary>
    public bool Persistent { get; init; }

    /// <summary>How often a failed call is tried again. All its tries are one evaluation.</summary>
    public int Retries { get; init; }

    /// <summary>Input files that are copied to each call's folder, with the variables' values filled in.</summary>
    /// <remarks>
    /// Unless this and <see cref="Files"/> are both null, each call runs in a new folder. Neither they nor
    /// <see cref="Read"/> are sent to a cluster: a worker takes them from its own study file.
    /// </remarks>
    public IReadOnlyList<string>? Templates { get; init; }

    /// <summary>Files and folders that are copied to each call's folder as they are.</summary>
    public IReadOnlyList<string>? Files { get; init; }

    /// <summary>Which calls' folders stay.</summary>
    public KeptFolders Keep { get; init; }

    /// <summary>
    /// Outputs that are read from the program's files, by name. They need not be listed in
    /// <see cref="WorkerObjective.Outputs"/>. One named <c>value</c> is the answer's value.
    /// </summary>
    public IReadOnlyDictionary<string, FileOutput> Read { get; init; } = ReadOnlyDictionary<string, FileOutput>.Empty;

    /// <summary>Whether this is a stored copy of an objective that <see cref="NamesFiles"/>.</summary>
    internal bool HasFilesLeftOut { get; init; }

    internal bool HasCallFolders => Templates is not null || Files is not null;

    internal bool NamesFiles => HasCallFolders || Read.Count > 0;

    internal override IReadOnlyList<string> AllOutputs =>
        [.. Outputs, .. Read.Keys.Except([.. Outputs, ValueOutput]).Order(StringComparer.Ordinal)];
}

/// <summary>A number in a file that a program writes.</summary>
/// <param name="File">The file's path in the folder where the program runs.</param>
/// <param name="After">The number is the first after the last such text. Without one, it is the file's first.</param>
public sealed record FileOutput(string File, string? After = null);

/// <summary>Which of the folders stay in which a program's calls ran.</summary>
public enum KeptFolders
{
    /// <summary>That of the best call so far, and those of the first three failures.</summary>
    Best,

    /// <summary>Every call's.</summary>
    All,

    /// <summary>None.</summary>
    None,
}
