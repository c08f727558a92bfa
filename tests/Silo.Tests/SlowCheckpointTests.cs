using ChaosOpt.Grains;
using ChaosOpt.Grains.Storage;
using ChaosOpt.Grains.Studies;
using ChaosOpt.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Storage;
using static ChaosOpt.Silo.Tests.Studies;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Silo.Tests;

public sealed class SlowCheckpointTests
{
    private static readonly TimeSpan CallLimit = TimeSpan.FromSeconds(1.5);

    [Fact]
    public async Task A_checkpoint_that_takes_longer_than_a_call_may_is_committed()
    {
        var committed = new TaskCompletionSource();
        await using var served = new ServedStore();
        await served.StartAsync(new StudyHostOptions { Threads = 1, CheckpointInterval = TimeSpan.Zero }, silo => silo
            .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = CallLimit)
            .Services.AddSingleton<IGrainStorage>(
                services => new SlowIslands(services.GetRequiredService<SingleWriter>(), committed)));

        string id = (await served.Client.SubmitAsync(Smooth("de", 100_000), null, Token)).Id;
        await using TrialSession session = await served.Client.JoinAsync(id, Token);
        for (int answer = 0; answer < 600 && !committed.Task.IsCompleted; answer++)
        {
            await session.TellAsync((await session.AskAsync(Token))!, answer, Token);
            await Task.Delay(100, Token);
        }

        Assert.True(committed.Task.IsCompleted, "No checkpoint was committed.");
    }

    private sealed class SlowIslands(IGrainStorage real, TaskCompletionSource committed) : IGrainStorage
    {
        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            real.ReadStateAsync(stateName, grainId, grainState);

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            real.ClearStateAsync(stateName, grainId, grainState);

        public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
        {
            await Task.Delay(stateName == "island" ? 3 * CallLimit : TimeSpan.Zero);
            await real.WriteStateAsync(stateName, grainId, grainState);
            if (grainState.State is Slot<StudyRecord> { Value.Checkpoint: not null })
            {
                committed.TrySetResult();
            }
        }
    }
}
