using ChaosOpt.Space;

namespace ChaosOpt;

/// <summary>An evaluated position, as an <see cref="IProposer"/> sees it.</summary>
public sealed class Observation
{
    internal Observation(Candidate candidate) => Candidate = candidate;

    /// <summary>Its coordinates, which are inside the bounds.</summary>
    public IReadOnlyList<double> Position => Candidate.Position;

    /// <summary>The value to minimize: the objective's, negated where the study maximizes. +∞ for a failure.</summary>
    public double Value => Candidate.Fitness.Value;

    /// <summary>By how much it misses its constraints in all: 0 where it is feasible, and +∞ for a failure.</summary>
    public double Violation => Candidate.Fitness.Violation;

    /// <summary>
    /// The values of the study's constraints, and then those of a worker's answer. An inequality is met at 0 or less.
    /// A failure has none, and a known result may have only the study's.
    /// </summary>
    public IReadOnlyList<double> Constraints => IsFailed ? [] : Candidate.Constraints;

    /// <summary>Whether the evaluation failed.</summary>
    public bool IsFailed => Candidate.Fitness.IsFailed;

    internal Candidate Candidate { get; }

    /// <summary>Whether this is strictly better: the lower violation wins, and then the lower value.</summary>
    /// <param name="other">Another result. Null counts as a failure, which every valid result beats.</param>
    public bool Beats(Observation? other) => Candidate.Beats(other?.Candidate);
}
