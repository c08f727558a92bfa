using System.Text.Json.Serialization;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>What one member has cost and found so far, and its run if one is under way.</summary>
internal sealed class MemberRecord
{
    public required Member Member { get; init; }

    [JsonPropertyName("Run")]
    public Solver? Solver { get; set; }

    /// <summary>The focus of that run; null for the space's own.</summary>
    public Box? Focus { get; set; }

    /// <summary>How many runs it has ended.</summary>
    public int Runs { get; set; }

    public long Spent { get; set; }

    /// <summary>The best of its own runs, and what it had spent when it first got there.</summary>
    public Fitness Best { get; set; } = Fitness.Failed;

    public long SpentOnBest { get; set; }

    /// <summary>The island's best when the run began.</summary>
    public Fitness ToBeat { get; set; } = Fitness.Failed;

    /// <summary>How many of its runs beat that.</summary>
    public int Wins { get; set; }

    public long SpentOnLastWin { get; set; }

    /// <summary>Runs since the last win.</summary>
    public int Misses { get; set; }

    /// <summary>Whether one is better by more than the precision to which runs converge.</summary>
    public static bool ClearlyBeats(Fitness one, Fitness other) =>
        one.Beats(other) && (other.IsFeasible
            ? other.Value - one.Value > 1e-10 * Math.Abs(one.Value)
            : other.IsFailed || other.Violation - one.Violation > 1e-6 * one.Violation);

    /// <summary>Records the end of a run, and says whether it was a win.</summary>
    public bool Close(Fitness found)
    {
        bool won = ClearlyBeats(found, ToBeat);
        (Wins, SpentOnLastWin, Misses) = won ? (Wins + 1, Spent, 0) : (Wins, SpentOnLastWin, Misses + 1);
        if (ClearlyBeats(found, Best))
        {
            (Best, SpentOnBest) = (found, Spent);
        }

        Runs++;
        Solver = null;
        return won;
    }

    /// <summary>Whether it has found a better point than the other, or one as good for less.</summary>
    public bool Leads(MemberRecord other) =>
        ClearlyBeats(Best, other.Best) || (!ClearlyBeats(other.Best, Best) && SpentOnBest < other.SpentOnBest);
}
