using ChaosOpt.Trials;

namespace ChaosOpt.Grains.Interfaces;

/// <summary>Reads the trials from which a new study continues.</summary>
internal static class Continuation
{
    /// <summary>What errors call the request to continue.</summary>
    public const string Key = "continue";

    /// <exception cref="StudyException">That study has no trials to continue from.</exception>
    public static async Task<List<TableRow>> ReadAsync(IGrainFactory grains, StudyReply parent)
    {
        StudyResult result = parent.Result!;
        string incarnation = parent.Queue ?? throw new StudyException(
            Key, $"{result.Id} is computed, and keeps no trials. Run it again with a larger budget.");
        ITrialQueueGrain queue = grains.Trials(result.Id);
        List<TableRow> rows = await RowPage
            .ReadAllAsync(after => queue.ReadAsync(incarnation, after, TrialPage.Largest)).ToListAsync();
        return rows.Count > 0 || result.Evaluations == 0 ? rows : throw new StudyException(
            Key,
            $"{result.Id} ended under version 0.1.0, which kept no trials. If it wrote a log, name that as "
            + "known = \"log.csv\" under [search].");
    }
}
