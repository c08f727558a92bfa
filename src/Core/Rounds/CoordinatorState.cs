using System.Text.Json.Serialization;
using ChaosOpt.Beliefs;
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

    public Candidate? Best { get; set; }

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

    /// <param name="islands">How many islands there are.</param>
    /// <param name="known">The best result of earlier work, if any.</param>
    public static CoordinatorState New(int islands, Candidate? known = null) => new()
    {
        Best = known,
        History = known is { Fitness: { IsFeasible: true } fitness } ? [new HistoryPoint(0, fitness.Value)] : [],
        IslandBests = new Candidate?[islands],
        IslandsFinished = new bool[islands],
        PlotHistory = PlotHistory.New(islands),
    };

    /// <summary>A copy that later rounds leave as it is.</summary>
    public CoordinatorState Copy() => this with
    {
        History = [.. History],
        IslandBests = [.. IslandBests],
        IslandsFinished = [.. IslandsFinished],
        PlotHistory = PlotHistory.Copy(),
    };
}
