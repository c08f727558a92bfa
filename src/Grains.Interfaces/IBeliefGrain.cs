using ChaosOpt.Beliefs;

namespace ChaosOpt.Grains.Interfaces;

/// <summary>The belief space that all islands of a cultural study share.</summary>
[Alias("beliefs")]
internal interface IBeliefGrain : IStudyPart
{
    /// <summary>Takes in a round's accepted individuals, only once, and gives the knowledge after it.</summary>
    [Alias("update")]
    Task<BeliefReply> UpdateAsync(BeliefRequest request);
}

/// <summary>An update on its way to the belief space.</summary>
/// <param name="Epoch">The coordinator's epoch.</param>
/// <param name="After">The last round that the belief space took in; 0 for none.</param>
/// <param name="Update">The update.</param>
[GenerateSerializer, Immutable, Alias("belief-request")]
internal sealed record BeliefRequest(long Epoch, long After, BeliefUpdate Update);

/// <summary>The belief space's answer, in an envelope that spares it a copy within a silo.</summary>
[GenerateSerializer, Immutable, Alias("belief-reply")]
internal sealed record BeliefReply(Knowledge Knowledge, string Silo)
{
    /// <inheritdoc cref="RoundReply.IsFenced"/>
    [Id(0)]
    public bool IsFenced { get; init; } = true;
}
