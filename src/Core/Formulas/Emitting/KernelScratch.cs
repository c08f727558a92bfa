using System.Numerics;
using System.Runtime.InteropServices;

namespace ChaosOpt.Formulas.Emitting;

/// <summary>Each thread's room for the values that pass between the methods of a <see cref="Kernel"/>.</summary>
internal static class KernelScratch
{
    [ThreadStatic]
    private static Vector<double>[]? scratch;

    public static ref Vector<double> Of(int length)
    {
        if (scratch is null || scratch.Length < length)
        {
            scratch = new Vector<double>[length];
        }

        return ref MemoryMarshal.GetArrayDataReference(scratch);
    }
}
