using ChaosOpt.Text;

namespace ChaosOpt.Silo.Storage;

/// <summary>A grain's record, on its way to a store.</summary>
/// <param name="Name">Which of the grain's records it is.</param>
/// <param name="Key">The grain's key.</param>
/// <param name="Json">Its JSON; null to remove it.</param>
internal sealed record GrainRecord(string Name, string Key, ChunkedBuffer? Json);
