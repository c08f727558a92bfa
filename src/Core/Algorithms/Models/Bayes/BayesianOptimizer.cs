using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>
/// Bayesian optimization. After a few space-filling points, each proposal takes these steps:
/// <list type="number">
/// <item>Choose a <see cref="Scope"/>, by the progress that each has made.</item>
/// <item>Update the <see cref="OutputModels"/>, and the <see cref="CrashModel"/> if a call has failed.</item>
/// <item>Maximize the <see cref="Acquisition"/> there, and take the best point that is new.</item>
/// </list>
/// </summary>
internal sealed class BayesianOptimizer : IProposer
{
    /// <summary>
    /// Each pending point costs an update of every model, so a very wide window shows only its newest.
    /// </summary>
    private const int MostBelieved = 64;

    /// <summary>A gain below this share of the way from the first results to the best is only a polish.</summary>
    private const double Polish = 1e-4;

    /// <summary>Once the search has stalled, the global scope looks for gains of at least this share.</summary>
    private const double Leap = 3e-3;

    /// <summary>The scopes' least shares, beside their credit for progress.</summary>
    private const double GlobalFloor = 0.2, LocalFloor = 0.1, RivalFloor = 0.4;

    /// <summary>Over this last share of the budget, the search turns from exploring to the models' optimum.</summary>
    private const double Endgame = 0.1;

    /// <summary>The chance not to crash counts so many times, since a crash teaches no value.</summary>
    private const double Caution = 2;

    private readonly SearchContext context;
    private readonly BayesianState state;
    private readonly Effort effort;
    private readonly UnitCube cube;

    public BayesianOptimizer(SearchContext context, BayesianState state, Effort effort)
    {
        (this.context, this.state, this.effort) = (context, state, effort);
        cube = new UnitCube(context.Space);
        Archive = new TrialArchive(cube, state.Trials, effort.Capacity, context.IsNoisy);
    }

    public TrialArchive Archive { get; }

    private int N => context.Dimension;

    private int DesignSize => (int)Math.Min(N + Math.Min(N, 8) + 2, Math.Max(3, context.Budget / 4));

    private FitSettings Settings => new(cube, effort, context.IsNoisy, state.Told);

    /// <summary>Takes in results that it has not proposed.</summary>
    public void Learn(IEnumerable<Candidate> results)
    {
        Candidate[] news = [.. results.Where(each => context.IsNoisy || !Archive.Holds(cube.PointOf(each.Position)))];
        state.Told += news.Length;
        state.Best = news.Select(each => each.Fitness).Append(state.Best).Min();
        Archive.Add(news.Select(each => each with { Outputs = null, Finder = null, Slots = null }));
    }

    public void Tell(PendingTrial trial, Observation result)
    {
        state.Shares.Judge(result.Candidate, state.Best);
        state.Idle = IsProgress(result.Candidate.Fitness) ? 0 : state.Idle + 1;
        Learn([result.Candidate]);
    }

    public double[] Propose(long number, IReadOnlyList<PendingTrial> pending)
    {
        double[][] waiting = [.. pending.Select(trial => cube.PointOf(trial.Coordinates))];
        List<Sample> valid = Archive.Valid();
        bool isFlat = valid.TrueForAll(sample => sample.Fitness == valid[0].Fitness);
        if (!isFlat && valid.Count + waiting.Length >= DesignSize)
        {
            (Scope scope, IEnumerable<double[]> ranked) = Search(valid, waiting);
            if (ranked.Select(Confined).FirstOrDefault(position => IsNew(position, waiting)) is { } found)
            {
                state.Shares.Note((int)scope, found, pending);
                return found;
            }
        }

        double[][] taken = [.. Archive.Samples.Select(sample => sample.Point), .. waiting];
        return SpaceFilling.Next(context, cube, taken, isLost: taken.Length >= DesignSize);
    }

    private bool IsProgress(Fitness found) => found.Beats(state.Best)
        && (!state.Best.IsFeasible || state.Best.Value - found.Value > Polish * Depth(found));

    /// <summary>How far the first results typically lie from that one: the scale of the problem.</summary>
    private double Depth(Fitness best)
    {
        double[] gaps = [.. Archive.Valid().Take(DesignSize).Select(each => Math.Abs(each.Fitness.Value - best.Value))];
        return gaps.Order().ElementAtOrDefault(gaps.Length / 2);
    }

    private double[] Confined(double[] point)
    {
        double[] position = cube.PositionOf(point);
        context.Evaluator.Confine(position);
        return position;
    }

    private bool IsNew(double[] position, double[][] waiting)
    {
        double[] point = cube.PointOf(position);
        return context.IsNoisy || !(Archive.Holds(point) || waiting.Any(other => other.AsSpan().SequenceEqual(point)));
    }

    private (Scope Scope, IEnumerable<double[]> Ranked) Search(List<Sample> valid, double[][] waiting)
    {
        OutputModels models = state.Global;
        (Sample best, double level) = models.Learn(valid, Settings);
        double[] weights = models.Objective.Process.Kernel.Weights;
        double left = (context.Remaining - waiting.Length) / (Endgame * context.Budget);

        // With noise, a few near results tell less than all together.
        bool canFocus = !context.IsNoisy && valid.Count >= Math.Min((4 * N) + 8, effort.Capacity / 2);
        bool isStalled = canFocus && state.Idle > N + 4 + waiting.Length && left > 1;
        var scope = (Scope)state.Shares.Next(GlobalFloor, canFocus ? LocalFloor : 0, isStalled ? RivalFloor : 0);
        var around = new Neighbourhood(best, valid, SearchBox.Around(cube, best.Point, _ => 1));
        List<Sample> learned = valid;
        if (scope == Scope.Local)
        {
            (around, models) = (Neighbourhood.Near(cube, best, valid, weights), state.Local);
            (best, level) = models.Learn(learned = around.Samples, Settings);
        }
        else if (scope == Scope.Rival && Neighbourhood.Rival(cube, valid, best, weights) is { } rival)
        {
            (around, level) = (rival, models.Objective.Smoothed[valid.IndexOf(rival.Centre)]);
        }
        else if (isStalled)
        {
            // Polishing is left to the local scope.
            double wanted = best.Fitness.Value - (Leap * Depth(best.Fitness));
            level = Math.Min(level, models.Objective.Curve.Image(wanted));
        }

        var aim = new Aim(best.Fitness.IsFeasible ? level : null, Math.Clamp(left * left, 0.01, 1), around.Box);
        double[][] newest = [.. waiting.TakeLast(MostBelieved)];
        Acquisition acquisition = models.Weigh(context.Evaluator.Problem, learned, aim, newest, Settings);
        AvoidCrashes(acquisition, models.Objective.Process, [.. valid]);
        return (scope, new AcquisitionSearch(cube, acquisition, around, effort, context.Random).Run());
    }

    private void AvoidCrashes(Acquisition acquisition, GaussianProcess objective, HashSet<Sample> valid)
    {
        List<Sample> all = Archive.Samples;
        if (valid.Count == all.Count)
        {
            return;
        }

        GaussianProcess latent =
            state.Crashes.Learn(all.ConvertAll(each => each.Point), [.. all.Select(valid.Contains)], Settings);
        acquisition.Require(latent, sign: -1, limit: 0, Caution);

        // The objective is unknown where calls fail, which must not draw the search there.
        foreach (Sample failed in all.Where(each => !valid.Contains(each) && latent.Predict(each.Point).Mean < 0))
        {
            objective.Add(failed.Point, objective.Kernel.Noise);
        }
    }
}
