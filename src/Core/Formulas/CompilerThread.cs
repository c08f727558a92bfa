using System.Runtime.ExceptionServices;

namespace ChaosOpt.Formulas;

/// <summary>Compiles on a stack of its own, so that the limits are the same for every caller.</summary>
internal static class CompilerThread
{
    /// <summary>Ample for <see cref="FormulaLimits.Nesting"/> and the JIT. Only the part in use takes memory.</summary>
    private const int StackSize = 32 * 1024 * 1024;

    public static T Run<T>(Func<T> compile)
    {
        T? compiled = default;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Compile, StackSize) { IsBackground = true, Name = "Formula compiler" };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return compiled!;

        void Compile()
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
