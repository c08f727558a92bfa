using ChaosOpt.Beliefs;

namespace ChaosOpt.Algorithms;

/// <summary>
/// A search that shares a belief space with its study's other islands. It does not restart by itself: it says that
/// it has converged and goes on, until all have and the belief space opens a new era.
/// </summary>
internal interface ICulturalSearch : ISearch
{
    /// <summary>Takes the knowledge by which the next steps mutate.</summary>
    void Learn(Knowledge knowledge);

    /// <summary>What it has to tell since it was last asked. It is asked at the end of each round.</summary>
    Contribution Contribute();
}
