using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace ChaosOpt.Cluster.Tests.Fixtures;

/// <summary>Waits for what a cluster does in its own time.</summary>
internal static class Eventually
{
    /// <summary>Only a hang takes this long, however loaded the machine is.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>Reads until the value meets the condition, and gives that value.</summary>
    public static async Task<T> UntilAsync<T>(
        Func<Task<T>> read, Func<T, bool> holds, [CallerArgumentExpression(nameof(holds))] string condition = "")
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            T value = await read();
            if (holds(value))
            {
                return value;
            }

            Assert.True(
                Stopwatch.GetElapsedTime(start) < Patience, $"This never held: {condition}. Last seen: {value}");
            await Task.Delay(100);
        }
    }
}
