using ChaosOpt.Algorithms.Cma;
using ChaosOpt.Algorithms.Fitting;
using ChaosOpt.Algorithms.Local;
using ChaosOpt.Algorithms.Models.Region;
using ChaosOpt.Algorithms.Shade;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>
/// How the members begin their runs. Those that set out from one point give its fitness, and a solver if there is more
/// to do. Those that need the best point begin as a descent while there is none.
/// </summary>
internal sealed class Starts(SearchContext context, PortfolioState state, bool usesResiduals)
{
    private Batch Samples => field ??= new(N, Math.Clamp(2 * N, 4, 32));

    private int N => context.Dimension;

    private SearchSpace Space => context.Space;

    private bool IsFit => context.Evaluator.HasResiduals;

    private RandomStream Random => context.Random;

    private int UsualPopulation => CmaParameters.UsualPopulation(N);

    public async ValueTask<(Fitness Found, Solver? Solver)> DescentAsync(MemberRecord record)
    {
        Candidate start = await SampleAsync(record.Runs);
        return (start.Fitness, Descend(start, stepLimit: 0.1, giveUpRatio: 0.05));
    }

    public async ValueTask<(Fitness Found, Solver? Solver)> SweepAsync(MemberRecord record) =>
        context.Evaluator.Best is { } best ? (best.Fitness, Sweep(record, best)) : await DescentAsync(record);

    public async ValueTask<(Fitness Found, Solver? Solver)> HopAsync(MemberRecord record)
    {
        if (context.Evaluator.Best is not { } best)
        {
            return await DescentAsync(record);
        }

        // Once the best point's neighbours have been tried, those of the next best basins may lead farther.
        List<Candidate> elite = state.Elite.Points;
        bool strays = !context.IsFirstRelease && Space.Continuous.Length == N && record.Misses > 3 * N
            && elite.Count > 1 && Random.NextIndex(2) == 0;
        Candidate from = strays ? elite[Random.NextIndex(elite.Count)] : best;
        Candidate near = await new Hops(context).FromAsync(from.Position);
        return (near.Fitness, Descend(near, stepLimit: 0.05, giveUpRatio: 0.2, state.Hessian));
    }

    public async ValueTask<(Fitness Found, Solver? Solver)> FinishAsync(MemberRecord record) =>
        context.Evaluator.Best is { } best
            ? (best.Fitness, Descend(await MeasuredAsync(best), stepLimit: 1e-3, giveUpRatio: 0))
            : await DescentAsync(record);

    public FitSolver Fit(MemberRecord record) => FitSolver.Start(context, isFirst: record.Runs == 0);

    /// <summary>Sets out from the best point, from near it, and from anywhere, in turn.</summary>
    public async ValueTask<(Fitness Found, Solver? Solver)> TabuAsync(MemberRecord record)
    {
        Candidate? start = record.Runs % 3 == 2 ? null : context.Evaluator.Best;
        if (start is not null && (record.Runs % 3 == 1 || start.IsKnown))
        {
            double[] near = [.. start.Position];
            for (int kicks = 0; kicks < 1 + (N / 8); kicks++)
            {
                new Hops(context).Redraw(near);
            }

            start = await context.Evaluator.MeasureAsync(near);
        }

        start ??= await SampleAsync(run: 2);
        int patience = 3 * Math.Min(N - Space.Continuous.Length, 100);
        return (start.Fitness, start.Fitness.IsFailed ? null : TabuSearch.Start(start, patience));
    }

    public async ValueTask<(Fitness Found, Solver? Solver)> BeliefBoxAsync(MemberRecord record)
    {
        if (state.Elite.Norms(Space) is not { } norms)
        {
            return await DescentAsync(record);
        }

        state.Orbits.Fill(Samples.Points, Samples.Count, norms.Lower, norms.Upper);
        await context.Evaluator.EvaluateAsync(Samples);
        Candidate start = context.Evaluator.Describe(Samples, Samples.Best());
        return (start.Fitness, Descend(start, stepLimit: 0.05, giveUpRatio: 0.05));
    }

    public ModelSolver ModelRun()
    {
        var run = new ModelSolver { Best = new double[N], Models = state.Models ?? new(), IsRough = state.IsRough };
        run.Models.Focus ??= state.Zoom.Focus;
        state.Models = null;
        return run;
    }

    /// <summary>The first run sets out as the first descent would. Later ones start anywhere.</summary>
    public TrustRegion TrustRegion(MemberRecord record)
    {
        Candidate? best = record.Runs == 0 ? context.Evaluator.Best : null;
        double[] start = best?.Position ?? context.RandomPoint(record.Runs + context.Island == 0 ? 0.1 : 0.9);
        TrustRegion region = Models.Region.TrustRegion.Start(context, start, 0.2, best is null ? [] : [best]);
        (region.Tolerance, region.GiveUpRatio) = (1e-8, 0.05);

        // Finite differences cope better with very narrow valleys, if they get enough iterations.
        bool leavesRoom = context.Remaining > 25 * (N + 2);
        region.MostCalls = leavesRoom ? 8 * (N + 2) : int.MaxValue;
        return region;
    }

    /// <summary>The first run carries on where the first descent ended, in case slopes were a poor guide.</summary>
    public CmaSolver SmallCma(MemberRecord record)
    {
        Candidate? best = context.Evaluator.Best;
        bool first = record.Runs == 0;
        bool near = best is not null && (first || Random.NextDouble() < 0.5);
        double[] start = near ? best!.Position : context.RandomPoint(0.8);
        double sigma = first ? 0.1 : 0.2 * PortableMath.Pow(0.01, Random.NextDouble());
        double growth = first ? 1 : PortableMath.Pow(3, PortableMath.Pow(Random.NextDouble(), 2));
        return Cma(start, sigma, UsualPopulation * growth);
    }

    /// <summary>The population is never more than what is left of the budget can carry to convergence.</summary>
    public CmaSolver LargeCma(MemberRecord record)
    {
        bool isRugged = state.IsRugged == true;

        // Among many basins, a short budget allows one large run. A long one first gets a value to measure others by.
        int first = !isRugged ? 2 : context.Budget <= 3000L * N ? 3 : record.Runs == 0 ? 1 : 2;
        int doublings = first + record.Runs + (context.Island % 3);
        double wanted = UsualPopulation * PortableMath.Pow(2, Math.Min(32, doublings));
        double affordable = context.Remaining / (100 + (10.0 * Math.Min(N, 100))) * (isRugged ? 1.3 : 1);
        double population = Math.Min(Math.Min(wanted, affordable), CmaOptions.LargestPopulation(N));
        return Cma(context.RandomPoint(0.5), 0.15, Math.Max(UsualPopulation, population));
    }

    public ShadeSolver Shade(MemberRecord record)
    {
        double first = Space.Continuous is [] ? 4000 : state.HasNoTrend ? 8000 : 1000;
        double wanted = first * N * PortableMath.Pow(2, Math.Min(6, record.Runs));
        long budget = (long)Math.Max(100, Math.Min(context.Remaining * (state.HasNoTrend ? 0.8 : 0.5), wanted));
        int size = Math.Max(8, ShadeOptions.UsualPopulation(N, budget) / 2);
        return ShadeSolver.Start(context, new ShadeOptions(), size, budget);
    }

    /// <summary>
    /// The best of a few chaotic points. The first time, one of them is near the middle of the box, where users tend
    /// to put their guess, and the study's own start competes too, unless the models have been there.
    /// </summary>
    private async ValueTask<Candidate> SampleAsync(int run)
    {
        bool first = run == 0;
        state.Orbits.Fill(Samples.Points, Samples.Count, Space.Focus.Lower, Space.Focus.Upper);
        if (run % 2 == 1)
        {
            SpreadOverDecades();
        }

        if (first && context.Island == 0)
        {
            Samples.Points.WriteColumn(0, context.RandomPoint(0.1));
        }

        await context.Evaluator.EvaluateAsync(Samples);
        Candidate sample = context.Evaluator.Describe(Samples, Samples.Best());
        bool opens = first && state[Member.Models] is null;
        return opens && context.Evaluator.Best is { } best && best.Beats(sample) ? await MeasuredAsync(best) : sample;
    }

    /// <summary>
    /// A point to take differences from. A known result is none, since it may be rounded and lacks a worker's
    /// constraint values, so a point next to it is evaluated. Nor is a trust region's end, which lies so exactly on a
    /// valley's floor that a descent would put its first failures down to noise.
    /// </summary>
    private async ValueTask<Candidate> MeasuredAsync(Candidate point)
    {
        double distance = point.IsKnown ? 1e-6
            : state[Member.TrustRegion]?.Best == point.Fitness ? 1e-3
            : 0;
        if (distance == 0 || Space.Continuous is [])
        {
            return point;
        }

        double[] beside = [.. point.Position];
        foreach (int j in Space.Continuous)
        {
            beside[j] += distance * (Random.NextDouble(Space.Focus.Lower[j], Space.Focus.Upper[j]) - beside[j]);
        }

        return await context.Evaluator.MeasureAsync(beside);
    }

    /// <summary>
    /// Draws the samples towards 0 by up to six decades. A range such as [0, 1000] often says that a size is unknown,
    /// and so does any range of a fit that holds 0.
    /// </summary>
    private void SpreadOverDecades()
    {
        foreach (int j in Space.Continuous)
        {
            (double low, double high) = Space.Focus[j];
            if (Space.Axes[j].IsPlain && high > 0 && high > 1000 * low && (low >= 0 || IsFit || Space.Axes[j].IsOpen))
            {
                foreach (ref double x in Samples.Points.Row(j)[..Samples.Count])
                {
                    double origin = Math.Max(low, 0);
                    x = origin + ((x - origin) * PortableMath.Pow(1e-6, PortableMath.Pow(Random.NextDouble(), 2)));
                }
            }
        }
    }

    private GradientSolver? Descend(Candidate from, double stepLimit, double giveUpRatio, LaneMatrix? hessian = null)
    {
        if (from.Fitness.IsFailed || Space.Continuous.Length == 0)
        {
            return null;
        }

        // Levenberg–Marquardt cannot follow a constraint, so where there are some it gets only half of the descents.
        bool fits = usesResiduals && from.Fitness.IsFeasible && (from.Constraints is [] || Random.NextIndex(2) == 0);
        double[] start = [.. from.Position];
        int size = Space.Continuous.Length;
        bool isConstrained = from.Constraints is not [] || context.Evaluator.Problem.Kinks.GapCount > 0;
        bool isSparse = isConstrained && size > Sqp.LargestSize && !context.IsFirstRelease;
        GradientSolver run = isSparse ? new SparseSqp { Best = start, Current = from, StepLimit = stepLimit }
            : size > (isConstrained ? Sqp.LargestConstrained : Sqp.LargestSize)
                ? new LimitedBfgs { Best = start, Current = from }
            : fits && size <= Sqp.LargestSize ? new LevenbergMarquardt { Best = start, Current = from }
            : new Sqp { Best = start, Current = from, StepLimit = stepLimit, Hessian = hessian?.Copy() };
        (run.BestFitness, run.GiveUpRatio) = (from.Fitness, giveUpRatio);
        run.TrustsDifferences = state.HasSlopes && !context.IsFirstRelease;
        return run;
    }

    /// <summary>A sweep that found nothing is followed by a more thorough one.</summary>
    private AxisSweep Sweep(MemberRecord record, Candidate best)
    {
        double effort = (state.IsSeparable == true ? 100 : 30) * PortableMath.Pow(2, Math.Min(4, record.Misses));
        return AxisSweep.Start(context, best, (int)Math.Clamp(0.7 * context.Remaining / N, 12, Math.Min(effort, 400)));
    }

    /// <summary>
    /// Threads share a costly formula's generation by whole vectors, so it fills an even number of them.
    /// </summary>
    private CmaSolver Cma(double[] start, double sigma, double population)
    {
        bool isShared = !IsFit && !context.IsExpensive && context.Evaluator.Problem.Cost >= ThreadTeam.LeastWork;
        int size = isShared ? LaneMatrix.Pad((int)population) : (int)population;
        return CmaSolver.Start(Space, start, sigma, size, diagonal: N > CmaOptions.LargestFull);
    }
}
