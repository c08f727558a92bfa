using System.Text.Json.Serialization;

namespace ChaosOpt.Space;

/// <summary>An evaluated point, as islands and the coordinator exchange it. Nobody changes its arrays.</summary>
/// <param name="Position">Its coordinates in the <see cref="SearchSpace"/>.</param>
/// <param name="Fitness">How good it is.</param>
/// <param name="Constraints">The value of each constraint row there.</param>
internal sealed record Candidate(double[] Position, Fitness Fitness, double[] Constraints)
{
    /// <summary>Whether it is a result of earlier work, which lacks the constraint rows of workers' answers.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsKnown { get; init; }

    /// <summary>The member of a portfolio that found it.</summary>
    public string? Finder { get; init; }

    /// <summary>The named outputs of a worker's answer, where it had any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, double>? Outputs { get; init => field = value is { Count: > 0 } ? value : null; }

    /// <summary>Its exact point, where that is kept: a position made from it may decode to a neighbour.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? Slots { get; init; }

    /// <summary>Whether this is strictly better than the other, or there is no other.</summary>
    public bool Beats(Candidate? other) => Fitness.Beats(other?.Fitness ?? Fitness.Failed);
}
