namespace ChaosOpt.Grains.Interfaces;

/// <summary>A fault that has not passed.</summary>
/// <param name="Cause">What is wrong, as the latest failure said it.</param>
/// <param name="Since">When the first failure began.</param>
[GenerateSerializer, Immutable, Alias("outage")]
internal sealed record Outage(string Cause, DateTimeOffset Since)
{
    /// <summary>The time as logs have it, for a sentence that may be read in any time zone.</summary>
    public string Start => FormattableString.Invariant($"{Since.UtcDateTime:s}Z");
}
