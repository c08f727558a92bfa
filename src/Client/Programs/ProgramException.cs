namespace ChaosOpt.Client.Programs;

/// <summary>
/// A program cannot work on this machine, whatever the point. That is the worker's fault and no failed evaluation, so
/// the trial stays open for a mended program.
/// </summary>
internal sealed class ProgramException(string message, Exception? cause = null) : Exception(message, cause);
