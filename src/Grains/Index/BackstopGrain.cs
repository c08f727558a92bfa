using Orleans.Placement;

namespace ChaosOpt.Grains.Index;

/// <summary>The one grain of a cluster that holds a reminder.</summary>
[Alias("backstop")]
internal interface IBackstopGrain : IGrainWithStringKey
{
    /// <summary>Registers the reminder, unless it is there.</summary>
    [Alias("arm")]
    Task ArmAsync();
}

/// <summary>Has the index swept once a minute, for the studies that no event has woken.</summary>
[Immovable, GrainType("backstop")]
internal sealed class BackstopGrain(StudyWaker waker) : Grain, IBackstopGrain, IRemindable
{
    public const string Key = "backstop/0";

    private const string Reminder = "sweep";

    private static readonly TimeSpan Period = TimeSpan.FromMinutes(1);

    public async Task ArmAsync()
    {
        if (await this.GetReminder(Reminder) is null)
        {
            await this.RegisterOrUpdateReminder(Reminder, Period, Period);
        }
    }

    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        waker.Request();
        return Task.CompletedTask;
    }
}
