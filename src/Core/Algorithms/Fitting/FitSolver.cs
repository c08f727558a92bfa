using ChaosOpt.Algorithms.Local;
using ChaosOpt.Fits;
using ChaosOpt.Problems;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Fitting;

/// <summary>
/// Solves a fit in stages. Each is a <see cref="MultiStart"/>, on a sample where the rows are many, and then a descent
/// on all rows. The residuals there say how much agreement is enough, and which rows the next sample must hold. Work on
/// a sample is the search's own, as a surrogate model's is: it is no evaluation, and only proposes where to descend.
/// </summary>
internal sealed class FitSolver : Solver
{
    /// <summary>The chains that must agree where the residuals look like noise, and where they do not.</summary>
    private const int FewAgreements = 2, ManyAgreements = 8;

    /// <summary>
    /// Further agreement is sought anyway until a stage has taken so many operations: some milliseconds.
    /// </summary>
    private const double CheapWork = 2e7;

    /// <summary>The evaluations for each variable that the first stage may take, and the longest.</summary>
    private const int FirstEffort = 500, MostEffort = 4000;

    /// <summary>A minimum is refined on one row in so many, which spares iterations on all.</summary>
    private const int Thinning = 16;

    private Problem? sampled;

    public required MultiStart Search { get; set; }

    /// <summary>The rows on which it searches; null for all.</summary>
    public int[]? Sample { get; set; }

    /// <summary>How many rows of a sample are spread evenly.</summary>
    public int SampleSize { get; set; }

    /// <summary>Whether this stage sees the pattern that the residuals had before it.</summary>
    public bool SeesPattern { get; set; }

    public int Stage { get; set; }

    /// <summary>The descent on all rows that ends a stage on a sample.</summary>
    public FitDescent? Finish { get; set; }

    /// <summary>Whether the study's start has yet to be followed on all rows.</summary>
    public bool OwesStart { get; set; }

    /// <summary>The best minimum on all rows, and how many independent chains have led to it.</summary>
    public Candidate? Found { get; set; }

    public int Agreements { get; set; }

    /// <summary>Whether it is only a sample's minimum, which leaves a faint pattern of its own.</summary>
    public bool IsRough { get; set; }

    /// <summary>Whether its residuals have a pattern, which a better minimum might explain.</summary>
    public bool HasPattern { get; set; }

    /// <summary>Whether a stage that saw that pattern has found nothing better.</summary>
    public bool IsConfirmed { get; set; }

    /// <summary>The evaluations of the stages that have ended, on their own rows; and of those on all rows.</summary>
    public long Spent { get; set; }

    public long Counted { get; set; }

    /// <summary>Whether it has ended because independent starts agree on the island's best point.</summary>
    public bool HasConverged { get; set; }

    public static bool Suits(SearchContext context) =>
        context.Evaluator.HasResiduals && context.Space.Continuous.Length is > 0 and <= Sqp.LargestSize;

    /// <param name="context">The search's context.</param>
    /// <param name="isFirst">Whether it opens the search, and so follows the start and may use samples.</param>
    public static FitSolver Start(SearchContext context, bool isFirst)
    {
        bool hasStart = isFirst && context is { Start: not null, Space.Start: not null };
        bool samples = isFirst && (context.MayConverge || context.IsOpenEnded) && !IsConvex(context);
        var solver = new FitSolver { Best = new double[context.Dimension], Search = new() };
        solver.Open(context, samples ? Math.Max(256, 48 * context.Dimension) : int.MaxValue, null);
        if (hasStart)
        {
            (solver.Search.Given, solver.Search.IsIndependent) = (context.Space.Start, true);
            solver.OwesStart = solver.Sample is not null;
        }

        return solver;
    }

    public override async ValueTask<StepOutcome> StepAsync(SearchContext context)
    {
        long before = context.Evaluator.Used;
        StepOutcome outcome = Finish is null ? await SearchAsync(context) : await FinishAsync(context, Finish);
        Counted += context.Evaluator.Used - before;

        // The other members of the portfolio get their turn on what this one cannot settle.
        double most = Math.Min(context.Budget, 2.5 * MostEffort * context.Dimension) / (context.MayConverge ? 2 : 4);
        bool givesWay = Counted > most && Finish is null && Search.Descent is null;
        return givesWay ? StepOutcome.Converged : outcome;
    }

    private static bool IsConvex(SearchContext context) => context.Evaluator.Problem is { Constraints: [] } problem
        && problem.LinearCoordinates.Length == context.Dimension && problem.Fit!.Loss?.IsConvex != false;

    /// <summary>Begins a stage, from the best point so far.</summary>
    private void Open(SearchContext context, int size, ResidualPattern? pattern)
    {
        FitFunction fit = context.Evaluator.Problem.Fit!;
        while (size <= fit.RowsUsed / 2 && HasPattern && pattern?.ShowsIn(size) == false)
        {
            size *= 2;
        }

        bool isSampled = size <= fit.RowsUsed / 2;
        (SampleSize, SeesPattern, sampled) = (size, (HasPattern && pattern is not null) || !isSampled, null);
        Sample = isSampled ? RowSample.Draw(fit, size, pattern, context.Random) : null;
        Search = new MultiStart
        {
            Given = context.Evaluator.Best?.Position,
            IsIndependent = false,
            Breadth = Math.Min(5 + Stage, 7),
            IsBrief = isSampled,
        };
    }

    private async ValueTask<StepOutcome> SearchAsync(SearchContext context)
    {
        Problem problem =
            Sample is null ? context.Evaluator.Problem : sampled ??= context.Evaluator.Problem.Over(Sample);
        await Search.StepAsync(
            Sample is null ? context : context with { Evaluator = context.Evaluator.For(problem, Search.Leader) });
        if (Sample is null && Search is { Descent: null, Leader: { } latest })
        {
            Array.ForEach(Search.Minima, context.Evaluator.Note);
            Consider(latest);
        }

        if (Search.Descent is not null || !IsStageOver(context, problem))
        {
            return StepOutcome.Searching;
        }

        Spent += Search.Spent;
        if (Search.Leader is not { Fitness.IsFeasible: true } leader)
        {
            return StepOutcome.Converged;
        }

        if (Sample is null || (Search.FirstLeads && Found is not null && !IsRough && !HasPattern && IsBest(context)))
        {
            Enter(context, Sample is null ? leader : Found!, Search.Agreements);
            return Review(context);
        }

        Minimum chosen = problem.Ties!.Choose(Search.Minima, leader);
        Candidate from = await context.Evaluator.MeasureAsync(await RefineAsync(context, chosen.Point.Position));
        Finish = FitDescent.From(from, DescentKind.Minimum);
        Finish.IsFromStart = chosen.IsFromStart;

        // What only one chain has found is seldom the answer, and serves only to show what it leaves unexplained.
        Finish.Solver = Search.Agreements + (Search.FirstLeads ? Agreements : 0) < 2 ? null : Finish.Solver;
        return StepOutcome.Searching;
    }

    /// <summary>Descends from the sample's minimum on a larger sample, where the rows are many enough.</summary>
    private async ValueTask<double[]> RefineAsync(SearchContext context, double[] position)
    {
        Problem problem = context.Evaluator.Problem;
        int size = problem.Fit!.RowsUsed / Thinning;
        if (size < 2 * SampleSize)
        {
            return [.. position];
        }

        Problem larger = problem.Over([.. RowSample.Draw(problem.Fit, size, null, context.Random), .. Sample!]);
        context = context with { Evaluator = context.Evaluator.For(larger, null) };
        var descent = FitDescent.From(await context.Evaluator.MeasureAsync([.. position]), DescentKind.Minimum);
        for (int steps = 0; steps < Thinning && descent.Solver is not null; steps++)
        {
            await descent.StepAsync(context);
        }

        return [.. descent.Point.Position];
    }

    private bool IsStageOver(SearchContext context, Problem rows)
    {
        int n = context.Dimension;
        bool isEnough = Search.Agreements >= Math.Max(1, Wanted() - Agreements + (Stage == 0 ? 1 : 0))
            && (Search.Agreements >= ManyAgreements || Search.Spent * rows.Cost >= CheapWork)
            && Spent + Search.Spent >= DueEffort(context);
        return isEnough || (IsConvex(context) && Search.Leader is not null)
            || Search.Spent >= Math.Min(FirstEffort << Math.Min(Stage, 8), MostEffort) * n;
    }

    private bool IsBest(SearchContext context) =>
        Found is not null && MultiStart.Agree(context.Evaluator.Problem, Found, context.Evaluator.Best);

    /// <summary>
    /// The evaluations that a doubtful minimum is worth. The more descents end elsewhere, the more minima there are.
    /// </summary>
    private double DueEffort(SearchContext context) =>
        HasPattern || Search.LeadsByChance(Sample?.Length ?? context.Evaluator.Problem.Fit!.RowsUsed)
            ? MostEffort * context.Dimension * Math.Max(0.1, (double)Search.Strays / Math.Max(1, Search.Descents))
            : 0;

    private int Wanted() => HasPattern ? ManyAgreements : FewAgreements;

    private async ValueTask<StepOutcome> FinishAsync(SearchContext context, FitDescent finish)
    {
        bool isRough = finish.Solver is null;
        if (!await finish.StepAsync(context))
        {
            return StepOutcome.Searching;
        }

        Finish = null;
        context.Evaluator.Note(new Minimum(finish.Point, finish.IsFromStart));
        if (Search.Leader is { } leader)
        {
            NoteTwin(context, leader, finish.Point);
        }

        Enter(context, finish.Point, Search.Agreements, isRough);
        StepOutcome outcome = Review(context, mayEnd: !OwesStart || finish.IsFromStart);
        if (OwesStart && !HasConverged)
        {
            // The sample may have lacked the very rows that the user's start is right about.
            Finish = FitDescent.From(
                await context.Evaluator.MeasureAsync([.. context.Space.Start!]), DescentKind.Start);
        }

        OwesStart = false;
        return outcome;
    }

    /// <summary>
    /// A tie on the sample is one on all rows: it comes from the model's symmetry or the data's spacing.
    /// </summary>
    private void NoteTwin(SearchContext context, Candidate leader, Candidate finished)
    {
        Problem problem = sampled ??= context.Evaluator.Problem.Over(Sample!);
        Candidate chosen = problem.Ties!.Choose(Search.Minima, leader).Point;
        if (problem.Ties.FindTwin(Search.Minima, leader, chosen, problem.ValueAtPosition) is { } twin)
        {
            context.Evaluator.Note(new Minimum(finished with { Position = twin.Point.Position }, IsEstimate: true));
        }
    }

    /// <summary>Takes in a minimum on all rows, to which so many chains have led.</summary>
    private void Enter(SearchContext context, Candidate end, int chains, bool isRough = false)
    {
        bool agrees = MultiStart.Agree(context.Evaluator.Problem, end, Found), isNew = !agrees && end.Beats(Found);
        Agreements = agrees || (isNew && Search.FirstLeads) ? Agreements + chains : isNew ? chains : Agreements;
        IsConfirmed = !isNew && (IsConfirmed || (SeesPattern && Search.Descents > 0));
        (Found, IsRough) = end.Beats(Found) ? (end, isRough) : (Found, IsRough);
        Consider(end);
    }

    /// <summary>Ends the run, or opens the next stage.</summary>
    private StepOutcome Review(SearchContext context, bool mayEnd = true)
    {
        Problem problem = context.Evaluator.Problem;
        ResidualPattern? pattern = Found is null || IsConvex(context) || !(context.MayConverge || Sample is not null)
            ? null
            : new ResidualPattern(problem.Fit!, problem.Space.Decode(Found.Position).Slots);
        HasPattern = pattern is { IsNoise: false } && !IsRough;
        bool needsAllRows = Sample is not null && !IsRough && !HasPattern && HasIdleTerm(problem);
        HasConverged = mayEnd && !needsAllRows && IsBest(context) && !IsRough && (IsConvex(context)
            || (Agreements >= Wanted() && (!HasPattern || IsConfirmed) && Spent >= DueEffort(context)));
        if (HasConverged)
        {
            return StepOutcome.Converged;
        }

        // A sample of the rows that fit worst favours other minima, so once it has failed, even ones take turns with
        // it.
        Stage++;
        int size = Sample is null || needsAllRows ? int.MaxValue : Stage % 2 == 1 ? SampleSize : 2 * SampleSize;
        Open(context, size, (!IsConfirmed || Stage % 2 == 1) ? pattern : null);
        return StepOutcome.Searching;
    }

    /// <summary>Whether a term's factor is 0 at its bound. No descent can see where it would help.</summary>
    private bool HasIdleTerm(Problem problem)
    {
        SearchSpace space = problem.Space;
        bool IsOff(int j) => space.Lower[j] * space.Upper[j] == 0 && Math.Abs(Found!.Position[j]) < 1e-20;
        return Found is not null && Array.Exists(
            problem.LinearCoordinates,
            j => IsOff(j) && problem.Fit!.Shape.Terms().Any(term => term.Length > 1 && term.Contains(space.SlotOf(j))));
    }

    private void Consider(Candidate point)
    {
        if (point.Fitness.Beats(BestFitness))
        {
            BestFitness = point.Fitness;
            point.Position.CopyTo(Best, 0);
        }
    }
}
