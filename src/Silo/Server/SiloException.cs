namespace ChaosOpt.Silo.Server;

/// <summary>A silo cannot start, or cannot go on. The message is for whoever runs it.</summary>
internal sealed class SiloException(string message, Exception? cause = null) : Exception(message, cause);
