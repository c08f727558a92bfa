using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>What a <see cref="BayesianOptimizer"/> saves. Its factorizations follow from this, bit for bit.</summary>
internal sealed class BayesianState
{
    /// <summary>Those of the <see cref="TrialArchive"/>.</summary>
    public List<Candidate> Trials { get; init; } = [];

    /// <summary>How many results it has had, known ones included.</summary>
    public long Told { get; set; }

    public Fitness Best { get; set; } = Fitness.Failed;

    /// <summary>The results since the last gain that was more than a polish.</summary>
    public int Idle { get; set; }

    /// <summary>The models of all results.</summary>
    public OutputModels Global { get; init; } = new();

    /// <summary>The models of the results near the best.</summary>
    public OutputModels Local { get; init; } = new();

    public CrashModel Crashes { get; init; } = new();

    /// <summary>Among the <see cref="Scope"/>s.</summary>
    public ProgressShares Shares { get; init; } = ProgressShares.Among(3);
}

/// <summary>Where a proposal is looked for.</summary>
internal enum Scope
{
    /// <summary>In the whole box.</summary>
    Global,

    /// <summary>In a trust region around the best result, with models of its own.</summary>
    Local,

    /// <summary>In another basin, or with another choice of a categorical variable.</summary>
    Rival,
}
