using System.Collections.ObjectModel;

namespace ChaosOpt;

/// <summary>How a study searches.</summary>
public sealed record SearchSettings
{
    /// <summary>The name of the algorithm, as <c>chaosopt algorithms</c> lists it, or a name for your own.</summary>
    public string Algorithm { get; init; } = "auto";

    /// <summary>Makes your own algorithm, once for each run. It runs in this process only, on one island.</summary>
    public Func<ProposerContext, IProposer>? Proposer { get; init; }

    /// <summary>How many searches run in parallel. The default depends on the study, never on the machine.</summary>
    public int? Islands { get; init; }

    /// <summary>Which islands send each other their best points. The default depends on the algorithm.</summary>
    public Topology? Topology { get; init; }

    /// <summary>The algorithm's own options by name. Each value is a number, a string or a Boolean.</summary>
    public IReadOnlyDictionary<string, object> Options { get; init; } = ReadOnlyDictionary<string, object>.Empty;

    /// <summary>Earlier results for a warm start. The search starts from the best of them.</summary>
    public KnownResults? Known { get; init; }

    /// <summary>The most trials that are out at once. The default depends on the study, never on the workers.</summary>
    public int? Concurrency { get; init; }

    /// <summary>The order in which workers' answers are used.</summary>
    public AnswerOrder Order { get; init; }
}

/// <summary>The order in which a search uses workers' answers.</summary>
public enum AnswerOrder
{
    /// <summary>The order in which their points were proposed. The result does not depend on timing.</summary>
    Proposal,

    /// <summary>The order in which they come. No worker waits for a slow call, but runs with one seed differ.</summary>
    Arrival,
}

/// <summary>The routes along which islands send their best points.</summary>
public enum Topology
{
    /// <summary>Each island sends to the next one, and the last to the first.</summary>
    Ring,

    /// <summary>Each island sends to every other one.</summary>
    Full,

    /// <summary>The first island exchanges with every other one.</summary>
    Star,

    /// <summary>The islands exchange nothing.</summary>
    None,
}
