using System.Text.Json.Serialization;
using ChaosOpt.Beliefs;
using ChaosOpt.Fits;
using ChaosOpt.Space;

namespace ChaosOpt.Rounds;

/// <summary>
/// A study's state between two rounds, apart from its islands' own. Its size does not grow with the run.
/// </summary>
internal sealed record CoordinatorState
{
    /// <summary>How many rounds have been merged.</summary>
    public long Round { get; set; }

    public long Evaluations { get; set; }

    public long Failures { get; set; }

    public string? FirstFailure { get; set; }

    /// <summary>The slots of the first computed evaluation that failed. Its cause is sought at the end.</summary>
    public double[]? FirstFailedPoint { get; set; }

    public Candidate? Best { get; set; }

    /// <summary>The best minima of a fit, which tie; null before the first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Minimum[]? Minima { get; set; }

    /// <summary>The evaluations up to the best point, or up to the start of a study that continues another.</summary>
    public long LastImprovement { get; set; }

    /// <inheritdoc cref="IslandOrder.ConstraintRows"/>
    public int? ConstraintRows { get; set; }

    /// <summary>The belief space's answer to the last round, which the next orders carry.</summary>
    public Knowledge? Knowledge { get; set; }

    /// <summary>The improvements, by their fitness's value.</summary>
    public required List<HistoryPoint> History { get; init; }

    public required Candidate?[] IslandBests { get; init; }

    public required bool[] IslandsFinished { get; init; }

    [JsonPropertyName("Trail")]
    public required PlotHistory PlotHistory { get; init; }

    /// <summary>
    /// How many trials each island has out. They are paid for, and count once their results are used.
    /// </summary>
    public Dictionary<int, int> Pending { get; init; } = [];

    /// <summary>The keys of those of them that have counted already, for another island.</summary>
    public IReadOnlyList<Guid> CountedEarly { get; set; } = [];

    /// <summary>Whether the study has had all the answers that its budget allows, whoever asked for them.</summary>
    public bool IsSpent { get; set; }

    /// <summary>Why nothing can be evaluated; null where something can.</summary>
    public string? Obstacle { get; set; }

    /// <summary>How a user's algorithm has failed; null where it has not. Such a study is never stored.</summary>
    [JsonIgnore]
    public string? Fault { get; set; }

    /// <summary>In a noisy study, the results that its <see cref="Recommender"/> keeps.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public List<Candidate>? NoisyTrials { get; set; }

    /// <summary>The state before the first round, which starts from the results of earlier work.</summary>
    public static CoordinatorState New(StudyPlan plan)
    {
        List<HistoryPoint> history = [];
        IEnumerable<(long, Fitness)> earlier = (plan.Known?.All ?? []).Where(each => each.IsKnown).Take(1)
            .Select(best => (0L, best.Fitness))
            .Concat(plan.Inherited?.Points.Select(trial => (trial.Number, trial.Fitness)) ?? []);
        foreach ((long number, Fitness fitness) in earlier)
        {
            if (fitness.IsFeasible && (history is [] || fitness.Value < history[^1].Value))
            {
                Rounds.History.Add(history, new HistoryPoint(number, fitness.Value));
            }
        }

        return new CoordinatorState
        {
            Evaluations = plan.InheritedCount,
            LastImprovement = plan.InheritedCount,
            Failures = plan.Inherited?.Failures ?? 0,
            FirstFailure = plan.Inherited?.FirstFailure,
            ConstraintRows = plan.Inherited?.ConstraintRows,
            Best = plan.Known?.Best,
            History = history,
            IslandBests = new Candidate?[plan.Islands],
            IslandsFinished = new bool[plan.Islands],
            PlotHistory = PlotHistory.New(plan.Islands),
        };
    }

    /// <summary>A copy that later rounds leave as it is.</summary>
    public CoordinatorState Copy() => this with
    {
        History = [.. History],
        IslandBests = [.. IslandBests],
        IslandsFinished = [.. IslandsFinished],
        Pending = new(Pending),
        NoisyTrials = NoisyTrials?.ToList(),
        PlotHistory = PlotHistory.Copy(),
    };
}
