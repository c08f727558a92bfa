using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Grains.Studies;

/// <summary>A stretch in which a study should be running: first it queues, and then a driver is at work.</summary>
internal sealed class StudyRun : IDisposable
{
    private readonly RunQueue.Place place;
    private readonly StudyParts parts;

    public StudyRun(RunQueue.Place place, StudyParts parts, Func<StudyDriver> drive)
    {
        (this.place, this.parts) = (place, parts);
        Stopped = RunAsync(drive);
    }

    /// <summary>Null until it has left the queue.</summary>
    public StudyDriver? Driver { get; private set; }

    public bool IsQueued => !place.Decided.IsCompleted;

    /// <summary>Completes when the driver has stopped, or the place was given up. It never fails.</summary>
    public Task Stopped { get; }

    public PartSilos Silos(string coordinator) => new(coordinator, parts.Silos[..^1], parts.Silos[^1]);

    /// <inheritdoc cref="StudyDriver.StopAsync"/>
    public async Task<StudyResult?> StopAsync()
    {
        StudyResult? shown = Driver is null ? null : await Driver.StopAsync();
        place.Dispose();
        await Stopped;
        return shown;
    }

    public void Dispose()
    {
        place.Dispose();
        Driver?.Dispose();
    }

    private async Task RunAsync(Func<StudyDriver> drive)
    {
        using (place)
        {
            await place.Decided;
            if (!place.HasLeft)
            {
                Driver = drive();
                await Driver.Stopped;
            }
        }
    }
}
