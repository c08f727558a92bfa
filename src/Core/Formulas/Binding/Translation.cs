using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Space;

namespace ChaosOpt.Formulas.Binding;

/// <summary>Binds and checks formulas one after another into one program, which starts with the study's lets.</summary>
internal sealed class Translation
{
    private readonly Scope scope;
    private readonly RangeCheck ranges = new();

    public Translation(PointLayout layout, IReadOnlyDictionary<string, string> let, ColumnScope columns)
    {
        scope = new Scope(layout, let, columns);
        Dictionary<string, ParsedFormula> lets = new(StringComparer.Ordinal);
        foreach ((string name, string text) in let)
        {
            lets[name] = layout.Find(name) is null
                ? Reader.Let(name, text)
                : throw new StudyException(
                    $"objective.let.{name}", "A variable has this name too. Rename one of them.");
        }

        foreach (string name in LetOrder.Of(lets))
        {
            (FormulaSource source, Syntax root, _) = lets[name];
            scope.Define(name, new Binder(source, scope, Program).Bind(root));
            ranges.Run(source, Program.Root);
        }
    }

    public FormulaReader Reader { get; } = new();

    public ProgramBuilder Program { get; } = new();

    public Term Let(string name) => scope.Let(name);

    public Node Number(ParsedFormula formula)
    {
        Node value = new Binder(formula.Source, scope, Program).Number(formula.Root);
        ranges.Run(formula.Source, Program.Root);
        return value;
    }

    /// <summary>Adds the constraints to the outputs.</summary>
    public List<ConstraintRow> Constrain(IReadOnlyList<string> constraints)
    {
        List<ConstraintRow> rows = [];
        foreach ((FormulaSource source, Syntax root, _) in Reader.Constraints(constraints))
        {
            new ConstraintBinder(source, scope, Program, Reader, ranges, rows).Bind(root);
            ranges.Run(source, Program.Root);
        }

        return rows;
    }
}
