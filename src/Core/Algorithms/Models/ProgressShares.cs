using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models;

/// <summary>
/// Divides proposals among a few methods by their recent progress. A method's share is a floor plus its credit, which
/// is a moving average of its gains, each measured against the latest large one.
/// </summary>
internal sealed class ProgressShares
{
    /// <summary>What is left of a method's credit after one more result of its own.</summary>
    private const double Memory = 0.7;

    public required double[] Credits { get; init; }

    /// <summary>How many proposals each method is owed.</summary>
    public required double[] Dues { get; init; }

    /// <summary>The proposals that are out, each with its method.</summary>
    public List<Turn> Out { get; init; } = [];

    /// <summary>The size of recent gains.</summary>
    public double Scale { get; set; }

    public static ProgressShares Among(int methods) =>
        new() { Credits = new double[methods], Dues = new double[methods] };

    /// <summary>The method whose turn it is. One with a floor of 0 is left out.</summary>
    public int Next(params double[] floors)
    {
        double[] shares = [.. floors.Select((floor, k) => floor > 0 ? floor + Credits[k] : 0)];
        for (int k = 0; k < shares.Length; k++)
        {
            Dues[k] += shares[k] / shares.Sum();
        }

        int next = Enumerable.Range(0, shares.Length).Where(k => shares[k] > 0).MaxBy(k => Dues[k]);
        Dues[next]--;
        return next;
    }

    /// <summary>Notes who has proposed a confined position, and forgets proposals that are no longer out.</summary>
    public void Note(int method, double[] position, IReadOnlyList<PendingTrial> pending)
    {
        Out.RemoveAll(turn => !pending.Any(trial => trial.Coordinates.AsSpan().SequenceEqual(turn.Position)));
        Out.Add(new Turn(method, position));
    }

    /// <summary>Credits a result's method with what it has gained over the best before it.</summary>
    public void Judge(Candidate result, Fitness best)
    {
        if (Out.Find(each => each.Position.AsSpan().SequenceEqual(result.Position)) is not { } turn)
        {
            return;
        }

        double reward = result.Fitness.Beats(best) ? 1 : 0;
        if (reward > 0 && best.IsFeasible)
        {
            double gain = Math.Min(best.Value - result.Fitness.Value, double.MaxValue);
            Scale = Math.Max(gain, Scale / 2);
            reward = Math.Sqrt(gain / Scale);
        }

        Credits[turn.Method] = (Memory * Credits[turn.Method]) + ((1 - Memory) * reward);
        Out.Remove(turn);
    }

    internal sealed record Turn(int Method, double[] Position);
}
