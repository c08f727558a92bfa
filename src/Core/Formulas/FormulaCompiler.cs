using System.Runtime.ExceptionServices;
using ChaosOpt.Formulas.Binding;
using ChaosOpt.Formulas.Emitting;
using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Problems;

namespace ChaosOpt.Formulas;

/// <summary>
/// Compiles a study's formula, constraints and lets into one batch function: <see cref="Parser"/> reads each,
/// <see cref="Binder"/> adds it to one program, <see cref="RangeCheck"/> checks its loops, and
/// <see cref="KernelEmitter"/> turns the program into machine code.
/// </summary>
internal static class FormulaCompiler
{
    /// <summary>Ample for <see cref="FormulaLimits.Nesting"/> and the JIT. Only the part in use takes memory.</summary>
    private const int StackSize = 32 * 1024 * 1024;

    /// <summary>Whether a variable of that name can be written in a formula without backquotes.</summary>
    public static bool IsName(string name) => Lexer.IsName(name);

    /// <summary>Compiles them. With no formula, only the constraints are computed.</summary>
    /// <exception cref="StudyException">One of them is faulty, or they pass a limit.</exception>
    public static CompiledFormulas Compile(
        PointLayout layout,
        string? formula,
        IReadOnlyList<string> constraints,
        IReadOnlyDictionary<string, string> let,
        ColumnScope? columns = null) => OnOwnStack(() =>
    {
        var translation = new Translation(layout, let, columns ?? ColumnScope.None);
        ProgramBuilder program = translation.Program;
        if (formula is not null)
        {
            program.Output(0, translation.Number(translation.Reader.Formula("objective.formula", formula)));
        }

        List<ConstraintRow> rows = translation.Constrain(constraints);
        double cost = program.Finish();
        var plan = new KernelPlan(program.Root);
        Kernel kernel = KernelEmitter.Emit(program.Root, plan);
        return new CompiledFormulas(kernel, layout.SlotCount, plan.ScratchLength, cost, rows);
    });

    /// <summary>On a thread of its own, the limits are the same for every caller, however deep its stack is.</summary>
    public static T OnOwnStack<T>(Func<T> compile)
    {
        T? compiled = default;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Run, StackSize) { IsBackground = true, Name = "Formula compiler" };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return compiled!;

        void Run()
        {
            try
            {
                compiled = compile();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }
}
