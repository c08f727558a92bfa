namespace ChaosOpt.Client;

/// <summary>The cluster cannot be reached, does not answer, or has no room. The same call may succeed later.</summary>
/// <param name="message">What is wrong. It never holds a password.</param>
/// <param name="cause">The last fault, if there was one.</param>
public sealed class ClusterException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Whether the cluster answered, and refused a study because it is full.</summary>
    public bool IsFull { get; init; }
}
