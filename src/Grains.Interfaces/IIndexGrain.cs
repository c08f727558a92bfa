namespace ChaosOpt.Grains.Interfaces;

/// <summary>
/// One part of the index of studies. An entry is <i>open</i> while the study may differ from it: a study opens its
/// entry before any write that could leave work to do, and closes it once it is at rest. Open entries are woken, so
/// no crash between two writes can strand a study.
/// </summary>
[Alias("index")]
internal interface IIndexGrain : IGrainWithStringKey
{
    /// <summary>Opens a study's entry, and gives the new mark that closes it.</summary>
    /// <param name="id">The study's id.</param>
    /// <param name="entry">What to list; null to open only an entry that is there.</param>
    /// <returns>Null where there is no entry: none was given, or there is no room for another.</returns>
    [Alias("open")]
    Task<long?> OpenAsync(string id, StudyEntry? entry);

    /// <summary>Closes an entry, or removes it where that is null, unless it has been opened again since.</summary>
    [Alias("close")]
    Task CloseAsync(string id, long mark, StudyEntry? entry);

    /// <summary>The first entries after a place in the list. Open ones come whatever their status.</summary>
    [Alias("list")]
    Task<IndexLine[]> ListAsync(StudyStatus? status, ListPlace? after, int count);

    /// <summary>Wakes the study of every open entry. It fails, after trying them all, where any one does.</summary>
    [Alias("sweep")]
    Task SweepAsync();
}

/// <summary>What a list shows of a study.</summary>
[GenerateSerializer, Immutable, Alias("study-entry")]
internal sealed record StudyEntry(
    string Id,
    DateTimeOffset Submitted,
    string Name,
    string Algorithm,
    StudyStatus Status,
    bool Queued,
    long Evaluations,
    long? Budget,
    double? BestValue,
    bool Feasible)
{
    public static StudyEntry Of(StudyResult result, DateTimeOffset submitted, bool queued) => new(
        result.Id,
        submitted,
        result.Name,
        result.Algorithm,
        result.Status,
        queued,
        result.Evaluations,
        result.Budget,
        result.Best?.Value,
        result.Best?.Feasible ?? false);
}

/// <summary>An entry as the index keeps it.</summary>
/// <param name="Entry">The entry.</param>
/// <param name="Mark">When it was opened last, in ticks, and never twice the same.</param>
/// <param name="IsOpen">Whether only the study knows how it stands.</param>
[GenerateSerializer, Immutable, Alias("index-line")]
internal sealed record IndexLine(StudyEntry Entry, long Mark, bool IsOpen);

/// <summary>A study's place in the list, which has the newest first. It stays valid when studies come and go.</summary>
[GenerateSerializer, Immutable, Alias("list-place")]
internal sealed record ListPlace(long Ticks, string Id)
{
    public static IComparer<ListPlace> Order { get; } = Comparer<ListPlace>.Create((one, other) =>
        one.Ticks != other.Ticks ? other.Ticks.CompareTo(one.Ticks) : string.CompareOrdinal(one.Id, other.Id));

    public static ListPlace Of(IndexLine line) => new(line.Entry.Submitted.UtcTicks, line.Entry.Id);
}
