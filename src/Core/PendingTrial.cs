using System.Text.Json.Serialization;

namespace ChaosOpt;

/// <summary>A position that an <see cref="IProposer"/> has proposed, and that is charged to the budget.</summary>
public sealed class PendingTrial
{
    [JsonConstructor]
    internal PendingTrial(long number, double[] coordinates, string? proposer, long round) =>
        (Number, Coordinates, Proposer, Round) = (number, coordinates, proposer, round);

    /// <summary>Identifies the trial. Each proposal has a higher number than the one before it.</summary>
    public long Number { get; }

    /// <summary>Where it is evaluated: the proposal, moved into the bounds.</summary>
    [JsonIgnore]
    public IReadOnlyList<double> Position => Coordinates;

    [JsonInclude]
    internal double[] Coordinates { get; }

    /// <summary>The member of a portfolio that it is credited to.</summary>
    [JsonInclude]
    internal string? Proposer { get; }

    /// <summary>The round in which it was proposed.</summary>
    [JsonInclude]
    internal long Round { get; }

    /// <summary>Whether the island had asked for the same point before, so that it costs nothing.</summary>
    [JsonInclude]
    internal bool IsRepeat { get; set; }
}
