using ChaosOpt.Formulas;
using ChaosOpt.Numerics;
using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Problems;

/// <summary>
/// The formulas of a study that workers evaluate. They read an answer's outputs, and its own value under the name
/// <c>value</c>, as further slots after the variables'.
/// </summary>
internal sealed class WorkerFormulas : IBatchFunction
{
    public const string NoValue =
        "The answer has no value. Give it one, or name an output with value = \"...\" under [objective].";

    private const string OwnValue = "value";

    private readonly WorkerObjective objective;
    private readonly PointLayout layout;
    private readonly CompiledFormulas? formulas;

    /// <exception cref="StudyException">An output's name or a formula cannot be used.</exception>
    public WorkerFormulas(WorkerObjective objective, PointLayout variables)
    {
        this.objective = objective = objective with { Outputs = objective.AllOutputs };
        CheckNames(variables);
        bool isTaken = variables.Find(OwnValue) is not null || objective.Let.ContainsKey(OwnValue);
        IEnumerable<Field> outputs = objective.Outputs.Union(isTaken ? [] : [OwnValue])
            .Select((name, place) => new Field(name, variables.SlotCount + place, null, null) { IsOutput = true });
        layout = new PointLayout([.. variables.Fields, .. outputs]);
        if (objective.Value is not null || objective.Constraints.Count > 0 || objective.Let.Count > 0)
        {
            formulas = FormulaCompiler.Compile(
                layout, objective.Value, objective.Constraints, objective.Let, key: "objective.value");
        }
    }

    public IReadOnlyList<ConstraintRow> Constraints => formulas?.Constraints ?? [];

    /// <summary>Null where there are none.</summary>
    public CompiledFormulas? Compiled => formulas;

    public int OutputCount => OutputRows.CountWith(Constraints.Count);

    public double Cost => formulas?.Cost ?? 0;

    /// <summary>Computes the constraints on the variables alone. Those that need an answer get 0.</summary>
    public void Evaluate(LaneMatrix points, int count, LaneMatrix outputs)
    {
        if (Constraints.Count == 0)
        {
            return;
        }

        var extended = new LaneMatrix(layout.SlotCount, points.Stride);
        points.Data.CopyTo(extended.Data, 0);
        formulas!.Evaluate(extended, count, outputs);
        for (int row = 0; row < Constraints.Count; row++)
        {
            if (Constraints[row].UsesOutputs)
            {
                outputs.Row(OutputRows.Constraint(row)).Clear();
            }
        }
    }

    /// <summary>
    /// A worker's answer as the study takes it: with the study's value, and the formulas' constraint values before its
    /// own, or as the failure that it is.
    /// </summary>
    /// <param name="slots">Its point.</param>
    /// <param name="answer">The answer, as it came.</param>
    /// <param name="usualRows">How many constraint rows a valid point has; null until there has been one.</param>
    public Answer Complete(ReadOnlySpan<double> slots, Answer answer, int? usualRows = null)
    {
        if (answer.Failure is not null)
        {
            return answer;
        }

        if (usualRows is { } usual && usual != Constraints.Count + answer.Constraints.Count)
        {
            return Fail(Miscount(Constraints.Count + answer.Constraints.Count, usual));
        }

        if (objective.Outputs.FirstOrDefault(name => double.IsNaN(Read(answer, name))) is { } missing)
        {
            return Fail(
                $"The answer has no number for the output {Wording.Quote(missing)}."
                + Suggestion.For(missing, answer.Outputs.Keys.Except(objective.Outputs)));
        }

        var point = new LaneMatrix(layout.SlotCount, 1);
        LaneMatrix outputs = OutputRows.Create(Constraints.Count, 1);
        point.WriteColumn(0, Extend(slots, answer));
        outputs[OutputRows.Value, 0] = double.IsNaN(answer.Value) ? Read(answer, OwnValue) : answer.Value;
        formulas?.Evaluate(point, 1, outputs);
        (double value, double[] constraints) = (outputs[OutputRows.Value, 0], outputs.ConstraintsOf(0));
        return !double.IsFinite(value) ? Fail(objective.Value is not null
                ? $"The formula of the value is infinite or not a number{Cause()}."
                : NoValue)
            : constraints.Any(double.IsNaN) ? Fail($"A constraint's formula is not a number{Cause()}.")
            : new Answer(value, [.. constraints, .. answer.Constraints], failure: null) { Outputs = answer.Outputs };

        string Cause() => formulas!.ExplainFailure(point.Column(0)) is { } cause ? $": {cause}" : "";

        Answer Fail(string cause) => new(double.NaN, [], cause) { Outputs = answer.Outputs };
    }

    /// <summary>The slots that the formulas read: a point's, and then its answer's outputs.</summary>
    public double[] Extend(ReadOnlySpan<double> slots, Answer answer) =>
        [.. slots, .. layout.Fields.Where(each => each.IsOutput).Select(each => Read(answer, each.Name))];

    /// <summary>Why an answer fails that has so many constraint rows, where valid ones have another number.</summary>
    public string Miscount(int rows, int usual) =>
        Invariant($"The number of constraint values in an answer changed from {usual - Constraints.Count} ")
        + Invariant($"to {rows - Constraints.Count}.");

    private static double Read(Answer answer, string name) =>
        answer.Outputs.GetValueOrDefault(name, name == OwnValue ? answer.Value : double.NaN);

    private void CheckNames(PointLayout variables)
    {
        HashSet<string> seen = [];
        string? fault = Answer.FlawOfOutputs(objective.Outputs) ?? objective.Outputs
            .Select(name => !seen.Add(name) ? $"The output {Wording.Quote(name)} is listed twice."
                : variables.Find(name) is not null ? $"{Wording.Quote(name)} is a variable too. Rename one of them."
                : objective.Let.ContainsKey(name) ? $"{Wording.Quote(name)} is a let too. Rename one of them."
                : null)
            .FirstOrDefault(cause => cause is not null);
        if (fault is not null)
        {
            throw new StudyException("objective.outputs", fault);
        }
    }
}
