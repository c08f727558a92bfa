namespace ChaosOpt.Tests.Algorithms;

/// <summary>A user's algorithm that mutates its best point, with parts that a test may replace.</summary>
internal sealed class ScriptedProposer(ProposerContext context) : IProposer
{
    public List<long> Proposed { get; } = [];

    public List<(PendingTrial Trial, Observation Result)> Told { get; } = [];

    public Observation? Best { get; private set; }

    /// <summary>Replaces a proposal, given its number and the pending trials, unless it gives null.</summary>
    public Func<long, IReadOnlyList<PendingTrial>, double[]?> Instead { get; init; } = (_, _) => null;

    public Func<Observation, Observation?, bool> Prefers { get; init; } = (result, best) => result.Beats(best);

    public double[] Propose(long number, IReadOnlyList<PendingTrial> pending)
    {
        Proposed.Add(number);
        return Instead(number, pending)
            ?? (Best is null ? context.RandomPosition() : [.. Best.Position.Select(Mutate)]);
    }

    public void Tell(PendingTrial trial, Observation result)
    {
        Told.Add((trial, result));
        Best = Prefers(result, Best) ? result : Best;
    }

    private double Mutate(double x, int j) => x + (0.15 * (context.Upper[j] - context.Lower[j]) * context.NextNormal());
}
