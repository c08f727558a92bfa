using ChaosOpt.Formulas.Instructions;
using ChaosOpt.Space;

namespace ChaosOpt.Formulas;

/// <summary>Chooses the <see cref="Kinks"/> that descents get, and makes their gaps a program's outputs.</summary>
internal static class KinkCompiler
{
    /// <summary>Each kink adds a variable to a descent's quadratic programs, and each gap a row.</summary>
    private const int MostKinks = 16, MostGaps = 10_000;

    /// <summary>Replaces the outputs of a program that has been emitted.</summary>
    /// <param name="program">The program.</param>
    /// <param name="constraints">Its constraint rows.</param>
    /// <param name="goal">The goal of its value.</param>
    public static List<Kink> ReplaceOutputs(ProgramBuilder program, List<ConstraintRow> constraints, Goal goal)
    {
        var finder = new KinkFinder(program);
        (List<Kink> kinks, int gaps) = ([], 0);
        foreach (OutputNode output in program.RemoveOutputs())
        {
            bool isValue = output.Row == OutputRows.Value;
            List<List<Node>> found = isValue ? finder.Find(output.Operands[0], goal == Goal.Maximize ? -1 : 1)
                : constraints[output.Row - OutputRows.Constraint(0)].IsEquality ? []
                : finder.Find(output.Operands[0], 1);
            bool isTooMuch = kinks.Count + found.Count > MostKinks || gaps + found.Sum(each => each.Count) > MostGaps;

            // The kink of abs(a) <= c lies midway between its two limits, where it does not bind.
            bool isRange = !isValue && found is [{ Count: 2 }] && output.Operands[0].Operands.Any(KinkFinder.IsAbs);
            if (isTooMuch || isRange)
            {
                continue;
            }

            foreach (List<Node> kink in found)
            {
                kinks.Add(new Kink(output.Row, gaps, kink.Count));
                kink.ForEach(gap => program.Output(OutputRows.Constraint(gaps++), gap));
            }
        }

        return kinks;
    }
}
