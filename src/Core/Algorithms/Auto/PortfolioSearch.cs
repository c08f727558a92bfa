using ChaosOpt.Algorithms.Local;
using ChaosOpt.Algorithms.Models.Region;
using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Chaos;
using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>
/// The default solver: several methods take turns, as the <see cref="Schedule"/> decides, and share the best point.
/// It knows a problem only by its shape and by the values that it has seen. Where a study states its concurrency,
/// differential evolution takes the places in the window that a member's batch leaves free.
/// </summary>
internal sealed class PortfolioSearch : ISearch
{
    private readonly SearchContext context;
    private readonly PortfolioOptions options;
    private readonly PortfolioState state;
    private readonly Schedule schedule;
    private readonly Zoom? zoom;
    private readonly SteadyEvolution? filler;
    private SearchContext focused;

    public PortfolioSearch(SearchContext context, PortfolioOptions options, PortfolioState? saved)
    {
        (this.context, focused, this.options) = (context, context, options);
        state = saved ?? new PortfolioState
        {
            Records = Schedule.Enrol(context, options),
            Orbits = new Orbits(options.Map, context.Dimension, context.Random),

            // Where the study is too large for the models, nothing else would find that out.
            IsRough = context.IsNoisy && options.Models && !ModelSolver.Suits(context) ? true : null,
        };
        schedule = new Schedule(context, state);
        zoom = options.Zoom ? new Zoom(context, state.Zoom) : null;
        if (context.IsAsynchronous && Evaluator.Concurrency > 1)
        {
            state.Filler ??= new Batch(context.Dimension, Math.Clamp(5 * context.Dimension, 20, 100));
            filler = new(context, state.Filler) { Crossover = 0.9, FollowsBest = true, Name = "de" };
            Evaluator.Window.Filler = filler;
        }
    }

    public static Algorithm Algorithm { get; } = new Algorithm<PortfolioOptions, PortfolioState>(
        (context, options, saved) => new PortfolioSearch(context, options, saved))
    {
        Name = "auto",
        Summary = "The default: models, descents, sweeps, CMA-ES and SHADE, which share the budget by their progress.",
        Islands = (space, budget) => Algorithm.LongIslands(space, budget, most: 64),
        FillsWindow = true,
        NeedsBounds = false,
    };

    public object State => state;

    public IProposer? Proposer => (state.Turn is { } turn ? state[turn]!.Solver?.ProposerIn(context) : null) ?? filler;

    private Evaluator Evaluator => context.Evaluator;

    /// <summary>The context at the scale of the good points.</summary>
    private SearchContext Zoomed => context.Within(zoom?.Focus);

    public async ValueTask<StepOutcome> StepAsync()
    {
        // A fit's own search takes its scales from the data.
        if (zoom is not null && !state.Zoom.HasOpened && state[Member.LeastSquares] is not { Runs: 0 })
        {
            Evaluator.Asker = MemberKind.Of(state.Records[0]).Name;
            await zoom.OpenAsync();
        }

        if (state.Turn is null)
        {
            (state.Turn, state.TurnEnds) = (schedule.Next().Member, Evaluator.Used + schedule.TurnLength);
        }

        filler?.RestartIfCollapsed();
        MemberRecord record = state[state.Turn.Value]!;
        Evaluator.Asker = MemberKind.Of(record).Name;
        long before = Evaluator.Used;
        Fitness? found = await AdvanceAsync(record);

        // A step whose points were all known costs nothing, but must not keep the turn for ever.
        record.Spent += Math.Max(1, Evaluator.Used - before);
        if (found is { } result)
        {
            if (context.MayConverge && (state.Agreement ??= new()).IsReachedBy(context, record.Member, record.Solver))
            {
                return StepOutcome.Final;
            }

            await CloseAsync(record, result);
        }
        else if (MustYieldToFinish(record.Solver!) || HasUsedItsTurn(record.Solver!))
        {
            state.Turn = null;
        }

        bool allRan = !options.Restart && state.Records.TrueForAll(
            each => each.Runs > 0 || each.Member == Member.Finish || schedule.WouldWaste(each));
        return allRan ? StepOutcome.Converged : StepOutcome.Searching;
    }

    /// <summary>The evaluator already holds the migrant as the best point, which members start from.</summary>
    public void Receive(Candidate migrant)
    {
        if (state.Turn is not null && state[state.Turn.Value]!.Solver is not GradientSolver { Iterations: > 0 })
        {
            state.TurnEnds = 0;
        }
    }

    /// <summary>Whether a descent took a few steps with narrow differences, and is not stuck outside.</summary>
    private bool ShowsGradients(Solver? run) =>
        run is GradientSolver { Iterations: >= 2, DifferenceLevel: <= 3 }
        && !(run is SqpSolver sqp && sqp.IsAstray(Evaluator.Problem));

    private bool MustYieldToFinish(Solver run) =>
        run is not (GradientSolver or TrustRegion or ModelSolver) && schedule.IsLastCall;

    /// <summary>The run that holds the best point may go on beyond its turn.</summary>
    private bool HasUsedItsTurn(Solver run) =>
        Evaluator.Used > state.TurnEnds + (run.BestFitness != Evaluator.BestFitness ? 0 : schedule.Overtime(run));

    /// <summary>Begins the member's run or steps it. Gives what the run found, once it has ended.</summary>
    private async ValueTask<Fitness?> AdvanceAsync(MemberRecord record)
    {
        if (record.Solver is { } run)
        {
            return await run.StepAsync(ContextOf(record)) == StepOutcome.Converged ? run.BestFitness : null;
        }

        record.ToBeat = Evaluator.BestFitness;
        var kind = MemberKind.Of(record);
        record.Focus = kind.Explores && record.Runs > 0 ? zoom?.Explore() : zoom?.Focus;
        var starts = new Starts(ContextOf(record), state, options.Residuals && Evaluator.HasResiduals);
        (Fitness start, record.Solver) = await kind.BeginAsync(starts, record);
        return record.Solver is null ? start : null;
    }

    private SearchContext ContextOf(MemberRecord record) =>
        focused = focused.Within(record.Focus ?? context.Space.Focus);

    private async ValueTask CloseAsync(MemberRecord record, Fitness found)
    {
        Solver? run = record.Solver;
        bool won = record.Close(found);
        state.Turn = null;
        if (run is not null)
        {
            state.Elite.Offer(Zoomed.Space, run.Best, found);
        }

        bool isFinish = record.Member == Member.Finish;
        state.FinishesInARow = isFinish ? state.FinishesInARow : 0;
        if (isFinish || run is GradientSolver)
        {
            Fitness reached = isFinish ? FinishedBy(record, found, won) : found;
            state.Finished = reached.Beats(state.Finished) ? reached : state.Finished;
            state.HasSlopes |= ShowsGradients(run);
            bool hasUsualUnits = record.Focus == zoom?.Focus;
            state.Hessian = won && hasUsualUnits && run is Sqp { Hessian: { } learned } ? learned : state.Hessian;
        }

        if (run is ModelSolver models)
        {
            (state.Models, state.IsRough) = (models.Models, models.IsRough);
        }

        if (zoom is not null && state.IsRough != true && await zoom.FollowAsync())
        {
            // What descents have learned and failed to do was in the wrong units.
            (state.Finished, state.Hessian) = (Fitness.Failed, null);
        }

        state.HasNoTrend = schedule.AsksForRuggedness && state[Member.LargeCma] is { Runs: > 0 } cma
            && state[Member.Descent] is { } descent && MemberRecord.ClearlyBeats(descent.Best, cma.Best);
        bool needsSeparability = state.IsSeparable is null && state[Member.Sweep] is not null;
        if (needsSeparability && Evaluator.Best is { } best)
        {
            state.IsSeparable = !(context.IsFirstRelease && Evaluator.ConstraintRows > 0) && await AddsUpAsync(best);
        }

        if (state.IsRugged is null && schedule.AsksForRuggedness && Evaluator.Best is { } centre)
        {
            state.IsRugged = !Evaluator.ConstraintsBind && await Ruggedness.IsRuggedAsync(Zoomed, centre);
        }
    }

    /// <summary>The best point that needs no further finish after this one.</summary>
    private Fitness FinishedBy(MemberRecord finish, Fitness found, bool won)
    {
        // At a constraint with no gradient, only the differences gain a little. That must not call for another finish.
        bool onlyDifferencesGained = !won && Evaluator.ConstraintRows > 0 && Evaluator.Best?.Finder == Evaluator.Asker;

        // On a rough surface, each finish gains a little and would call for the next.
        state.FinishesInARow = Evaluator.Best?.Finder == Evaluator.Asker ? state.FinishesInARow + 1 : 0;
        bool creeps = !context.IsFirstRelease && state.FinishesInARow >= (state.IsRugged == true ? 1 : 3);

        // It began beside a known result, and must not do so again.
        bool endedBehindItsStart = finish.ToBeat.Beats(found);
        return onlyDifferencesGained || creeps ? Evaluator.BestFitness : endedBehindItsStart ? finish.ToBeat : found;
    }

    /// <summary>Whether moving half of the coordinates, and moving the other half, add up to moving them all.</summary>
    private async ValueTask<bool> AddsUpAsync(Candidate from)
    {
        var batch = new Batch(context.Dimension, 3);
        double[] to = Zoomed.RandomPoint(0.8);
        foreach ((int place, int j) in Enumerable.Range(0, to.Length).OrderBy(_ => context.Random.NextBits()).Index())
        {
            batch.Points[j, 0] = batch.Points[j, 1 + (place % 2)] = to[j];
            batch.Points[j, 2 - (place % 2)] = from.Position[j];
        }

        await Evaluator.EvaluateAsync(batch);
        double[] rises = [.. batch.Values[..3].Select(value => value - from.Fitness.Value)];
        return Math.Abs(rises[0] - rises[1] - rises[2]) / (Math.Abs(rises[1]) + Math.Abs(rises[2])) < 1e-6;
    }
}
