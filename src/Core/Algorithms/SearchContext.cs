using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms;

/// <summary>All that a search knows of its study and its island. The island saves and restores it.</summary>
internal sealed record SearchContext
{
    public required SearchSpace Space { get; init; }

    public required Evaluator Evaluator { get; init; }

    public required RandomStream Random { get; init; }

    public required RandomLanes RandomLanes { get; init; }

    /// <summary>This island's number, from 0.</summary>
    public required int Island { get; init; }

    public required int Islands { get; init; }

    /// <summary>This island's even share of the budget, for schedules. The evaluator enforces the real limit.</summary>
    public required long Budget { get; init; }

    /// <summary>Whether only time limits the study, which may then run far beyond <see cref="Budget"/>.</summary>
    public required bool IsOpenEnded { get; init; }

    /// <summary>
    /// Whether the study states no stop rule and its evaluations are costly, so that <see cref="Budget"/> is only a
    /// cap.
    /// </summary>
    public bool MayConverge { get; init; }

    /// <summary>How many searches this island has ended before this one.</summary>
    public required int Restarts { get; init; }

    /// <summary>
    /// The study's evaluated start, for the first search of the first island. It also arrives as a migrant, so only
    /// a search that sets out from one point needs to read it.
    /// </summary>
    public required Candidate? Start { get; init; }

    /// <summary>Every known result and inherited trial that is a point of this study, failures included.</summary>
    public IReadOnlyList<Candidate> Known { get; init; } = [];

    /// <summary>Whether workers evaluate, so that a call is worth much computation.</summary>
    public bool IsExpensive => Evaluator.Problem.Objective is WorkerObjective;

    /// <summary>
    /// Whether workers evaluate and the study states a concurrency or the order of arrival, and so wants its workers
    /// fed without a wait between generations.
    /// </summary>
    public bool IsAsynchronous { get; init; }

    /// <summary>Whether it replays a run of version 0.1.0, and so must propose the very same points.</summary>
    public bool IsFirstRelease { get; init; }

    /// <summary>Whether the study says that two calls at one point may differ.</summary>
    public bool IsNoisy => Evaluator.Problem.Objective is WorkerObjective { Noisy: true };

    public int Dimension => Space.Dimension;

    /// <summary>What is left of <see cref="Budget"/>. With an open end, at least as much as has been used.</summary>
    public long Remaining => Math.Max(IsOpenEnded ? Evaluator.Used : 0, Budget - Evaluator.Used);

    /// <summary>The same context with another focus, if one is given.</summary>
    public SearchContext Within(Box? focus) =>
        focus is null || ReferenceEquals(focus, Space.Focus) ? this : this with { Space = Space.Within(focus) };

    /// <summary>A uniform point of the focus's central part, which is that share of each range.</summary>
    public double[] RandomPoint(double share = 1) =>
    [
        .. Space.Focus.Lower.Select((low, j) => low + (Space.Width[j] * (0.5 + (share * (Random.NextDouble() - 0.5))))),
    ];

    /// <summary>Draws every column uniformly from a box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(LaneMatrix points, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        RandomLanes.Fill(points.Data);
        for (int j = 0; j < lower.Length; j++)
        {
            var low = new Vector<double>(lower[j]);
            var width = new Vector<double>(upper[j] - lower[j]);
            foreach (ref Vector<double> x in points.Vectors(j))
            {
                x = low + (x * width);
            }
        }
    }
}
