using System.Security.Cryptography;
using ChaosOpt.Algorithms;
using ChaosOpt.Beliefs;
using ChaosOpt.Known;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using ChaosOpt.Trials;
using static System.FormattableString;

namespace ChaosOpt.Rounds;

/// <summary>
/// A study that has passed validation, with its problem compiled and every default settled. The defaults follow from
/// the study alone, never from the machine. Threads share it.
/// </summary>
internal sealed class StudyPlan
{
    private StudyPlan(Study study, Problem? problem = null, long inherited = 0)
    {
        CheckSettings(study);
        (Given, Study) = (study, WithSeed(study));
        Problem = problem ?? Problem.Create(study.Objective, study.Variables);
        Algorithm = AlgorithmCatalogue.Find(study.Search);
        Options = Algorithm.Bind(study.Search.Options);
        Topology = study.Search.Topology ?? Algorithm.Topology;
        Rules = RoundRules.For(this);
        long usualBudget = Rules.EvaluationsPerVariable * Problem.Layout.SlotCount;
        Budget = study.Stop.Evaluations ?? (study.Stop.Time is null ? usualBudget : null);
        Horizon = Budget ?? (Rules.OpenEndedBudgets * usualBudget);
        Target = study.Stop.Target is { } target ? Problem.Sign * target : double.NegativeInfinity;

        int dimension = Problem.Space.Dimension;
        int? stated = study.Search.Concurrency;
        Islands = dimension == 0 ? 1
            : study.Search.Islands ?? Math.Min(Algorithm.Islands(Problem.Space, Horizon), stated ?? int.MaxValue);
        IslandBudget = Math.Max(0, Horizon - inherited) / Islands;

        // Where another rule may end the study long before its budget, that says little of how many calls it makes.
        bool mayEndEarly = study.Stop is not { Time: null, Target: null, Patience: null };
        long expected = mayEndEarly ? Math.Min(IslandBudget, usualBudget / Islands) : IslandBudget;
        int usual = HasWorkers ? Options.Concurrency(Math.Max(dimension, 1), expected) : 1;
        usual = Math.Clamp(usual, 1, Limits.Concurrency);
        Concurrency = stated ?? (Islands * usual);
        Width = !HasWorkers ? null : Algorithm.FillsWindow ? Concurrency : Math.Min(Concurrency, Islands * usual);
        Beliefs = Options.Beliefs(IslandBudget);
        Region = AllowedRegion.Of(Problem);
    }

    /// <summary>The study as its user wrote it, perhaps with no seed.</summary>
    public Study Given { get; private init; }

    /// <summary>The study, with its seed.</summary>
    public Study Study { get; }

    public long Seed => Study.Seed!.Value;

    public Problem Problem { get; }

    /// <summary>Whether workers evaluate its objective.</summary>
    public bool HasWorkers => Study.Objective is WorkerObjective;

    /// <summary>The results of earlier work, where the study has any.</summary>
    public KnownPoints? Known { get; private set; }

    /// <summary>The trials that it continues from, where it has any.</summary>
    public InheritedTrials? Inherited { get; private init; }

    public long InheritedCount => Inherited?.Rows.Count ?? 0;

    /// <summary>The points that workers may be sent; null where all are allowed.</summary>
    public AllowedRegion? Region { get; private init; }

    /// <summary>One of them. The first use looks for it, which may take seconds.</summary>
    public AllowedStart? AllowedStart => Region is null ? null : field ??= AllowedStart.Find(Problem, Region);

    public RoundRules Rules { get; }

    public Algorithm Algorithm { get; }

    public AlgorithmOptions Options { get; private init; }

    public int Islands { get; }

    /// <summary>How many trials the islands have out at once, together.</summary>
    public int Concurrency { get; }

    /// <inheritdoc cref="SearchContext.IsFirstRelease"/>
    public bool IsFirstRelease { get; private init; }

    /// <inheritdoc cref="SearchContext.IsAsynchronous"/>
    public bool IsAsynchronous =>
        HasWorkers && (Study.Search.Concurrency is not null || Study.Search.Order == AnswerOrder.Arrival);

    /// <summary>How many workers it can keep busy; null where it takes none.</summary>
    public int? Width { get; }

    public Topology Topology { get; }

    /// <summary>How the islands' belief space works; null where the algorithm has none.</summary>
    public BeliefRules? Beliefs { get; }

    /// <summary>The most evaluations in all; null where only time limits the study.</summary>
    public long? Budget { get; }

    /// <inheritdoc cref="SearchContext.MayConverge"/>
    public bool MayConverge => Study.Stop == new StopRules() && Rules.IsCostly;

    /// <summary>The evaluations that algorithms plan for: the budget, or a long run where there is none.</summary>
    public long Horizon { get; }

    /// <summary>An island's even share of what the inherited trials leave of those.</summary>
    public long IslandBudget { get; }

    /// <summary>The value of a feasible <see cref="Fitness"/> that ends the study.</summary>
    public double Target { get; }

    /// <param name="study">The study.</param>
    /// <param name="problem">Its problem, where that has been compiled already.</param>
    /// <exception cref="StudyException">The study cannot be used; the key says where.</exception>
    public static StudyPlan Create(Study study, Problem? problem = null)
    {
        var plan = new StudyPlan(study, problem);
        MemoryRules.Check(plan);
        if (plan.Algorithm.NeedsBounds && study.Variables.FirstOrDefault(each => new Axis(each).IsOpen) is { } open)
        {
            throw new StudyException(
                $"variables.{open.Name}",
                $"{plan.Algorithm.Name} needs a min and a max for every variable. Add them, or use auto or cma-es.");
        }

        plan.Known = study.Search.Known is null ? null : new KnownPoints(study, plan.Problem);
        return plan;
    }

    /// <summary>The same study as one that continues from those trials. This plan must not be run any more.</summary>
    /// <exception cref="StudyException">It cannot continue from them.</exception>
    public StudyPlan Continue(IReadOnlyList<TableRow> trials)
    {
        var inherited = new InheritedTrials(Study, Problem, trials);
        return new StudyPlan(Study, Problem, trials.Count)
        {
            Given = Given,
            Inherited = inherited,
            Known = new KnownPoints(Study, Problem, inherited),
        };
    }

    /// <summary>The problem of a valid study, for use without a search: that need not fit in memory.</summary>
    /// <exception cref="StudyException">The study cannot be used; the key says where.</exception>
    public static Problem ProblemOf(Study study) => new StudyPlan(study).Problem;

    /// <summary>Draws a seed where there is none: short enough to retype, and exact in any JSON reader.</summary>
    public static Study WithSeed(Study study) =>
        study with { Seed = study.Seed ?? RandomNumberGenerator.GetInt32(1_000_000_000) };

    /// <summary>The same study on that many islands.</summary>
    public StudyPlan WithIslands(int islands) =>
        new(Study with { Search = Study.Search with { Islands = islands } }, Problem) { Given = Given, Known = Known };

    /// <summary>The same study with that seed. Nothing is compiled or read again.</summary>
    public StudyPlan Reseed(long seed) =>
        new(Study with { Seed = seed }, Problem, InheritedCount)
        {
            Given = Given,
            Known = Known,
            Inherited = Inherited,
        };

    /// <summary>The study as near as may be to how version 0.1.0 ran it, to replay a journal of that version.</summary>
    public StudyPlan AsFirstRelease() =>
        new(Study, Problem) { Known = Known, Region = null, Options = Options.AsFirstRelease(), IsFirstRelease = true };

    /// <summary>What to tell a user whose cluster has threads that the study cannot use; else null.</summary>
    public string? AdviseOnIdleThreads(int silos, int threadsOfEach)
    {
        bool sharesEvaluations = Problem.Cost >= ThreadTeam.LeastWork;
        (int used, int all) = (Islands * (sharesEvaluations ? threadsOfEach : 1), silos * threadsOfEach);
        return HasWorkers || used >= all || Problem.Space.Dimension == 0 ? null
            : Invariant($"This study has {Islands:N0} {(Islands == 1 ? "island" : "islands")}, so it can use ")
            + Invariant($"{used:N0} of the cluster's {all:N0} threads. To use them all, set ")
            + Invariant($"islands = {(sharesEvaluations ? silos : all)} under [search]. The islands share the budget.");
    }

    /// <summary>The study's belief space, new or as it was saved; null where its algorithm has none.</summary>
    public BeliefSpace? CreateBeliefSpace(byte[]? saved = null) =>
        Beliefs is null ? null : new BeliefSpace(Problem.Space, Beliefs, saved);

    private static void CheckSettings(Study study)
    {
        Require(
            !string.IsNullOrWhiteSpace(study.Name) && study.Name.Length <= Limits.NameLength,
            "name",
            $"A study's name needs 1 to {Limits.NameLength} characters.");
        Require(study.Seed is null or >= 0, "seed", "The seed must be 0 or more.");
        Require(
            study.Search.Islands is null or (>= 1 and <= Limits.Islands),
            "search.islands",
            Invariant($"A study has 1 to {Limits.Islands:N0} islands."));
        Require(
            study.Search.Concurrency is null or (>= 1 and <= Limits.Concurrency),
            "search.concurrency",
            Invariant($"A study has 1 to {Limits.Concurrency:N0} trials out at once."));
        Require(
            !(study.Search.Concurrency < study.Search.Islands),
            "search.concurrency",
            Invariant(
                $"Each of the {study.Search.Islands:N0} islands needs a trial out. Raise it, or use fewer islands."));
        Require(study.Stop.Evaluations is null or >= 1, "stop.evaluations", "The budget must be 1 or more.");
        Require(study.Stop.Patience is null or >= 1, "stop.patience", "The patience must be 1 or more evaluations.");
        Require(double.IsFinite(study.Stop.Target ?? 0), "stop.target", "The target must be a finite number.");
        Require(study.Stop.Time is null or { Ticks: > 0 }, "stop.time", "The time must be more than 0.");
    }

    private static void Require(bool holds, string key, string cause)
    {
        if (!holds)
        {
            throw new StudyException(key, cause);
        }
    }
}
