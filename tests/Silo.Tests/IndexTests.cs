using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Grains;
using ChaosOpt.Grains.Index;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Storage;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests;

public sealed class IndexTests : IAsyncDisposable
{
    private static readonly StudyHostOptions Options = new() { Threads = 1 };

    private readonly ServedStore served = new();

    [Fact]
    public async Task Pages_hold_each_study_once_and_the_newest_first_while_others_come_and_go()
    {
        await served.StartAsync(Options with { MaxRunning = 1 });
        string[] ids = [.. Enumerable.Range(0, 12).Select(n => $"s{n}")];
        foreach (string id in ids)
        {
            await served.Client.SubmitAsync(Rosenbrock("pso", long.MaxValue), id, Token);
        }

        await Task.WhenAll(served.Client.PauseAsync("s2", Token), served.Client.PauseAsync("s9", Token));
        StudyPage first = await served.Client.ListAsync(null, null, 5, Token);
        await served.Client.DeleteAsync(first.Studies[^1].Id, Token);
        await served.Client.SubmitAsync(Rosenbrock("pso", long.MaxValue), "late", Token);
        StudyPage second = await served.Client.ListAsync(null, first.Next, 5, Token);
        StudyPage last = await served.Client.ListAsync(null, second.Next, 5, Token);
        StudyPage paused = await served.Client.ListAsync(StudyStatus.Paused, null, 2, Token);

        StudySummary[] all = [.. first.Studies, .. second.Studies, .. last.Studies];
        Assert.Equal(ids.Reverse(), all.Select(study => study.Id));
        Assert.Null(last.Next);
        Assert.Equal(["s9", "s2"], paused.Studies.Select(study => study.Id));
        Assert.Equal(["s9", "s2", "s0"], all.Where(study => !study.Queued).Select(study => study.Id));
        await Assert.ThrowsAsync<StudyException>(() => served.Client.ListAsync(null, "page 2", 5, Token));
    }

    [Fact]
    public async Task A_full_shard_refuses_new_studies_until_one_is_deleted()
    {
        await served.StartAsync(Options with { WakesStudies = false });
        Study study = Rosenbrock("pso", 100);
        IIndexGrain shard = served.Grains.IndexOf("old");
        string late =
            Enumerable.Range(0, 9999).Select(n => $"s{n}").First(id => served.Grains.IndexOf(id).Equals(shard));
        var entry = new StudyEntry("", default, "s", "pso", StudyStatus.Completed, false, 1, 1, 0, true);
        var nearlyFull = new StoredIndex(
            [.. Enumerable.Range(1, IndexGrain.Capacity - 1)
                .Select(n => new IndexLine(entry with { Id = $"{n}" }, 0, false))]);
        await served.Services.GetRequiredService<IGrainStorage>().WriteStateAsync(
            "index", shard.GetGrainId(), new GrainState<Slot<StoredIndex>>(new() { Value = nearlyFull }), Token);
        await served.Client.SubmitAsync(study, "old", Token);

        ClusterException full =
            await Assert.ThrowsAsync<ClusterException>(() => served.Client.SubmitAsync(study, late, Token));
        await served.Client.DeleteAsync("old", Token);

        Assert.True(full.IsFull);
        Assert.Equal(late, (await served.Client.SubmitAsync(study, late, Token)).Id);
    }

    [Fact]
    public async Task The_reminder_wakes_a_study_that_no_event_has()
    {
        await served.StartAsync(Options, silo => silo.UseInMemoryReminderService());
        IReminderTable table = served.Services.GetRequiredService<IReminderTable>();
        GrainId backstop = served.Grains.GetGrain<IBackstopGrain>(BackstopGrain.Key).GetGrainId();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        while ((await table.ReadRows(backstop, Token)).Reminders is not [{ Period.TotalMinutes: 1 }])
        {
            await Task.Delay(50, patience.Token);
        }

        await served.Client.SubmitAsync(Rosenbrock("pso", 100), "s", Token);
        await served.AtRestAsync();
        await served.Grains.IndexOf("s").OpenAsync("s", null);
        await served.Grains.GetGrain<IRemindable>(backstop).ReceiveReminder("sweep", default, Token);

        Assert.Equal(StudyStatus.Completed, (await served.AtRestAsync()).Single().Entry.Status);
    }

    public ValueTask DisposeAsync() => served.DisposeAsync();
}
