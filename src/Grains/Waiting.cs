using System.Runtime.CompilerServices;

namespace ChaosOpt.Grains;

/// <summary>Waits whose outcome does not matter.</summary>
internal static class Waiting
{
    /// <summary>Waits for a task's end, throws nothing, and goes on in the caller's grain or compute pool.</summary>
    public static ConfiguredTaskAwaitable Quietly(this Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
}
