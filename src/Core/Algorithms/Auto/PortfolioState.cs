using System.Text.Json.Serialization;
using ChaosOpt.Chaos;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>The members' records, and what their runs have shown of the problem.</summary>
internal sealed class PortfolioState
{
    /// <summary>One for each member that takes part.</summary>
    [JsonPropertyName("Accounts")]
    public required List<MemberRecord> Records { get; init; }

    public required Orbits Orbits { get; init; }

    /// <summary>Whose turn it is, and at which count of evaluations the turn ends.</summary>
    public Member? Turn { get; set; }

    public long TurnEnds { get; set; }

    /// <summary>Whether the variables' effects add up; null until that has been tried.</summary>
    public bool? IsSeparable { get; set; }

    /// <summary>Whether there are many small basins around the best point; null until that has been tried.</summary>
    public bool? IsRugged { get; set; }

    /// <summary>Whether the first descent made headway, so that gradients mean something here.</summary>
    public bool HasSlopes { get; set; }

    /// <summary>The best point that a descent has started from or reached.</summary>
    public Fitness Finished { get; set; } = Fitness.Failed;

    /// <summary>How many finishes have followed each other, each from the point that the one before found.</summary>
    public int FinishesInARow { get; set; }

    /// <summary>
    /// The curvature that the last winning descent learned, which saves a hop from learning it again.
    /// </summary>
    public LaneMatrix? Hessian { get; set; }

    /// <summary>Whether the output is rounded, jittery or noisy; null until the models have found out.</summary>
    public bool? IsRough { get; set; }

    /// <summary>What the models know, between two of their runs.</summary>
    public ModelState? Models { get; set; }

    public Elite Elite { get; init; } = new();

    public ZoomState Zoom { get; init; } = new();

    /// <summary>Null unless the budget is only a cap.</summary>
    public Agreement? Agreement { get; set; }

    /// <summary>The population that proposes for idle workers.</summary>
    public Batch? Filler { get; set; }

    /// <summary>Whether a large CMA-ES has ended in a worse basin than single descents have found.</summary>
    public bool HasNoTrend { get; set; }

    public MemberRecord? this[Member member] => Records.Find(record => record.Member == member);
}
