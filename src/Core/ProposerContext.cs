using ChaosOpt.Algorithms;
using ChaosOpt.Numerics;

namespace ChaosOpt;

/// <summary>
/// What an <see cref="IProposer"/> knows of its study. It searches a box of real coordinates, one for each variable
/// that is not fixed. A log variable's coordinate is its logarithm, and an integer, a step or a choice is the nearest
/// whole number's.
/// </summary>
public sealed class ProposerContext
{
    internal ProposerContext(SearchContext search)
    {
        (Search, Budget, Random) = (search, search.Remaining, new StreamRandom(search.Random));
        (Lower, Upper) = (search.Space.Lower.AsReadOnly(), search.Space.Upper.AsReadOnly());
        Known = [.. search.Known.Union(search.Start is { } start ? [start] : []).Select(each => new Observation(each))];
    }

    /// <summary>How many coordinates a position has: 1 or more.</summary>
    public int Dimension => Search.Dimension;

    /// <summary>Each coordinate's lower bound.</summary>
    public IReadOnlyList<double> Lower { get; }

    /// <summary>Each coordinate's upper bound.</summary>
    public IReadOnlyList<double> Upper { get; }

    /// <summary>The evaluations that it may plan for. Where only time limits the study, there may be more.</summary>
    public long Budget { get; }

    /// <summary>The most trials that are out at once.</summary>
    public int Concurrency => Search.Evaluator.Concurrency;

    /// <summary>Whether the study says that two evaluations at one point may differ.</summary>
    public bool IsNoisy => Search.IsNoisy;

    /// <summary>How many constraints there are. Those of a worker's answers count once one has been valid.</summary>
    public int ConstraintCount => Search.Evaluator.ConstraintRows;

    /// <summary>The study's known results, and its start if that is better. They are not told.</summary>
    public IReadOnlyList<Observation> Known { get; }

    /// <summary>A generator that follows from the study's seed. Use no other, or runs cannot be repeated.</summary>
    public Random Random { get; }

    internal SearchContext Search { get; }

    /// <summary>Whether that coordinate, from 0, stands for integers, steps or choices.</summary>
    public bool IsDiscrete(int coordinate) => Search.Space.Axes[coordinate].IsDiscrete;

    /// <summary>Whether that coordinate, from 0, stands for choices that have no order.</summary>
    public bool IsCategorical(int coordinate) => Search.Space.Axes[coordinate].IsUnordered;

    /// <summary>Whether that one of the <see cref="Observation.Constraints"/>, from 0, is an equality.</summary>
    public bool IsEquality(int constraint) => Search.Evaluator.Problem.IsEquality(constraint);

    /// <summary>How far from 0 the value of that constraint may be if it is an equality; otherwise 0.</summary>
    public double Tolerance(int constraint) =>
        IsEquality(constraint) ? Search.Evaluator.Problem.Tolerance(constraint) : 0;

    /// <summary>A position that is uniform in the box, drawn from <see cref="Random"/>.</summary>
    public double[] RandomPosition() => Search.RandomPoint();

    /// <summary>A standard normal number, drawn from <see cref="Random"/>.</summary>
    public double NextNormal() => Search.Random.NextNormal();

    /// <summary>The few methods that do not call <see cref="Sample"/> use the base class's own seeded state.</summary>
    private sealed class StreamRandom(RandomStream stream) : Random(SeedOf(stream))
    {
        public override int Next() => stream.NextIndex(int.MaxValue);

        protected override double Sample() => stream.NextDouble();

        /// <summary>Drawn from a copy, so that the stream stands where a built-in algorithm finds it.</summary>
        private static int SeedOf(RandomStream stream) => stream.Copy().NextIndex(int.MaxValue);
    }
}
