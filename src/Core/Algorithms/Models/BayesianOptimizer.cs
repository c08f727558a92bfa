using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models;

internal sealed class BayesianState
{
    public List<Candidate> Trials { get; init; } = [];

    /// <summary>How many results it has had, known ones included.</summary>
    public long Told { get; set; }

    public long Proposed { get; set; }

    public Surrogate Global { get; init; } = new();

    public Surrogate Local { get; init; } = new();

    public CrashModel Crashes { get; init; } = new();
}

internal sealed class BayesianOptimizer
{
    private readonly SearchContext context;
    private readonly BayesianState state;
    private readonly Effort effort;
    private readonly UnitCube cube;
    private readonly TrialArchive archive;

    public BayesianOptimizer(SearchContext context, BayesianState state, Effort effort)
    {
        (this.context, this.state, this.effort) = (context, state, effort);
        cube = new UnitCube(context.Space);
        archive = new TrialArchive(cube, state.Trials, effort.Capacity, context.IsNoisy);
    }

    private int N => context.Dimension;

    private FitSettings Settings => new(cube, effort, context.IsNoisy, state.Told);

    public void Tell(params IEnumerable<Candidate> results)
    {
        Candidate[] news = [.. results.Where(each => context.IsNoisy || !archive.Holds(cube.PointOf(each.Position)))];
        state.Told += news.Length;
        archive.Add(news.Select(each => each with { Outputs = null, Finder = null }));
    }

    public double[] Propose(IReadOnlyList<PendingTrial> window)
    {
        double[][] pending = [.. window.Select(trial => cube.PointOf(trial.Position))];
        List<Sample> valid = archive.Valid();
        state.Proposed++;
        double design = Math.Min(Knob.Get("init", 1) * N + Knob.Get("init0", 3), Math.Max(3, context.Budget / 4));
        if (valid.Count < 2 || valid.Count + pending.Length < design)
        {
            return Spread(pending);
        }

        bool local = valid.Count > Knob.Get("localfrom", 3) * N + 5 && (state.Proposed * Knob.Get("local", 0)) % 1 + Knob.Get("local", 0) >= 1;
        return FirstNew(local ? SearchLocally(valid, pending) : SearchGlobally(valid, pending), pending) ?? Spread(pending);
    }

    private IEnumerable<(double[] Point, double Cost)> SearchGlobally(List<Sample> valid, double[][] pending)
    {
        (Sample best, double mean) = state.Global.Learn(valid, Settings);
        return Search(state.Global, valid, best, mean, SearchBox.Around(best.Point, _ => 1), pending);
    }

    private IEnumerable<(double[] Point, double Cost)> SearchLocally(List<Sample> valid, double[][] pending)
    {
        (Sample centre, _) = state.Global.Learn(valid, Settings);
        double[] weights = state.Global.Objective.Process.Kernel.Weights;
        Sample[] ranked = [.. valid.OrderBy(sample => UnitCube.SquaredDistance(sample.Point, centre.Point, weights))];
        int count = (int)Math.Min(valid.Count * 0.8, Knob.Get("near", 6) * N + 8);
        List<Sample> near = [.. valid.Intersect(ranked.Take(count))];
        double radius = Math.Sqrt(UnitCube.SquaredDistance(ranked[count / 2].Point, centre.Point, weights));
        (Sample best, double mean) = state.Local.Learn(near, Settings);
        return Search(state.Local, near, best, mean, SearchBox.Around(best.Point, j => Knob.Get("radius", 1) * radius / Math.Sqrt(weights[j])), pending);
    }

    private IEnumerable<(double[] Point, double Cost)> Search(
        Surrogate surrogate, List<Sample> samples, Sample best, double mean, SearchBox box, double[][] pending)
    {
        double left = (context.Remaining - pending.Length) / (Knob.Get("end", 0.1) * context.Budget);
        double curiosity = Knob.Get("cur", 1) * Math.Clamp(left * left, 0.01, 1);
        Acquisition acquisition = surrogate.Weigh(
            context.Evaluator.Problem, samples, best.Fitness.IsFeasible ? mean : null, pending, curiosity, Settings);
        HashSet<Sample> valid = [.. archive.Valid()];
        if (valid.Count < archive.Samples.Count)
        {
            GaussianProcess latent = state.Crashes.Learn(
                archive.Samples.ConvertAll(each => each.Point), [.. archive.Samples.Select(valid.Contains)], Settings);
            acquisition.Require(latent, -1, 0, Knob.Get("crashpow", 2));
            foreach (Sample failed in archive.Samples.Where(each => !valid.Contains(each) && Knob.Get("believe", 1) > 0))
            {
                if (latent.Predict(failed.Point).Mean < 0)
                {
                    surrogate.Objective.Process.Add(failed.Point, surrogate.Objective.Process.Kernel.Noise);
                }
            }
        }

        double[] gaps = [.. samples.Select(each => UnitCube.SquaredDistance(each.Point, best.Point)).Where(gap => gap > 0).Order().Take(3)];
        double size = Math.Sqrt(Enumerable.Range(0, N).Sum(j => box.Width(j) * box.Width(j)));
        double spacing = gaps is [] || size == 0 ? 0.1 : Math.Sqrt(gaps[^1]) / size;
        double[][] anchors = [best.Point, .. samples.OrderBy(each => each.Fitness).Take(Math.Max(3, samples.Count / 3)).Select(each => each.Point)];
        return new AcquisitionSearch(cube, acquisition, box, effort, context.Random).Run(anchors, spacing);
    }

    private double[]? FirstNew(IEnumerable<(double[] Point, double Cost)> ranked, double[][] pending)
    {
        foreach ((double[] point, _) in ranked)
        {
            double[] position = cube.PositionOf(point);
            context.Evaluator.Confine(position);
            double[] confined = cube.PointOf(position);
            if (context.IsNoisy || !(archive.Holds(confined) || pending.Any(other => other.SequenceEqual(confined))))
            {
                return position;
            }
        }

        return null;
    }

    private double[] Spread(double[][] pending)
    {
        double[][] taken = [.. archive.Samples.Select(sample => sample.Point), .. pending];
        if (taken is [])
        {
            return context.RandomPoint(0.1);
        }

        bool allFailed = archive.Samples.Count > 2 && archive.Samples.TrueForAll(sample => sample.Fitness.IsFailed);
        return Enumerable.Range(0, allFailed ? 40 : (int)Knob.Get("spread", 8)).Select(_ =>
        {
            double[] position = cube.PositionOf([.. Enumerable.Range(0, N).Select(j => cube.Draw(j, context.Random, allFailed ? 0 : Knob.Get("margin", 0.1), allFailed ? 1 : 1 - Knob.Get("margin", 0.1)))]);
            context.Evaluator.Confine(position);
            return position;
        }).MaxBy(position => cube.PointOf(position) is var point ? taken.Min(other => UnitCube.SquaredDistance(point, other)) : 0)!;
    }
}
