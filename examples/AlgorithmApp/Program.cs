// Checks an algorithm of your own, and compares it with two built-in ones:
//   dotnet run --project examples/AlgorithmApp
using ChaosOpt;

var mine = new SearchSettings { Algorithm = "one-plus-one", Proposer = context => new OnePlusOne(context) };
IReadOnlyList<string> findings = ProposerCheck.Run(mine.Proposer);
Console.WriteLine(findings.Count == 0 ? "It conforms." : string.Join('\n', findings));

var sphere = new Study
{
    Objective = new BenchmarkObjective("sphere") { Dimension = 5, Shift = 1 },
    Stop = new StopRules { Evaluations = 2000 },
};
ExperimentResult result = Optimizer.Compare(new Experiment
{
    Algorithms = [new(mine.Algorithm, mine), new("de"), new("random")],
    Problems = [new("sphere", sphere)],
});
Console.WriteLine(string.Join('\n', result.Findings));
return findings.Count;

/// <summary>The (1+1) evolution strategy: it mutates the best point, and aims at one success in five.</summary>
internal sealed class OnePlusOne(ProposerContext context) : IProposer
{
    private Observation? parent;
    private double step = 0.3;

    public double[] Propose(long number, IReadOnlyList<PendingTrial> pending) => parent is null
        ? context.RandomPosition()
        : [.. parent.Position.Select((x, j) => x + (step * Width(j) * context.NextNormal()))];

    public void Tell(PendingTrial trial, Observation result)
    {
        // Beats puts feasibility first, and a failure never wins.
        (parent, step) = result.Beats(parent) ? (result, Math.Min(1.5 * step, 0.5)) : (parent, 0.9 * step);
    }

    private double Width(int j) => context.Upper[j] - context.Lower[j];
}
