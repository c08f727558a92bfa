using System.Text.Json.Serialization;

namespace ChaosOpt.Evaluation;

/// <summary>An island's pending trials. They are saved with it, and stay on offer from one round to the next.</summary>
internal sealed class TrialWindow
{
    public List<PendingTrial> Pending { get; init; } = [];

    /// <summary>How many proposals the island has made.</summary>
    public long Proposals { get; set; }

    /// <summary>The serial number of the trial whose result was used last.</summary>
    [JsonIgnore]
    public long LastUsed { get; set; }
}

/// <summary>A point that has been proposed and paid for, and whose result has not been used yet.</summary>
/// <param name="Position">Its coordinates.</param>
/// <param name="Proposer">The <see cref="Evaluator.Asker"/> just after it was proposed.</param>
/// <param name="Round">The round in which it was.</param>
/// <param name="Serial">How many proposals the island had made by then, this one included.</param>
internal sealed record PendingTrial(double[] Position, string? Proposer, long Round, long Serial)
{
    /// <summary>Whether the island had asked for the same point before, so that it costs nothing.</summary>
    public bool IsRepeat { get; init; }
}
