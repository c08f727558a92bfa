using System.Text.Json.Serialization;
using ChaosOpt.Algorithms.Auto;
using ChaosOpt.Algorithms.Cma;
using ChaosOpt.Algorithms.Fitting;
using ChaosOpt.Algorithms.Local;
using ChaosOpt.Algorithms.Models.Region;
using ChaosOpt.Algorithms.Shade;
using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms;

/// <summary>
/// One run of a method, from its start until it has converged. It is its own saved state, so that a restart strategy
/// or the portfolio can hold it, and put it aside between any two steps.
/// </summary>
[JsonDerivedType(typeof(CmaSolver), "cma")]
[JsonDerivedType(typeof(ShadeSolver), "shade")]
[JsonDerivedType(typeof(Sqp), "sqp")]
[JsonDerivedType(typeof(SparseSqp), "sparse-sqp")]
[JsonDerivedType(typeof(LimitedBfgs), "l-bfgs")]
[JsonDerivedType(typeof(LevenbergMarquardt), "levenberg-marquardt")]
[JsonDerivedType(typeof(FitSolver), "least-squares")]
[JsonDerivedType(typeof(AxisSweep), "sweep")]
[JsonDerivedType(typeof(TabuSearch), "tabu")]
[JsonDerivedType(typeof(ModelSolver), "models")]
[JsonDerivedType(typeof(TrustRegion), "trust-region")]
internal abstract class Solver
{
    /// <summary>The best point of this run, or where it starts.</summary>
    public required double[] Best { get; init; }

    public Fitness BestFitness { get; set; } = Fitness.Failed;

    /// <summary>Takes a short step, as <see cref="ISearch.StepAsync"/> does.</summary>
    public abstract ValueTask<StepOutcome> StepAsync(SearchContext context);

    /// <inheritdoc cref="ISearch.Proposer"/>
    public virtual IProposer? ProposerIn(SearchContext context) => null;

    /// <summary>Keeps a member of the batch as this run's best, if it is that.</summary>
    protected void Consider(Batch batch, int member)
    {
        if (batch[member].Beats(BestFitness))
        {
            BestFitness = batch[member];
            batch.Points.ReadColumn(member, Best);
        }
    }

    /// <summary>How far this run's best is behind the island's; 0 where it leads, or they cannot be compared.</summary>
    protected double Lag(SearchContext context) =>
        BestFitness.IsFeasible ? BestFitness.Value - context.Evaluator.BestFitness.Value : 0;
}
