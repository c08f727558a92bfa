using System.Text.Json.Serialization;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>
/// One descent by models of the objective and the constraints in a trust region. The models are fitted to whatever
/// points it has been told, so an owner can start it among earlier results, and mix its proposals with others.
/// </summary>
internal sealed class TrustRegion : Solver
{
    /// <summary>With more variables that can move, a run takes so many of them at random.</summary>
    public const int MostVariables = 32;

    /// <summary>The most points in a model. Twice as many are kept.</summary>
    public const int MostPoints = 120;

    private const double LargestRadius = 0.5;

    /// <summary>The shares of its predicted gain above which a step is good, and below which it has failed.</summary>
    private const double GoodRatio = 0.7, PoorRatio = 0.1;

    /// <summary>What is left of the radius after a step at least, and after an evaluation that failed.</summary>
    private const double Shrinkage = 0.6, CrashShrinkage = 0.9;

    /// <summary>The radius after a good step, in lengths of that step.</summary>
    private const double Growth = 2.2, CliffGrowth = 1.8;

    /// <summary>The coordinates that move. Categorical ones never do.</summary>
    public required int[] Free { get; init; }

    public required Metric Metric { get; set; }

    /// <summary>As a share of the ranges.</summary>
    public required double Radius { get; set; }

    /// <summary>The radius at which it has converged.</summary>
    public double Tolerance { get; set; } = 1e-8;

    /// <summary>It ends after so many calls.</summary>
    public int MostCalls { get; set; } = int.MaxValue;

    /// <summary>It ends once its models promise less than this share of its lag behind the island's best.</summary>
    public double GiveUpRatio { get; set; }

    /// <summary>The point of least merit, which need not be feasible; null until a result is valid.</summary>
    public Candidate? Centre { get; set; }

    /// <summary>The results nearest to the centre, failures included.</summary>
    public List<Candidate> Points { get; set; } = [];

    public List<Proposal> Proposals { get; init; } = [];

    public Response Objective { get; init; } = new();

    public List<Response> Constraints { get; init; } = [];

    /// <summary>The standard deviations that steps keep from a cliff. Failures raise it, successes lower it.</summary>
    public double Caution { get; set; } = 0.5;

    /// <summary>Whether the last step went badly, so that the models may need a geometry point.</summary>
    public bool IsInDoubt { get; set; }

    /// <summary>The standard deviation of the noise, rounding or jitter that the last models found.</summary>
    public double Noise { get; set; }

    /// <summary>The sum of the gains that the models predicted for the last few steps.</summary>
    public double ExpectedGain { get; set; } = double.PositiveInfinity;

    /// <summary>How many of its proposals have been told, and how many since one gained more than the noise.</summary>
    public int Calls { get; set; }

    public int CallsSinceGain { get; set; }

    /// <summary>Whether it has nothing more to find here. It still proposes points if asked.</summary>
    public bool HasConverged { get; set; }

    /// <summary>Whether it has gained within about as many calls as a gradient takes.</summary>
    [JsonIgnore]
    public bool IsProgressing => !HasConverged && CallsSinceGain <= Free.Length + 4;

    /// <summary>Begins a run. It evaluates the start first, unless that is among the known results.</summary>
    /// <param name="context">The study.</param>
    /// <param name="start">The first centre.</param>
    /// <param name="radius">The first radius, as a share of the ranges.</param>
    /// <param name="known">Results for the models. Those with other categories than the start's are left out.</param>
    public static TrustRegion Start(SearchContext context, double[] start, double radius, IEnumerable<Candidate> known)
    {
        SearchSpace space = context.Space;
        int[] free = [.. Enumerable.Range(0, space.Dimension).Where(j => !space.Axes[j].IsUnordered)];
        if (free.Length > MostVariables)
        {
            free = [.. free.OrderBy(_ => context.Random.NextBits()).Take(MostVariables).Order()];
        }

        var region = new TrustRegion
        {
            Best = [.. start],
            Free = free,
            Metric = Metric.Round(free.Length),
            Radius = Math.Min(radius, LargestRadius),
            MostCalls = space.Dimension > MostVariables ? 10 * MostVariables : int.MaxValue,
        };
        double[] first = OnGrid(space, start);
        foreach (Candidate result in known)
        {
            Candidate? kept = region.Keep(context, result);
            if (kept is not null && kept.Position.SequenceEqual(first) && kept.Beats(region.Centre))
            {
                (region.Centre, region.BestFitness) = (kept, kept.Fitness);
            }
        }

        return region;
    }

    public override async ValueTask<StepOutcome> StepAsync(SearchContext context)
    {
        await context.Evaluator.Window.AdvanceAsync(ProposerIn(context));
        return HasConverged ? StepOutcome.Converged : StepOutcome.Searching;
    }

    public override IProposer ProposerIn(SearchContext context) => new Proposer(this, context);

    /// <summary>The next position to evaluate, given the trials that are out.</summary>
    public double[] Propose(SearchContext context, IReadOnlyList<PendingTrial> pending)
    {
        Proposals.RemoveAll(own => !pending.Any(trial => trial.Coordinates.SequenceEqual(own.Position)));
        Proposal proposal = (Centre is null || Free is [] ? null : Plan(context, pending)) ?? Scatter(context);
        Proposals.Add(proposal);
        return proposal.Position;
    }

    /// <summary>Takes any result. That of another proposer becomes the centre only if it is better and near.</summary>
    public void Tell(SearchContext context, Candidate result)
    {
        Proposal? own = Proposals.Find(each => each.Position.SequenceEqual(result.Position));
        Proposals.Remove(own!);
        if (Keep(context, result) is not { } kept || (own is null && !IsNear(context, kept)))
        {
            return;
        }

        Calls += own is null ? 0 : 1;
        CallsSinceGain += own is null ? 0 : 1;
        if (own is { Gain: > 0 })
        {
            Judge(context, own, kept);
        }

        if (kept.Fitness.Beats(BestFitness))
        {
            bool mayBeLuck = BestFitness.IsFeasible && BestFitness.Value - kept.Fitness.Value <= Noise;
            (BestFitness, CallsSinceGain) = (kept.Fitness, mayBeLuck ? CallsSinceGain : 0);
            result.Position.CopyTo(Best, 0);
        }

        if (Improves(context, kept, own))
        {
            Centre = kept;
        }

        HasConverged |= Free is [] || Radius < Tolerance || CallsSinceGain > Patience(context)
            || Calls >= MostCalls || ExpectedGain < GiveUpRatio * Lag(context);
    }

    /// <summary>Takes in the gain that the models predict for a step.</summary>
    public void Expect(double gain) => ExpectedGain = gain + (double.IsFinite(ExpectedGain) ? 0.6 * ExpectedGain : 0);

    private static double[] OnGrid(SearchSpace space, double[] position) =>
        [.. position.Select((x, j) => space.Axes[j].Snap(x))];

    private int Patience(SearchContext context) =>
        ((Free.Length + 2) * (Centre is null ? 2 : context.IsNoisy ? 30 : 8)) + (3 * context.Evaluator.Concurrency);

    private bool IsNear(SearchContext context, Candidate point) =>
        Centre is not null && Dense.Norm(FrameOf(context).StepTo(point.Position)) <= 2;

    private Frame FrameOf(SearchContext context) => new(context.Space, Free, Centre?.Position ?? Best, Metric, Radius);

    /// <summary>Adds a result to the points, unless it differs in a coordinate that does not move.</summary>
    private Candidate? Keep(SearchContext context, Candidate result)
    {
        SearchSpace space = context.Space;
        double[] position = OnGrid(space, result.Position);
        if (Free.Length < position.Length
            && position.Where((x, j) => x != space.Axes[j].Snap(Best[j]) && Array.BinarySearch(Free, j) < 0).Any())
        {
            return null;
        }

        while (!result.Fitness.IsFailed && Constraints.Count < result.Constraints.Length)
        {
            Constraints.Add(new Response());
        }

        var kept = new Candidate(position, result.Fitness, result.Constraints) { IsKnown = result.IsKnown };
        Points.Add(kept);
        if (Points.Count > 2 * MostPoints)
        {
            Frame frame = FrameOf(context);
            Points = [.. Points.OrderBy(each => Dense.Norm(frame.StepTo(each.Position))).Take(3 * MostPoints / 2)];
        }

        return kept;
    }

    /// <summary>A known result lacks constraint values, and before the first step no violation has a price.</summary>
    private bool IsPriced(Candidate point) =>
        point.Fitness.IsFeasible || (!point.IsKnown && Constraints.Exists(each => each.Penalty > 0));

    private double Merit(SearchContext context, Candidate point) => point.Fitness.Value + (point.Fitness.IsFeasible
        ? 0
        : point.Constraints.Index().Sum(row => Constraints[row.Index].Penalty
            * Math.Clamp(context.Evaluator.Problem.Excess(row.Index, row.Item), 0, double.MaxValue)));

    /// <summary>A lucky centre must not hold the region, so with noise a point competes with the models.</summary>
    private bool Improves(SearchContext context, Candidate point, Proposal? own)
    {
        if (Centre is null || point.Fitness.IsFailed || !IsPriced(point) || !IsPriced(Centre))
        {
            return point.Beats(Centre);
        }

        double merit = Merit(context, point);
        return Noise > 0 && own is not null && own.From.SequenceEqual(Centre.Position)
            ? merit < own.Baseline + (own.Gain > 0 ? Noise : -Noise)
            : merit < Merit(context, Centre);
    }

    /// <summary>Sets the radius by how much of its predicted gain a step has made.</summary>
    private void Judge(SearchContext context, Proposal step, Candidate result)
    {
        // A result that was overtaken while it was out says nothing against the present region.
        bool isCurrent = step.From.SequenceEqual(Centre!.Position);
        if (step.IsAtCliff)
        {
            Caution = Math.Clamp(Caution + (result.Fitness.IsFailed ? 0.15 : -0.4), -1, 1.5);
        }

        if (result.Fitness.IsFailed)
        {
            Radius *= isCurrent ? CrashShrinkage : 1;
            return;
        }

        // The noise's part keeps a step that is too small to judge from shrinking the region.
        double ratio = (step.Baseline - Merit(context, result) + (2 * Noise)) / (step.Gain + (2 * Noise));
        if (ratio > GoodRatio)
        {
            Radius = Math.Max(Shrinkage * Radius, (step.IsAtCliff ? CliffGrowth : Growth) * step.Length);
        }
        else if (ratio > PoorRatio)
        {
            Radius = Math.Max(Shrinkage * Radius, step.Length);
        }
        else if (isCurrent)
        {
            IsInDoubt = true;
            Radius = Math.Min(Radius, Math.Max(Shrinkage * Radius, Shrinkage * step.Length));
        }

        Radius = Math.Min(Radius, LargestRadius);
    }

    /// <summary>The start, and then random points ever further from it, until there is a model to go by.</summary>
    private Proposal Scatter(SearchContext context)
    {
        double[] position = [.. Centre?.Position ?? Best];
        int tried = Centre is null ? Calls + Proposals.Count : 1;
        foreach (int j in tried == 0 ? [] : Free)
        {
            double reach = Radius * context.Space.Width[j] * (Centre is null ? 1 + (Calls / 2.0) : 1);
            double low = Math.Max(context.Space.Lower[j], position[j] - reach);
            position[j] = context.Random.NextDouble(low, Math.Min(context.Space.Upper[j], position[j] + reach));
        }

        HasConverged |= Centre is not null && Proposals is [];
        context.Evaluator.Confine(position);
        return new Proposal(position, []);
    }

    private Proposal? Plan(SearchContext context, IReadOnlyList<PendingTrial> pending)
    {
        Frame frame = FrameOf(context);
        if (Surrogate.Fit(context, this, frame) is not { } surrogate)
        {
            return null;
        }

        Proposal? proposal = new Planner(context, this, surrogate, pending).Choose();
        Noise = surrogate.Noise;
        Radius = Math.Max(Radius, Math.Min(surrogate.NoiseFloor, 2) * frame.Radius);
        if (surrogate.Objective.Surplus > 0 && proposal?.Gain > 0)
        {
            double doubt = (0.1 * surrogate.Curvature) + (0.01 * Dense.Norm(surrogate.Objective.Gradient)) + Noise;
            Metric = Metric.Following(surrogate.Hessian, doubt, Radius);
        }

        return proposal;
    }

    private sealed class Proposer(TrustRegion region, SearchContext context) : IProposer
    {
        public double[] Propose(long number, IReadOnlyList<PendingTrial> pending) => region.Propose(context, pending);

        public void Tell(PendingTrial trial, Observation result) => region.Tell(context, result.Candidate);
    }
}
