using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace ChaosOpt.Space;

/// <summary>How good a point is. Feasibility comes first: the lower violation wins, and then the lower value.</summary>
/// <param name="Value">The objective's value, negated where the study maximizes.</param>
/// <param name="Violation">By how much the point misses its constraints in all; 0 where it is feasible.</param>
internal readonly record struct Fitness(double Value, double Violation = 0) : IComparable<Fitness>
{
    /// <summary>A failed evaluation, which every valid one beats.</summary>
    public static Fitness Failed => new(double.PositiveInfinity, double.PositiveInfinity);

    [JsonIgnore]
    public bool IsFeasible => Violation == 0;

    [JsonIgnore]
    public bool IsFailed => double.IsPositiveInfinity(Violation);

    /// <summary><see cref="Beats(Fitness)"/> for a point in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> Beats(
        Vector<double> value, Vector<double> violation, Vector<double> otherValue, Vector<double> otherViolation) =>
        Vector.LessThan(violation, otherViolation)
        | (Vector.Equals(violation, otherViolation) & Vector.LessThan(value, otherValue));

    /// <summary>Whether this is strictly better.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Beats(Fitness other) =>
        Violation < other.Violation || (Violation == other.Violation && Value < other.Value);

    public int CompareTo(Fitness other) => Beats(other) ? -1 : other.Beats(this) ? 1 : 0;
}
