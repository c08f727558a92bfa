namespace ChaosOpt;

/// <summary>What to optimize, how to search and when to stop. It mirrors a study file, key for key.</summary>
public sealed record Study
{
    /// <summary>The name used in results and ids.</summary>
    public string Name { get; init; } = "study";

    /// <summary>The seed of every random choice, 0 or more. Without one, it is drawn at random and reported.</summary>
    public long? Seed { get; init; }

    /// <summary>What to minimize or maximize, and under which constraints.</summary>
    public required Objective Objective { get; init; }

    /// <summary>The variables to search over. A benchmark defines its own.</summary>
    public IReadOnlyList<Variable> Variables { get; init; } = [];

    /// <summary>The algorithm, its options and its islands.</summary>
    public SearchSettings Search { get; init; } = new();

    /// <summary>When to stop.</summary>
    public StopRules Stop { get; init; } = new();
}
