using ChaosOpt.Grains;
using ChaosOpt.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace ChaosOpt.Silo.Tests;

public sealed class StorageLoadTests
{
    [Theory]
    [InlineData(8, 200_000, 1)]
    [InlineData(1, 32_000_000, 4.01)]
    [InlineData(1000, 24_000_000, 13)]
    public void Large_checkpoints_come_less_often(int records, long bytes, double seconds) =>
        Assert.Equal(seconds, new StudyHostOptions().IntervalAfter(records, bytes).TotalSeconds, 1e-6);

    [Fact]
    public async Task A_silo_on_SQLite_has_a_single_writer()
    {
        await using var served = new ServedStore();
        await served.StartAsync(new StudyHostOptions { Threads = 1 });

        Assert.IsType<SingleWriter>(served.Services.GetRequiredService<IGrainStorage>());
    }

    [Fact]
    public async Task Writes_never_overlap_and_a_failed_one_holds_up_no_other()
    {
        var watched = new WatchedStorage();
        using var storage = new SingleWriter(watched);

        Task[] writes =
        [
            .. Enumerable.Range(0, 20).Select(n => n % 2 == 0
                ? storage.WriteStateAsync("n", default, new GrainState<int>(n))
                : storage.ClearStateAsync("n", default, new GrainState<int>(n))),
        ];

        await Assert.ThrowsAsync<IOException>(() => Task.WhenAll(writes));
        Assert.Equal([3], Enumerable.Range(0, 20).Where(n => writes[n].IsFaulted));
        Assert.False(watched.Overlapped);
    }

    [Fact]
    public async Task Nothing_is_written_once_it_is_closed()
    {
        var watched = new WatchedStorage();
        var storage = new SingleWriter(watched);
        Task[] writes =
            [.. Enumerable.Range(4, 1000).Select(n => storage.WriteStateAsync("n", default, new GrainState<int>(n)))];
        await Task.WhenAny(writes);

        storage.Dispose();
        int written = watched.Written;

        await Assert.ThrowsAsync<ObjectDisposedException>(() => Task.WhenAll(writes));
        Assert.Equal((written, written), (watched.Written, writes.Count(write => write.IsCompletedSuccessfully)));
    }

    private sealed class WatchedStorage : IGrainStorage
    {
        private int writing;

        public bool Overlapped { get; private set; }

        public int Written { get; private set; }

        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            throw new NotSupportedException();

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            WriteStateAsync(stateName, grainId, grainState);

        public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
        {
            Overlapped |= Interlocked.Increment(ref writing) > 1;
            await Task.Delay(2);
            Written++;
            Interlocked.Decrement(ref writing);
            if (grainState.State is 3)
            {
                throw new IOException("The disk is full.");
            }
        }
    }
}
