using ChaosOpt.Formulas.Binding;
using ChaosOpt.Formulas.Emitting;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Space;

namespace ChaosOpt.Formulas;

/// <summary>
/// Compiles a study's formula, constraints and lets into one batch function: <see cref="Parser"/> reads each,
/// <see cref="Binder"/> adds it to one program, <see cref="RangeCheck"/> checks its loops, and
/// <see cref="KernelEmitter"/> turns the program into machine code.
/// </summary>
internal static class FormulaCompiler
{
    /// <summary>Compiles them. With no formula, only the constraints are computed.</summary>
    /// <exception cref="StudyException">One of them is faulty, or they pass a limit.</exception>
    public static CompiledFormulas Compile(
        PointLayout layout,
        string? formula,
        IReadOnlyList<string> constraints,
        IReadOnlyDictionary<string, string> let,
        ColumnScope? columns = null,
        string key = "objective.formula") => CompilerThread.Run(() =>
    {
        (ProgramBuilder program, List<ConstraintRow> rows) = Translate(layout, formula, constraints, let, columns, key);
        return Emit(program, layout, rows);
    });

    /// <summary>The kinks of an objective whose formulas have compiled.</summary>
    public static Kinks CompileKinks(PointLayout layout, Objective objective, ColumnScope? columns) =>
        CompilerThread.Run(() =>
        {
            string? formula = (objective as FormulaObjective)?.Formula;
            (ProgramBuilder program, List<ConstraintRow> rows) =
                Translate(layout, formula, objective.Constraints, objective.Let, columns, key: "");
            List<Kink> kinks = KinkCompiler.ReplaceOutputs(program, rows, objective.Goal);
            rows = [.. Enumerable.Repeat(new ConstraintRow("", IsEquality: false), kinks.Sum(kink => kink.Count))];
            return kinks is [] ? Kinks.None : new Kinks(kinks, Emit(program, layout, rows));
        });

    private static (ProgramBuilder Program, List<ConstraintRow> Rows) Translate(
        PointLayout layout,
        string? formula,
        IReadOnlyList<string> constraints,
        IReadOnlyDictionary<string, string> let,
        ColumnScope? columns,
        string key)
    {
        var translation = new Translation(layout, let, columns ?? ColumnScope.None);
        ProgramBuilder program = translation.Program;
        if (formula is not null)
        {
            Node value = translation.Number(translation.Reader.Formula(key, formula));
            program.Output(OutputRows.Value, value);
        }

        return (program, translation.Constrain(constraints));
    }

    private static CompiledFormulas Emit(ProgramBuilder program, PointLayout layout, List<ConstraintRow> rows)
    {
        double cost = program.Finish();
        var plan = new KernelPlan(program.Root);
        Kernel kernel = KernelEmitter.Emit(program.Root, plan);
        return new CompiledFormulas(kernel, program.Root, layout.SlotCount, plan.ScratchLength, cost, rows);
    }
}
