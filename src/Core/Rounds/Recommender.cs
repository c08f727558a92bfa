using ChaosOpt.Algorithms.Models.Bayes;
using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Rounds;

/// <summary>
/// Chooses the point that a noisy study reports. It sees the calls of all islands, so it works with any algorithm.
/// </summary>
internal sealed class Recommender
{
    private const int Capacity = 300;

    /// <summary>A model of more variables than this would take long, and the trials would hardly inform it.</summary>
    private const int MostVariables = 200;

    private readonly StudyPlan plan;
    private readonly CoordinatorState state;
    private readonly UnitCube cube;
    private readonly TrialArchive archive;

    public Recommender(StudyPlan plan, CoordinatorState state)
    {
        (this.plan, this.state, cube) = (plan, state, new UnitCube(plan.Problem.Space));
        bool isNew = state.NoisyTrials is null;
        archive = new TrialArchive(cube, state.NoisyTrials ??= [], Capacity, isNoisy: true);
        Add(isNew ? plan.Known?.All ?? [] : []);
    }

    public void Add(IEnumerable<WorkerCall> calls) => Add(calls.Select(call =>
        new Candidate(plan.Problem.Space.Encode(call.Slots), call.Fitness, [.. call.Answer.Constraints])
        {
            Slots = call.Slots,
            Finder = call.Proposer,
            Outputs = call.Answer.Outputs,
        }));

    /// <summary>The recommended result and its estimate; null where the results allow none.</summary>
    public (Candidate?, ValueEstimate?)? Choose() =>
        Recommendation.From(cube, archive.Valid()) is { } chosen
        && chosen.Trial.Fitness.Violation <= state.Best?.Fitness.Violation
            ? (chosen.Trial, new ValueEstimate(plan.Problem.Sign * chosen.Value, chosen.StandardError))
            : null;

    private void Add(IEnumerable<Candidate> results) =>
        archive.Add(results.Where(result => !result.Fitness.IsFailed && cube.Dimension <= MostVariables));
}
