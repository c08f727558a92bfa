using ChaosOpt.Client.Operations;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;
using static ChaosOpt.Silo.Tests.Studies;
using static ChaosOpt.Silo.Tests.Trials.Tables;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Silo.Tests.Trials;

/// <summary>Two silos on one store that know nothing of each other, as when one has been declared dead.</summary>
public sealed class DeposedQueueTests
{
    private const string Id = "contested";

    private static readonly WorkerIdentity Ann = new("1", "ann");

    [Theory]
    [InlineData(3, false)]
    [InlineData(70, false)]
    [InlineData(100, true)]
    public async Task A_queue_leases_no_trial_that_its_successor_has_an_answer_to(int answers, bool ends)
    {
        using var scratch = new Scratch();
        using var store = new SqliteStore(scratch["silo.db"]);
        await using EmbeddedSilo deposed = await EmbeddedSilo.StartAsync(store, Eager);
        ITrialQueueGrain queue = deposed.Grains.Trials(Id);
        await ClientOf(deposed).SubmitAsync(Smooth("de", 100), Id, Token);
        while ((await queue.LeaseAsync(Ann, 1, TimeSpan.FromSeconds(1)).WaitAsync(Token)).Trials is [])
        {
            // The island has yet to offer its points.
        }

        await using EmbeddedSilo successor = await EmbeddedSilo.StartAsync(store, Eager);
        await successor.Grains.Trials(Id).LeaveAsync(Ann.Id);
        List<Trial> answered = await ClientOf(successor).AnswerAsync(Id, Steps, answers);
        Assert.Equal(answers, answered.Count);

        if (ends)
        {
            // Reading the table of a study that has ended removes its journal.
            await ClientOf(successor).WaitForResultAsync(Id, Token);
            await ClientOf(successor).TableAsync(Id);
            var refusal = await Assert.ThrowsAsync<OrleansException>(() => queue.LeaseAsync(Ann, 100, TimeSpan.Zero));
            Assert.Equal("Another queue has taken over the study.", refusal.Message);
        }
        else
        {
            Lease lease = await queue.LeaseAsync(Ann, 100, TimeSpan.Zero);
            Assert.Empty(lease.Trials.Select(trial => trial.Id).Intersect(answered.Select(trial => trial.Id)));
        }
    }

    private static StudyOperations ClientOf(EmbeddedSilo silo) =>
        new(silo.Grains, TimeSpan.FromMinutes(3), TimeProvider.System);
}
