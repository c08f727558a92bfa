using System.Runtime.ExceptionServices;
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
        PointLayout layout, string? formula, IReadOnlyList<string> constraints, IReadOnlyDictionary<string, string> let)
    {
        // On a thread of its own, the limits are the same for every caller, however little stack it has left.
        CompiledFormulas? compiled = null;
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
                compiled = Build(layout, formula, constraints, let);
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }

    private static CompiledFormulas Build(
        PointLayout layout, string? formula, IReadOnlyList<string> constraints, IReadOnlyDictionary<string, string> let)
    {
        var scope = new Scope(layout, let);
        var program = new ProgramBuilder();
        var ranges = new RangeCheck();
        long length = 0;

        Dictionary<string, ParsedFormula> lets = new(StringComparer.Ordinal);
        foreach ((string name, string text) in let)
        {
            string key = $"objective.let.{name}";
            lets[name] = layout.Find(name) is null
                ? Parse(key, text)
                : throw new StudyException(key, "A variable has this name too. Rename one of them.");
        }

        foreach (string name in LetOrder.Of(lets))
        {
            (FormulaSource source, Syntax root, _) = lets[name];
            scope.Define(name, new Binder(source, scope, program).Bind(root));
            ranges.Run(source, program.Root);
        }

        if (formula is not null)
        {
            (FormulaSource source, Syntax root, _) = Parse("objective.formula", formula);
            program.Output(0, new Binder(source, scope, program).Number(root));
            ranges.Run(source, program.Root);
        }

        List<ConstraintRow> rows = [];
        for (int place = 0; place < constraints.Count; place++)
        {
            (FormulaSource source, Syntax root, _) = Parse($"objective.constraints[{place + 1}]", constraints[place]);
            new ConstraintBinder(source, scope, program, rows).Bind(root);
            ranges.Run(source, program.Root);
        }

        double cost = program.Finish();
        var plan = new KernelPlan(program.Root);
        Kernel kernel = KernelEmitter.Emit(program.Root, plan);
        return new CompiledFormulas(kernel, layout.SlotCount, plan.ScratchLength, cost, rows);

        ParsedFormula Parse(string key, string? text)
        {
            length += text?.Length ?? 0;
            return length <= FormulaLimits.Length
                ? Parser.Parse(new FormulaSource(key, text ?? ""))
                : throw new StudyException(key, FormattableString.Invariant(
                    $"The formulas are longer than {FormulaLimits.Length:N0} characters in all. Use sum(...)."));
        }
    }
}
