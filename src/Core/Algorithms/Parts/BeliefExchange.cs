using ChaosOpt.Beliefs;

namespace ChaosOpt.Algorithms.Parts;

/// <summary>An island's side of the belief space: what it has learned there, and what its population tells.</summary>
internal sealed class BeliefExchange(SearchContext context, CultureOptions options, EvolutionState population)
{
    private readonly int[] best = new int[Math.Max(1, (int)Math.Round(options.Acceptance * options.Population))];

    public Knowledge Knowledge { get; set; } = Knowledge.Initial(context.Space);

    /// <summary>s1 and s2 in this round. They are zero between rounds, so they are no part of the state.</summary>
    public (long Cauchy, long Local) Survivors { get; set; }

    /// <summary>With restarts, an island that has converged goes on until all have.</summary>
    public StepOutcome Judge(StepOutcome alone) => options.Restart ? StepOutcome.Searching : alone;

    /// <summary>
    /// Accepts the best k_a·m survivors. The random first population has not been selected yet.
    /// </summary>
    public Contribution Contribute()
    {
        var accepted = new List<Sample>(best.Length);
        if (population.Generation > 1)
        {
            population.Parents.Rank(best);
            accepted.AddRange(best.Where(parent => !population.Parents[parent].IsFailed).Select(SampleOf));
        }

        var contribution = new Contribution(accepted, Survivors.Cauchy, Survivors.Local, population.Converged);
        Survivors = default;
        return contribution;
    }

    private Sample SampleOf(int parent)
    {
        var sample = new Sample(
            new double[context.Dimension], new double[population.Steps.Rows], population.Parents[parent]);
        population.Parents.Points.ReadColumn(parent, sample.Position);
        population.Steps.ReadColumn(parent, sample.Steps);
        return sample;
    }
}

/// <summary>The parameters of the exchange with the belief space.</summary>
internal abstract record CultureOptions : EvolutionOptions
{
    [Option("k_a: the share of each island's survivors that the belief space accepts.", Above = 0, Max = 1)]
    public double Acceptance { get; init; } = 0.2;

    [Option(
        "Generations between two exchanges with the belief space; the paper has 1. By default 5 or more, "
        + "growing with the budget; without restarts, 1.",
        Min = 1,
        Max = 1_000_000)]
    public int? Interval { get; init; }

    /// <summary>The longest default interval.</summary>
    protected abstract int LongestInterval { get; }

    /// <summary>An exchange costs as much as a few generations, and knowledge goes stale in a few dozen.</summary>
    public override BeliefRules Beliefs(long evaluations)
    {
        const int Exchanges = 200, ShortestInterval = 5;
        long interval = Interval
            ?? (Restart ? Math.Clamp(evaluations / Population / Exchanges, ShortestInterval, LongestInterval) : 1);
        return new BeliefRules(interval * Population, Library: 0, ShareFloor: OperatorShares.Even);
    }
}
