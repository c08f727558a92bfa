using ChaosOpt.Client.Workers;
using ChaosOpt.Text;
using ChaosOpt.Trials;

namespace ChaosOpt.Silo.Tests;

public sealed class OutboxTests : IDisposable
{
    private static readonly Answer Rich =
        Answer.FromOutputs(new Dictionary<string, double> { ["é\n"] = 0.1 + 0.2 }, -1, double.PositiveInfinity);

    private readonly Scratch scratch = new();
    private readonly List<string> notes = [];

    private string Folder => scratch["study"];

    [Fact]
    public async Task What_was_not_delivered_goes_whole_to_the_next_worker_and_outlasts_one_that_fails_too()
    {
        using (Outbox first = Open().WithReserve())
        {
            first.Add(Id(1), 1);
            first.Add(Id(2), Rich);
            first.Remove(Id(1));
        }

        File.AppendAllText(Assert.Single(Directory.GetFiles(Folder)), "{\"Trial\":\"7\"}\nnull\n{\"Trial\":\"cut sh");
        using Outbox next = Open();
        await Assert.ThrowsAsync<TimeoutException>(() => next.DeliverKeptAsync(_ => throw new TimeoutException()));

        KeptAnswer kept = Assert.Single(await DeliveredAsync(next));
        Assert.Equal(StateJson.Write(new KeptAnswer(Id(2), Rich)), StateJson.Write(kept));
        Assert.Empty(Directory.GetFiles(Folder));
        Assert.StartsWith("1 answer could not be delivered", notes[0]);
    }

    [Fact]
    public async Task A_waiting_answer_is_written_down_while_its_worker_lives_and_no_other_takes_it()
    {
        using (Outbox live = Open())
        {
            live.Add(Id(1), 1);
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
            while (!Directory.Exists(Folder) || new DirectoryInfo(Folder).GetFiles() is not [{ Length: > 0 }])
            {
                await Task.Delay(50, patience.Token);
            }

            using Outbox other = Open();
            Assert.Empty(await DeliveredAsync(other));
            live.Remove(Id(1));
        }

        Assert.Empty(Directory.GetFiles(Folder));
        Assert.Empty(notes);
    }

    public void Dispose() => scratch.Dispose();

    private static string Id(long round) => TrialId.Of("submission", round, Guid.Empty).ToString();

    private static async Task<List<KeptAnswer>> DeliveredAsync(Outbox outbox)
    {
        List<KeptAnswer> delivered = [];
        await outbox.DeliverKeptAsync(kept =>
        {
            delivered.Add(kept);
            return Task.FromResult(true);
        });
        return delivered;
    }

    private Outbox Open() => new(Folder, notes.Add);
}
