using System.Runtime.CompilerServices;
using ChaosOpt.Benchmarks;
using ChaosOpt.Fits;
using ChaosOpt.Formulas;
using ChaosOpt.Numerics;
using ChaosOpt.Space;
using ChaosOpt.Text;

namespace ChaosOpt.Problems;

/// <summary>A study's variables, objective and constraints, validated and compiled. Threads share it.</summary>
internal sealed class Problem
{
    /// <summary>How many characters of a point a message shows.</summary>
    private const int LongestPoint = 400;

    private readonly IBatchFunction? formulas;
    private readonly IBatchFunction? function;
    private readonly Tolerances? tolerances;
    private readonly Lazy<Kinks>? kinks;

    private Problem(Objective objective, IReadOnlyList<Variable> variables, SearchSpace space, IBatchFunction? function)
    {
        Objective = objective;
        Variables = variables;
        Space = space;
        Sign = objective.Goal == Goal.Maximize ? -1 : 1;
        this.function = function;
        if (objective is FitObjective fit)
        {
            Fit = FitCompiler.Compile(fit, space.Layout);
            int[] linear = Fit.Shape.Linear(space.Continuous.Select(space.SlotOf));
            LinearCoordinates = Array.FindAll(space.Continuous, j => linear.Contains(space.SlotOf(j)));
            Ties = new TiedMinima(Fit, space);
            Statistics = new FitStatistics(Fit, space, variables, objective.Let);
        }

        string? formula = (objective as FormulaObjective)?.Formula;
        if (objective is WorkerObjective workers)
        {
            Answers = new WorkerFormulas(workers, space.Layout);
            (formulas, Constraints) = (Answers, Answers.Constraints);
        }
        else if (formula is not null || objective.Constraints.Count > 0 || objective.Let.Count > 0)
        {
            CompiledFormulas compiled = FormulaCompiler.Compile(
                space.Layout, formula, objective.Constraints, objective.Let, Fit?.Columns);
            (formulas, Constraints) = (compiled, compiled.Constraints);
            kinks = compiled.MayHaveKinks
                ? new(() => FormulaCompiler.CompileKinks(space.Layout, objective, Fit?.Columns))
                : null;
        }

        tolerances = Constraints.Any(row => row.IsEquality)
            ? new Tolerances(objective, Answers?.Compiled ?? (CompiledFormulas)formulas!, space, Answers)
            : null;
    }

    public Objective Objective { get; }

    /// <summary>The study's variables, or the one that a benchmark brings.</summary>
    public IReadOnlyList<Variable> Variables { get; }

    public SearchSpace Space { get; }

    public PointLayout Layout => Space.Layout;

    public IReadOnlyList<ConstraintRow> Constraints { get; } = [];

    /// <summary>Compiled when a descent first asks. Formulas of workers' answers have none.</summary>
    public Kinks Kinks => kinks?.Value ?? Kinks.None;

    /// <summary>Completes answers by the study's formulas; null unless workers evaluate.</summary>
    public WorkerFormulas? Answers { get; }

    /// <summary>The compiled fit, where the objective is one.</summary>
    public FitFunction? Fit { get; private set; }

    /// <summary>The coordinates of the variables in which a fit's residuals are linear.</summary>
    public int[] LinearCoordinates { get; } = [];

    public TiedMinima? Ties { get; private set; }

    public FitStatistics? Statistics { get; }

    /// <summary>Whether the value is a sum over rows, which can be linearized.</summary>
    public bool HasResiduals => Fit is not null;

    /// <summary>The factor between the objective's values and those of a <see cref="Fitness"/>, either way.</summary>
    public double Sign { get; }

    /// <summary>Roughly the arithmetic operations for one point.</summary>
    public double Cost => (formulas?.Cost ?? 0) + (function?.Cost ?? 0) + (Fit?.Cost ?? 0);

    /// <exception cref="StudyException">The objective or the variables cannot be used.</exception>
    public static Problem Create(Objective objective, IReadOnlyList<Variable> variables)
    {
        if (!(objective.Tolerance >= 0 && double.IsFinite(objective.Tolerance)))
        {
            throw new StudyException("objective.tolerance", "The tolerance must be a finite number, 0 or more.");
        }

        IBatchFunction? function = null;
        if (objective is BenchmarkObjective benchmark)
        {
            if (variables.Count > 0)
            {
                throw new StudyException(
                    "variables", "A benchmark defines its own variable, x. Set objective.bounds to change its box.");
            }

            BenchmarkInstance instance = BenchmarkCatalogue.Create(benchmark);
            variables = [instance.Variable];
            function = instance.Function;
        }

        VariableRules.Check(variables);
        var space = new SearchSpace(variables);
        if (objective is CommandObjective command)
        {
            _ = new CommandTemplate(command, space.Layout);
        }

        return new Problem(objective, variables, space, function);
    }

    /// <summary>The problem of minimizing a function over this one's variables, with no constraints.</summary>
    public Problem With(IBatchFunction other) => new(new BenchmarkObjective(""), Variables, Space, other);

    /// <summary>This fit over those of its rows, for a search.</summary>
    public Problem Over(int[] sample)
    {
        var copy = (Problem)MemberwiseClone();
        copy.Fit = Fit!.Over(sample);
        copy.Ties = new TiedMinima(copy.Fit, Space);
        return copy;
    }

    /// <summary>Computes those of the <see cref="OutputRows"/> that need no user's code.</summary>
    /// <returns>How many points it has computed: fewer than asked for only after a cancellation.</returns>
    public int Compute(
        LaneMatrix points,
        int count,
        LaneMatrix outputs,
        ThreadTeam? team = null,
        CancellationToken cancellation = default)
    {
        formulas?.Evaluate(points, count, outputs, team);
        function?.Evaluate(points, count, outputs, team);
        return Fit is null ? count : new RowSweep(Fit, points, team, cancellation).Evaluate(count, outputs);
    }

    /// <summary>The constraints' rows alone, for a fit whose values come with its factor.</summary>
    public void Constrain(LaneMatrix points, int count, LaneMatrix outputs) =>
        formulas?.Evaluate(points, count, outputs);

    /// <summary>The value of a formula, a benchmark or a fit at one point, given by its slots.</summary>
    public double ValueAt(ReadOnlySpan<double> slots)
    {
        var point = new LaneMatrix(Layout.SlotCount, 1);
        var outputs = OutputRows.Create(Constraints.Count, 1);
        point.WriteColumn(0, slots);
        Compute(point, 1, outputs);
        return outputs[OutputRows.Value, 0];
    }

    public double ValueAtPosition(double[] position) => ValueAt(Space.Decode(position).Slots);

    /// <summary>
    /// The fitness of a point with that value and those constraint values. Its violation is the sum of their excesses.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Fitness Judge(double value, ReadOnlySpan<double> constraints)
    {
        double violation = constraints.IsEmpty ? 0 : Violation(constraints);
        return double.IsFinite(value) && !double.IsNaN(violation) ? new(Sign * value, violation) : Fitness.Failed;
    }

    /// <summary>
    /// The fitness of a worker's answer that has been <see cref="WorkerFormulas.Complete">completed</see>.
    /// </summary>
    public Fitness Judge(Answer completed) => Judge(completed.Value, [.. completed.Constraints]);

    /// <summary>By how much a constraint row's value misses the constraint; 0 or less where it is met.</summary>
    public double Excess(int row, double value) =>
        IsEquality(row) ? Math.Abs(value) - Tolerance(row) : value;

    public bool IsEquality(int row) => row < Constraints.Count && Constraints[row].IsEquality;

    /// <summary>How far apart the sides of an equality may be.</summary>
    public double Tolerance(int row) => tolerances![row];

    /// <summary>A warning of the equalities that a solution meets only by their tolerance; null if none.</summary>
    public string? WarnOfTolerance(Solution best) => tolerances?.Warn(best);

    /// <summary>Names a variable that has run far out on a side with no bound; null where none has.</summary>
    public string? WarnOfRunaway(Solution best)
    {
        double[] slots = [.. best.Variables.Slots];
        int[] runaways =
        [
            .. from each in Space.Axes.Index()
               let slot = Space.SlotOf(each.Index)
               where each.Item.HasRunAway(slots[slot])
               orderby Math.Abs(slots[slot]) descending
               select slot,
        ];
        return runaways is not [int farthest, ..] ? null
            : FormattableString.Invariant(
                $"{Layout.Columns().ElementAt(farthest)} has reached {slots[farthest]:0.##e0}")
            + ", so the objective may have no optimum. Check its sign and its goal, or add a bound.";
    }

    /// <summary>Why the formulas fail at a point, to follow a colon; null where they are not the cause.</summary>
    public string? ExplainFailure(double[] slots)
    {
        string? cause = Fit is not null && !double.IsFinite(ValueAt(slots))
            ? FitFailure.Explain(Fit, slots)
            : (formulas as CompiledFormulas)?.ExplainFailure(slots);
        return cause is null
            ? null
            : $"{cause}. The point was {Wording.Abridge(new Point(Layout, slots).ToString(), LongestPoint)}.";
    }

    /// <summary>A candidate in the user's terms.</summary>
    public Solution Describe(Candidate candidate) => new()
    {
        Value = Sign * candidate.Fitness.Value,
        Feasible = candidate.Fitness.IsFeasible,
        Variables = candidate.Slots is { } slots ? new Point(Layout, slots) : Space.Decode(candidate.Position),
        FoundBy = candidate.Finder,
        Violation = candidate.Fitness.Violation,
        Outputs = candidate.Outputs,
        Constraints =
        [
            .. from row in Enumerable.Range(0, candidate.Constraints.Length)
               where !(candidate.IsKnown && Constraints[row].UsesOutputs)
               let margin = 0 - Excess(row, candidate.Constraints[row])
               select new ConstraintMargin(NameOf(row), Math.Clamp(margin, double.MinValue, double.MaxValue)),
        ],
    };

    /// <summary>NaN where a constraint is NaN. Infinity is kept for failures.</summary>
    private double Violation(ReadOnlySpan<double> constraints)
    {
        double sum = 0;
        for (int row = 0; row < constraints.Length; row++)
        {
            sum += Math.Max(0, Excess(row, constraints[row]));
        }

        return Math.Min(sum, double.MaxValue);
    }

    /// <summary>The rows after the formulas' come from workers' answers, and count from 1.</summary>
    private string NameOf(int row) => row < Constraints.Count
        ? Constraints[row].Text
        : FormattableString.Invariant($"constraints[{row - Constraints.Count + 1}] <= 0");
}
