using ChaosOpt.Space;

namespace ChaosOpt.Algorithms;

/// <summary>
/// One run of an algorithm on one island. Between steps, all that it will need again is in <see cref="State"/> and
/// in its <see cref="SearchContext"/>, so a search that is made anew from those goes on bit for bit.
/// </summary>
internal interface ISearch
{
    /// <summary>Plain data that JSON can hold.</summary>
    object State { get; }

    /// <summary>
    /// Who is told the results that the island collects between steps; null where nobody needs them. Those may renew
    /// the study's patience, and the search then goes on.
    /// </summary>
    IProposer? Proposer => null;

    /// <summary>
    /// Takes a short step, such as a generation: rounds and checkpoints fall between steps. It resumes where it was
    /// awaited, which keeps it on the compute threads: never use ConfigureAwait here.
    /// </summary>
    ValueTask<StepOutcome> StepAsync();

    /// <summary>Takes in a point that beats all that this island has seen. It comes after the first step.</summary>
    void Receive(Candidate migrant);
}

/// <summary>What a search says of itself after a step.</summary>
internal enum StepOutcome
{
    Searching,

    /// <summary>It has ended by its own rule. The island starts a new search, unless restarts are off.</summary>
    Converged,

    /// <summary>It is sure of its best point, and the island ends. Only where the budget is a cap.</summary>
    Final,
}
