namespace ChaosOpt.Silo.Storage;

/// <summary>A store cannot be used: it is damaged, full, locked or of a newer version. It is left as it was.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause);
