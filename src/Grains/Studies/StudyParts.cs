using ChaosOpt.Grains.Interfaces;

namespace ChaosOpt.Grains.Studies;

/// <summary>The grains that hold a study's state, apart from its coordinator.</summary>
internal sealed class StudyParts
{
    public StudyParts(IGrainFactory grains, StudyKey key, int islands)
    {
        Key = key;
        Islands = [.. Enumerable.Range(0, islands).Select(index => grains.Island(key, index))];
        Beliefs = grains.Beliefs(key);
        All = [.. Islands, Beliefs];
        Silos = new string?[All.Count];
    }

    public StudyKey Key { get; }

    public IReadOnlyList<IIslandGrain> Islands { get; }

    /// <summary>The belief space. Only a cultural study's ever holds anything.</summary>
    public IBeliefGrain Beliefs { get; }

    /// <summary>All that take part in checkpoints: first the islands, then the belief space.</summary>
    public IReadOnlyList<IStudyPart> All { get; }

    /// <summary>For each of <see cref="All"/>, the silo from which it answered last.</summary>
    public string?[] Silos { get; }

    /// <param name="beliefs">Whether the study has a belief space. An unused one is not activated for this.</param>
    public Task ForgetAsync(bool beliefs) => Task.WhenAll((beliefs ? All : Islands).Select(part => part.ForgetAsync()));
}
