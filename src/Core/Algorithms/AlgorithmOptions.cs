using ChaosOpt.Beliefs;

namespace ChaosOpt.Algorithms;

/// <summary>
/// An algorithm's parameters with their defaults. Each is a property with an <see cref="OptionAttribute"/>.
/// </summary>
internal abstract record AlgorithmOptions
{
    [Option("Restart after converging, until a stop rule is met. With false, end by the algorithm's own rule.")]
    public bool Restart { get; init; } = true;

    /// <summary>What whoever starts a study with these options should know, in one line; usually null.</summary>
    public virtual string? Note => null;

    /// <summary>Roughly how many numbers one search holds. A study that would not fit in memory is refused.</summary>
    public abstract double Numbers(int dimension);

    /// <summary>
    /// Roughly the algorithm's own operations for each evaluation, as if vectorized. It sizes rounds.
    /// </summary>
    public virtual double Work(int dimension) => 20.0 * dimension;

    /// <summary>
    /// How many trials an island has out at once, where workers evaluate and the study states no concurrency: the
    /// window of a proposer, or the usual size of a batch.
    /// </summary>
    /// <param name="dimension">The coordinates.</param>
    /// <param name="budget">The island's evaluations.</param>
    public virtual int Concurrency(int dimension, long budget) => 1;

    /// <summary>
    /// The rules of the islands' shared belief space, given an island's evaluations; null where there is none.
    /// </summary>
    public virtual BeliefRules? Beliefs(long evaluations) => null;

    /// <summary>The options with which the algorithm proposes what it did in version 0.1.0.</summary>
    public virtual AlgorithmOptions AsFirstRelease() => this;

    /// <summary>Refuses options that do not go together, with a <see cref="StudyException"/>.</summary>
    public virtual void Check()
    {
    }

    /// <summary>
    /// The window of a search by models. A trial that is out is one that the model has not learned from, which costs
    /// little while it is a small share of the budget.
    /// </summary>
    protected static int ModelWindow(long budget) => (int)Math.Clamp(budget / 80, 1, 32);
}

/// <summary>
/// Makes a property an option, under its name in snake case. It is an int, a double, a bool or an enum, whose values
/// users write in kebab case. Null stands for a default that depends on the study. A <see cref="Chaos.ChaoticMap"/>
/// makes two options: the map and its parameter.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OptionAttribute(string summary) : Attribute
{
    public string Summary => summary;

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>A lower end that is itself refused.</summary>
    public double Above { get; init; } = double.NegativeInfinity;

    /// <summary>An upper end that is itself refused.</summary>
    public double Below { get; init; } = double.PositiveInfinity;
}
