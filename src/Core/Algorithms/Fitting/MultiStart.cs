using ChaosOpt.Algorithms.Local;
using ChaosOpt.Fits;
using ChaosOpt.Problems;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Fitting;

/// <summary>
/// The search for a fit's lowest minimum on one set of rows. A chain begins with a descent from a guess, and then
/// guesses one term again at a time while that helps. Chains that end at the same minimum independently agree.
/// </summary>
internal sealed class MultiStart
{
    private FitGuesses? guesses;

    /// <summary>Where the first descent begins; null for a guess.</summary>
    public double[]? Given { get; set; }

    /// <summary>
    /// Whether the chain under way owes nothing to an earlier one. A given point does, unless it is the start.
    /// </summary>
    public bool IsIndependent { get; set; } = true;

    /// <summary>A descent begins at the best of up to two to this power guesses.</summary>
    public int Breadth { get; init; }

    /// <inheritdoc cref="LevenbergMarquardt.IsBrief"/>
    public bool IsBrief { get; init; }

    public FitDescent? Descent { get; set; }

    /// <summary>The best minimum of the chain under way, and the descents since it was found.</summary>
    public Candidate? Chain { get; set; }

    public int Misses { get; set; }

    /// <summary>The best minimum of all, and how many independent chains have reached it.</summary>
    public Candidate? Leader { get; set; }

    public int Agreements { get; set; }

    /// <summary>Whether the leader is still the minimum that the first descent reached.</summary>
    public bool FirstLeads { get; set; }

    /// <summary>The minima that tie with the leader.</summary>
    public Minimum[] Minima { get; set; } = [];

    public int Descents { get; set; }

    /// <summary>The descents that ended above the leader.</summary>
    public int Strays { get; set; }

    /// <summary>The value of the second best minimum.</summary>
    public double RunnerUp { get; set; } = double.PositiveInfinity;

    public long Spent { get; set; }

    /// <summary>Whether two minima are the same, or differ by far less than the data can tell.</summary>
    public static bool Agree(Problem problem, Candidate one, Candidate? other)
    {
        if (other is not { Fitness: { IsFeasible: true, Value: var value } } || !one.Fitness.IsFeasible)
        {
            return false;
        }

        double difference = Math.Abs(one.Fitness.Value - value);
        return difference <= Math.Min(1e-5, 0.01 / problem.Fit!.RowsUsed) * value
            || problem.Fit.Ties(one.Fitness.Value, value)
            || (!problem.Ties!.AreApart(one, other) && difference <= (1e-3 * value) + (1e-18 * problem.Fit.LeftSquare));
    }

    /// <summary>
    /// Whether the leader is no further ahead than chance would put it. Some term may then fit only noise, while what
    /// it should fit has not been found.
    /// </summary>
    public bool LeadsByChance(int rows) => RunnerUp < Leader?.Fitness.Value * (1 + (20.0 / rows));

    public async ValueTask StepAsync(SearchContext context)
    {
        guesses ??= new FitGuesses(context.Evaluator.Problem, context.Random);
        long before = context.Evaluator.Used;
        if (Descent is null)
        {
            Descent = await BeginAsync(context);
        }
        else if (await Descent.StepAsync(context))
        {
            Close(context.Evaluator.Problem, new Minimum(Descent.Point, Descent.IsFromStart));
            Descent = null;
        }

        Spent += context.Evaluator.Used - before;
    }

    private async ValueTask<FitDescent?> BeginAsync(SearchContext context)
    {
        bool isStart = Given is not null && IsIndependent;
        int count = 1 << (Descents == 0 ? 2 : 1 + context.Random.NextIndex(Breadth));
        Candidate? from = Given is not null
            ? await context.Evaluator.MeasureAsync([.. Given])
            : await guesses!.BestAsync(context, count, Chain);
        IsIndependent |= Given is null && Chain is null;
        Given = null;
        return from is null ? null : FitDescent.From(from, isStart ? DescentKind.Start : DescentKind.Guess, IsBrief);
    }

    private void Close(Problem problem, Minimum minimum)
    {
        Candidate end = minimum.Point;
        int patience = guesses!.Terms > 1 ? 2 * guesses.Terms : 1;
        bool agrees = Agree(problem, end, Leader), gains = end.Beats(Chain) && !Agree(problem, end, Chain);
        (Chain, Misses) = gains ? (end, agrees ? patience : 0) : (Chain, Misses + 1);
        int vote = IsIndependent && gains ? 1 : 0;
        Agreements = agrees ? Agreements + vote : end.Beats(Leader) ? vote : Agreements;
        Strays += agrees || end.Beats(Leader) ? 0 : 1;
        Candidate? loser = agrees ? null : end.Beats(Leader) ? Leader : end;
        RunnerUp = loser is { Fitness.IsFeasible: true } ? Math.Min(RunnerUp, loser.Fitness.Value) : RunnerUp;
        FirstLeads = Descents == 0 || (FirstLeads && (agrees || !end.Beats(Leader)));
        Leader = end.Beats(Leader) ? end : Leader;
        Minima = problem.Ties!.Add(Minima, minimum);
        Descents++;
        if (Misses >= patience)
        {
            // Where chains fall short of the leader, it may be short of the best itself, and is the nearest to it.
            bool hasFallenShort = IsIndependent && Chain is not null && !Agree(problem, Chain, Leader);
            (Chain, Misses, IsIndependent) = (hasFallenShort ? Leader : null, 0, false);
        }
    }
}
