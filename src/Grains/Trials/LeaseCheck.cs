using ChaosOpt.Grains.Storage;
using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Trials;

/// <summary>
/// Keeps a queue from leasing a trial whose answer another activation has stored, as one on a silo that was declared
/// dead and still runs would. Versions fence only writes, and a lease makes none.
/// </summary>
/// <param name="records">The queue's records.</param>
/// <param name="journal">Its journal.</param>
/// <param name="registry">The answers that it knows.</param>
/// <param name="inherited">How many rows of the table are not the study's own.</param>
internal sealed class LeaseCheck(GrainRecords records, Journal journal, TrialRegistry registry, long inherited)
{
    private readonly SerialQueue checks = new();
    private long begun;
    private long passed;

    /// <summary>The first key on the journal's last page, when the table was last seen to hold nothing new.</summary>
    private Guid? confirmed;

    /// <summary>Has the registry learn all answers stored before this call. Calls that wait share a check.</summary>
    /// <exception cref="InvalidOperationException">Some are only in the table.</exception>
    public Task PassAsync()
    {
        long before = begun;
        return checks.TakeAsync(async () =>
        {
            if (passed <= before)
            {
                begun++;
                await CheckAsync();
                passed = begun;
            }

            return true;
        });
    }

    private async Task CheckAsync()
    {
        // A page that is missing or new may stand where the journal of a study that has ended was.
        Guid? first = await journal.CatchUpAsync();
        if ((first is null || first != confirmed)
            && await new TrialTable(records).CountAsync() > inherited + registry.Answers.Count)
        {
            throw new InvalidOperationException("Another queue has taken over the study.");
        }

        confirmed = first;
    }
}
