using System.Threading.Channels;
using ChaosOpt.Grains.Interfaces;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Timers;

namespace ChaosOpt.Grains.Index;

/// <summary>
/// Has unfinished studies go on with no client attached: it sweeps the index when the silo starts, when the cluster's
/// membership changes and when asked, and repeats a sweep until it succeeds.
/// </summary>
internal sealed partial class StudyWaker(
    IServiceProvider silo, StudyHostOptions options, TimeProvider clock, ILogger<StudyWaker> logger)
    : ILifecycleParticipant<ISiloLifecycle>, IDisposable
{
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(500);

    /// <summary>A sweep that hangs on a dying silo must not hold up the one that its death calls for.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Channel<bool> requests =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private readonly CancellationTokenSource stop = new();

    /// <summary>Asks for a sweep soon. Requests that come together share one.</summary>
    public void Request() => requests.Writer.TryWrite(true);

    public void Participate(ISiloLifecycle lifecycle)
    {
        if (options.WakesStudies)
        {
            lifecycle.Subscribe<StudyWaker>(ServiceLifecycleStage.Active, StartAsync, _ => stop.CancelAsync());
        }
    }

    public void Dispose() => stop.Cancel();

    [LoggerMessage(LogLevel.Warning, "Not all unfinished studies could be woken, so this is repeated: {Fault}")]
    private static partial void LogFault(ILogger logger, string fault);

    private Task StartAsync(CancellationToken cancellation)
    {
        Request();
        Task.Run(FollowMembershipAsync, stop.Token).Ignore();
        Task.Run(ServeAsync, stop.Token).Ignore();
        return Task.CompletedTask;
    }

    private async Task FollowMembershipAsync()
    {
        IClusterMembershipService membership = silo.GetRequiredService<IClusterMembershipService>();
        HashSet<(SiloAddress, SiloStatus)> known = [];
        await foreach (ClusterMembershipSnapshot now in membership.MembershipUpdates.WithCancellation(stop.Token))
        {
            // A mere suspicion is an update too, and a sweep would then only run into the silo that has gone.
            HashSet<(SiloAddress, SiloStatus)> members = [.. now.Members.Select(each => (each.Key, each.Value.Status))];
            if (!members.SetEquals(known))
            {
                known = members;
                Request();
            }
        }
    }

    private async Task ServeAsync()
    {
        IGrainFactory grains = silo.GetRequiredService<IGrainFactory>();
        bool needsReminder = silo.GetService<IReminderRegistry>() is not null;
        int faults = 0;
        await foreach (bool _ in requests.Reader.ReadAllAsync(stop.Token))
        {
            try
            {
                await Task.WhenAll([.. grains.Index().Select(it => it.SweepAsync()), grains.Experiments().SweepAsync()])
                    .WaitAsync(Patience, clock, stop.Token);
                if (needsReminder)
                {
                    await grains.GetGrain<IBackstopGrain>(BackstopGrain.Key).ArmAsync();
                }

                (needsReminder, faults) = (false, 0);
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                // A fault or two are usual while a silo leaves.
                if (++faults >= 4 && int.IsPow2(faults))
                {
                    LogFault(logger, error.GetBaseException().Message);
                }

                Request();
            }

            await Task.Delay(Rest * Math.Clamp(faults / 4, 1, 4), clock, stop.Token);
        }
    }
}
