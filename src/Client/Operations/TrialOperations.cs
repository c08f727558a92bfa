using System.Runtime.CompilerServices;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Rounds;
using ChaosOpt.Trials;

namespace ChaosOpt.Client.Operations;

/// <summary>Reads a study's trials: from its table where workers evaluate, and otherwise by a replay here.</summary>
internal sealed class TrialOperations(StudyOperations studies, Caller caller)
{
    /// <summary>Up to so many of the stored trials after the first so many; null for a computed study.</summary>
    public async Task<TrialPage?> ReadStoredAsync(string id, long after, int most, CancellationToken cancellation)
    {
        if ((await FindAsync(id, cancellation).ConfigureAwait(false)).Queue is not { } incarnation)
        {
            return null;
        }

        RowPage page = await ReadPageAsync(id, incarnation, after, most, cancellation).ConfigureAwait(false);
        return new([.. page.Rows.Select((row, place) => row.ToRecord(after + place + 1))], page.Total, page.Settled);
    }

    /// <summary>Every trial that the study has made so far.</summary>
    public async IAsyncEnumerable<TrialRecord> ReadAsync(
        string id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        StudyReply study = await FindAsync(id, cancellation).ConfigureAwait(false);
        if (study.Queue is not { } incarnation)
        {
            var plan = StudyPlan.Create(await studies.GetStudyAsync(id, cancellation).ConfigureAwait(false));
            foreach (TrialRecord trial in TrialReplay.Read(plan, study.Result!.Evaluations))
            {
                cancellation.ThrowIfCancellationRequested();
                yield return trial;
            }

            yield break;
        }

        long number = 0;
        await foreach (TableRow row in RowPage
            .ReadAllAsync(after => ReadPageAsync(id, incarnation, after, TrialPage.Largest, cancellation))
            .ConfigureAwait(false))
        {
            yield return row.ToRecord(++number);
        }
    }

    private async Task<StudyReply> FindAsync(string id, CancellationToken cancellation) =>
        await studies.CallAsync(id, study => study.WaitAsync(TimeSpan.Zero), cancellation).ConfigureAwait(false)
            is { Result: not null } reply ? reply : throw new StudyNotFoundException(id);

    private Task<RowPage> ReadPageAsync(
        string id, string incarnation, long after, int most, CancellationToken cancellation) =>
        caller.CallAsync(grains => grains.Trials(id).ReadAsync(incarnation, after, most), cancellation);
}
