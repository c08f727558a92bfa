using ChaosOpt.Algorithms.Cma;
using ChaosOpt.Chaos;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>Each member can be left out, which is how its worth is measured.</summary>
internal sealed record PortfolioOptions : AlgorithmOptions
{
    [Option("The map that samples the starts of descents.")]
    public ChaoticMap Map { get; init; } = ChaoticMap.SkewTent;

    [Option("Use descents from sampled starts.")]
    public bool Descent { get; init; } = true;

    [Option("Use searches along each variable's whole range.")]
    public bool Sweep { get; init; } = true;

    [Option("Use descents from the best point with a few variables changed.")]
    public bool Hop { get; init; } = true;

    [Option("Use CMA-ES with a small population and step.")]
    public bool SmallCma { get; init; } = true;

    [Option("Use CMA-ES with a growing population.")]
    public bool LargeCma { get; init; } = true;

    [Option("Use L-SHADE.")]
    public bool Shade { get; init; } = true;

    [Option("Use descents from the box that the best local minima span.")]
    public bool BeliefBox { get; init; } = true;

    [Option("Use tabu search over the discrete variables.")]
    public bool Tabu { get; init; } = true;

    [Option("Use descents by local models, where the budget is short.")]
    public bool TrustRegion { get; init; } = true;

    [Option("Give each new best point a descent of its own.")]
    public bool Finish { get; init; } = true;

    [Option("In a fit, use the residuals: Levenberg–Marquardt and the member least-squares.")]
    public bool Residuals { get; init; } = true;

    [Option("Where workers evaluate, begin with surrogate models.")]
    public bool Models { get; init; } = true;

    [Option("Where bounds are far too wide or missing, search at the scale of the good points.")]
    public bool Zoom { get; init; } = true;

    public override AlgorithmOptions AsFirstRelease() =>
        this with { Models = false, BeliefBox = false, Tabu = false, Zoom = false };

    public IEnumerable<Member> Members() =>
        MemberKind.All.Where(kind => kind.IsEnabled(this)).Select(kind => kind.Member);

    public override void Check()
    {
        if (Members().All(member =>
            member is Member.Finish or Member.Models or Member.TrustRegion or Member.LeastSquares or Member.Tabu))
        {
            throw new StudyException(
                "search.options", "auto needs a member other than finish, models, tabu and trust_region.");
        }
    }

    public override int Concurrency(int dimension, long budget) => Models && ModelSolver.Suits(dimension, budget)
        ? ModelWindow(budget)
        : CmaParameters.UsualPopulation(dimension);

    public override double Numbers(int dimension) => 2 * new CmaOptions().Numbers(dimension);

    public override double Work(int dimension) => new CmaOptions().Work(dimension);
}
