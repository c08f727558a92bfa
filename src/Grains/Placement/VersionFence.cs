using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;

namespace ChaosOpt.Grains.Placement;

/// <summary>
/// Keeps a round within one version. A coordinator's calls carry its version, and a part that finds itself on a silo
/// of another gives up that silo instead of computing. <see cref="IslandPlacement"/> then finds it the right one.
/// </summary>
internal sealed class VersionFence : IOutgoingGrainCallFilter, IIncomingGrainCallFilter
{
    private const string Key = "chaosopt.version";

    /// <summary>Whether the call that is being placed comes from a coordinator of another version.</summary>
    public static bool IsForeign(Dictionary<string, object>? call, out string version) =>
        (version = call?.GetValueOrDefault(Key) as string ?? ProductVersion.Current) != ProductVersion.Current;

    /// <summary>
    /// For a part's activation. Callers remember where a grain was, and activate it there again. Only a call that is
    /// still waiting when the grain leaves is placed anew.
    /// </summary>
    public static Task LeaveIfForeignAsync(IGrainBase part)
    {
        if (RequestContext.Get(Key) is string version && version != ProductVersion.Current)
        {
            part.DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }

    public Task Invoke(IOutgoingGrainCallContext context) => Computes(context) ? CallAsync(context) : context.Invoke();

    public Task Invoke(IIncomingGrainCallContext context)
    {
        if (Computes(context))
        {
            string caller = RequestContext.Get(Key) as string ?? ProductVersion.Unmarked;
            if (caller != ProductVersion.Current)
            {
                ((IGrainBase)context.Grain).DeactivateOnIdle();
                throw Mixed(caller, ProductVersion.Current);
            }

            RequestContext.Remove(Key);
        }

        return context.Invoke();
    }

    private static bool Computes(IGrainCallContext call) => call.InterfaceMethod.DeclaringType == typeof(IBeliefGrain)
        || (call.InterfaceMethod.DeclaringType == typeof(IIslandGrain)
            && call.MethodName == nameof(IIslandGrain.RunAsync));

    private static OrleansException Mixed(string coordinator, string part) =>
        new($"The study's coordinator runs version {coordinator}, and one of its parts is on a silo of {part}.");

    private static async Task CallAsync(IOutgoingGrainCallContext call)
    {
        RequestContext.Set(Key, ProductVersion.Current);
        await call.Invoke();

        // The first release has no fence, so it is its answers that are refused.
        if (call.Result is RoundReply { IsFenced: false } or BeliefReply { IsFenced: false }
            && ProductVersion.Current != ProductVersion.Unmarked)
        {
            throw Mixed(ProductVersion.Current, ProductVersion.Unmarked);
        }
    }
}
