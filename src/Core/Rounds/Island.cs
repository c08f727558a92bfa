using System.Text.Json;
using System.Text.Json.Serialization;
using ChaosOpt.Algorithms;
using ChaosOpt.Algorithms.Custom;
using ChaosOpt.Beliefs;
using ChaosOpt.Evaluation;
using ChaosOpt.Fits;
using ChaosOpt.Numerics;
using ChaosOpt.Space;
using ChaosOpt.Text;
using ChaosOpt.Trials;

namespace ChaosOpt.Rounds;

/// <summary>
/// One optimizer instance: it steps its search through each round's quota, hands it migrants, and restarts it when
/// it converges. The same orders always give the same reports, also after <see cref="Save"/> and a restore.
/// </summary>
internal sealed class Island
{
    /// <summary>So many repeats count as one evaluation towards a quota, so that a round of repeats ends too.</summary>
    private const int RepeatsPerEvaluation = 16;

    private readonly StudyPlan plan;
    private readonly int index;
    private readonly IslandRecord record;
    private readonly Evaluator evaluator;
    private readonly IslandState state;
    private ISearch? search;
    private string? fault;

    /// <summary>Makes a new island, or one that goes on from what <see cref="Save"/> gave.</summary>
    public Island(
        StudyPlan plan, int index, byte[]? saved = null, IAnswerSource? answers = null, ThreadTeam? team = null)
    {
        this.plan = plan;
        this.index = index;
        record = new IslandRecord(plan.Problem, plan.Target);
        Snapshot<JsonElement?>? snapshot = saved is null ? null : StateJson.Read<Snapshot<JsonElement?>>(saved);
        state = snapshot?.Island ?? NewState();
        (record.Used, record.Best) = (snapshot?.Used ?? 0, snapshot is null ? state.Start : snapshot.Best);
        record.Minima = state.Minima;
        record.LeastInfeasibleValue = snapshot?.LeastInfeasibleValue ?? double.PositiveInfinity;

        SearchSettings settings = plan.Study.Search;
        int concurrency = (plan.Concurrency + plan.Islands - 1 - index) / plan.Islands;
        int mostOut = settings.Concurrency is null ? int.MaxValue : concurrency;
        var rules = new CallRules(index, plan.Islands, plan.InheritedCount, mostOut, settings.Order);
        WorkerOutputs? workers =
            answers is null ? null : new(record, new TrialCaller(record, answers, rules, plan.Known));
        evaluator = new Evaluator(record, workers, state.Window)
        {
            Concurrency = concurrency,
            Team = plan.HasWorkers ? null : team,
            Allowed = plan.AllowedStart?.Position is { } inside ? (plan.Region!, inside) : null,
        };
        search = snapshot?.Search is null ? null : CreateSearch(snapshot.Search);
    }

    /// <summary>The evaluations of that round so far. Any thread may ask, to show progress.</summary>
    public long EvaluationsIn(long round) => CountersOf(round)?.Evaluations ?? 0;

    /// <summary>How that round stands, where workers evaluate. Any thread may ask.</summary>
    public RoundProgress? ProgressOf(long round) => CountersOf(round)?.Progress;

    /// <summary>Runs one round. After a cancellation it reports what it did, and is of no further use.</summary>
    public async ValueTask<IslandReport> RunAsync(IslandOrder order, CancellationToken cancellation)
    {
        if (plan.AllowedStart?.Obstacle is { } obstacle)
        {
            return new IslandReport { Obstacle = obstacle, Finished = true };
        }

        var counters = new RoundCounters(order.Limit, cancellation)
        {
            Round = order.Round,
            StudyBest = order.StudyBest,
            Log = order.Log ? [] : null,
            FailureAllowance = plan.HasWorkers ? order.FailureAllowance : null,
            Patience = order.SinceImprovement is { } since
                ? new PatienceCounter(plan.Study.Stop.Patience!.Value, order.StudyBest, since)
                : null,
            ConstraintRows = order.ConstraintRows,
        };
        record.Counters = counters;
        if (record.Best is { } best && plan.Rules.Rejects(best, order))
        {
            (search, state.Start, state.Migrant, record.Best) = (null, null, null, plan.Known?.Best);
            evaluator.Window.Filler = null;
        }

        if (order.Migrant is not null)
        {
            state.Migrant = record.Best = order.Migrant;
        }

        if (order.Knowledge is { } knowledge && knowledge.Era != state.Era)
        {
            // A migrant from the old era would lead the new population back to the old optimum.
            EndSearch();
            (state.Era, state.Migrant) = (knowledge.Era, null);
        }

        try
        {
            while (counters.Evaluations + (counters.Repeats / RepeatsPerEvaluation) < order.Quota
                && !state.Finished
                && !order.Drains
                && !record.HasMetTarget
                && !counters.IsOutOfPatience
                && !cancellation.IsCancellationRequested)
            {
                (long evaluations, long repeats) = (counters.Evaluations, counters.Repeats);
                if (record.Used == 0 && !state.HasStarted && index == 0 && plan.Problem.Space.Start is { } start)
                {
                    await EvaluateStartAsync(start);
                }
                else if (state.UntriedPoints.AreDue())
                {
                    record.Asker = null;
                    state.Finished = !await state.UntriedPoints.TryAsync(CreateContext());
                }
                else if (await NextSearch(order.Knowledge).StepAsync() is not StepOutcome.Searching and var outcome)
                {
                    EndSearch();
                    state.Finished |= outcome == StepOutcome.Final;
                }

                if (state.UntriedPoints.GoesStale(counters.Evaluations - evaluations, counters.Repeats - repeats)
                    && search is not null)
                {
                    EndSearch();
                }
            }
        }
        catch (StepCutShortException)
        {
            // A search that was stopped in the middle of a step cannot go on.
            EndSearch();
        }
        catch (ProposerException error)
        {
            GiveUp(error);
        }

        if (order.Drains || state.Finished || cancellation.IsCancellationRequested)
        {
            await DrainAsync();
        }

        return new IslandReport
        {
            Pending = evaluator.Window.Keys,
            IsSpent = counters.IsSpent,
            Best = record.Best,
            Minima = state.Minima = record.Minima,
            Moves = counters.Moves,
            ConstraintRows = counters.ConstraintRows,
            Contribution = (search as ICulturalSearch)?.Contribute(),
            Finished = state.Finished,
            Fault = fault,
        }.With(counters);
    }

    /// <summary>The island's whole state, between two rounds.</summary>
    public byte[] Save() => StateJson.Write(
        new Snapshot<object?>(state, record.Used, record.Best, search?.State, record.LeastInfeasibleValue));

    private RoundCounters? CountersOf(long round) =>
        record.Counters is var counters && counters.Round == round ? counters : null;

    /// <summary>
    /// A continued study draws other numbers than its parent did, since those would only lead to repeats.
    /// </summary>
    private IslandState NewState()
    {
        var random = new RandomStream(plan.Seed, index + (Limits.Islands * plan.InheritedCount));
        return new IslandState
        {
            Random = random,
            RandomLanes = new RandomLanes(random),
            Start = plan.Known?.Best,
            Migrant = plan.Known?.Best,

            // A noisy objective would be called at the start once more.
            HasStarted = plan.InheritedCount > 0 && plan.Study.Objective is WorkerObjective { Noisy: true },
        };
    }

    /// <summary>
    /// Collects the trials that are out: they are paid for. After a cancellation, only those with an answer.
    /// </summary>
    private async ValueTask DrainAsync()
    {
        List<PendingTrial> pending = state.Window.Pending;
        for (int before = int.MaxValue; pending.Count > 0 && pending.Count < before;)
        {
            before = pending.Count;
            try
            {
                await evaluator.Window.CollectAsync(search?.Proposer);
            }
            catch (StepCutShortException)
            {
                // Neither a target nor a cancellation makes the other answers free.
            }
            catch (ProposerException error)
            {
                GiveUp(error);
            }
        }
    }

    private async ValueTask EvaluateStartAsync(double[] start)
    {
        state.HasStarted = true;
        await evaluator.EvaluateAsync([.. start]);
        state.Migrant = state.Start = record.Best;
        state.Finished = start.Length == 0;
    }

    /// <summary>The search to step. A migrant waits until the search has taken its first step.</summary>
    private ISearch NextSearch(Knowledge? knowledge)
    {
        if (search is null)
        {
            return search = CreateSearch(null);
        }

        if (knowledge is not null && search is ICulturalSearch cultural)
        {
            cultural.Learn(knowledge);
        }

        if (state.Migrant is { } migrant && !record.BestFitness.Beats(migrant.Fitness))
        {
            search.Receive(migrant);
        }

        state.Migrant = null;
        return search;
    }

    private void EndSearch()
    {
        (search, state.Start, evaluator.Window.Filler) = (null, null, null);
        state.Restarts++;
        state.Finished = !plan.Options.Restart || plan.Problem.Space.Dimension == 0;
    }

    private void GiveUp(ProposerException error)
    {
        EndSearch();
        fault = $"The algorithm {Wording.Quote(plan.Algorithm.Name)} {error.Message}";
    }

    private ISearch CreateSearch(JsonElement? saved) => plan.Algorithm.Create(CreateContext(), plan.Options, saved);

    private SearchContext CreateContext() => new()
    {
        Space = plan.Problem.Space,
        Evaluator = evaluator,
        Random = state.Random,
        RandomLanes = state.RandomLanes,
        Island = index,
        Islands = plan.Islands,
        Budget = plan.IslandBudget,
        IsOpenEnded = plan.Budget is null,
        MayConverge = plan.MayConverge,
        Restarts = state.Restarts,
        Start = state.Start,
        Known = plan.Known?.All ?? [],
        IsAsynchronous = plan.IsAsynchronous,
        IsFirstRelease = plan.IsFirstRelease,
    };

    private sealed record Snapshot<TSearch>(
        IslandState Island, long Used, Candidate? Best, TSearch Search, double? LeastInfeasibleValue = null);

    private sealed class IslandState
    {
        public required RandomStream Random { get; init; }

        public required RandomLanes RandomLanes { get; init; }

        public Candidate? Start { get; set; }

        public Candidate? Migrant { get; set; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public Minimum[]? Minima { get; set; }

        public int Restarts { get; set; }

        /// <summary>The belief space's era to which the search belongs.</summary>
        public int Era { get; set; }

        public bool Finished { get; set; }

        /// <summary>Whether the study's start has been evaluated, which a repeat does at no cost.</summary>
        public bool HasStarted { get; set; }

        public WindowState Window { get; init; } = new();

        [JsonPropertyName("Leftovers")]
        public UntriedPoints UntriedPoints { get; init; } = new();
    }
}
