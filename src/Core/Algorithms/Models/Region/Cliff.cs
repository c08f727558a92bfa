using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Region;

/// <summary>A plane between the steps that failed and those that did not, with the widest gap.</summary>
/// <param name="Normal">Of length 1, towards the failures.</param>
/// <param name="Safe">How far along it the valid steps reach.</param>
/// <param name="Gap">How much further the failures begin.</param>
internal sealed record Cliff(double[] Normal, double Safe, double Gap)
{
    private const int MostCliffs = 3;

    /// <summary>
    /// The planes that explain the failures, the nearest first. A failure among valid points is taken for chance, and
    /// the more such there are, the more failures it takes to believe in a plane.
    /// </summary>
    public static List<Cliff> Between(IReadOnlyList<double[]> valid, IReadOnlyList<double[]> failed)
    {
        List<(Cliff Cliff, int Support)> found = [];
        List<double[]> rest = [.. failed];
        int stray = 0;
        while (rest.Count > 0 && found.Count < MostCliffs)
        {
            List<double[]> beyond = [], others = [];
            Cliff? cliff = null;
            foreach (double[] step in rest)
            {
                Cliff? wider = cliff is not null && Dense.Dot(step, cliff.Normal) >= cliff.Safe + cliff.Gap
                    ? cliff
                    : Separate(valid, [.. beyond, step]);
                stray += wider is null && cliff is null ? 1 : 0;
                (wider is not null ? beyond : cliff is not null ? others : []).Add(step);
                cliff = wider ?? cliff;
            }

            found.AddRange(cliff is null ? [] : [(cliff, beyond.Count)]);
            rest = others;
        }

        double least = Knob.Of("support", 2) + Math.Min(stray, Knob.Of("stray", 2));
        return [.. found.Where(each => each.Support >= least).Select(each => each.Cliff)];
    }

    /// <summary>A hard-margin support vector machine; null where no plane divides them.</summary>
    private static Cliff? Separate(IReadOnlyList<double[]> valid, List<double[]> failed)
    {
        int size = failed[0].Length;
        QuadraticProgram program = Subproblem.Unbounded(size + 1);
        program.Rows.AddRange(valid.Select(step => Row(step, 1)).Concat(failed.Select(step => Row(step, -1))));
        LaneMatrix factor = Dense.Identity(size + 1);
        factor[size, size] = 0.1;
        double[] plane = new double[size + 1];
        if (!program.TrySolve(factor, new double[size + 1], plane))
        {
            return null;
        }

        double[] normal = plane[..size];
        Dense.Scale(normal, 1 / Dense.Norm(normal));
        double safe = valid.Max(step => Dense.Dot(step, normal)), gap = failed.Min(step => Dense.Dot(step, normal)) - safe;
        return gap > 0 ? new Cliff(normal, safe, gap) : null;

        // A real edge bends, so a far point may be off the plane.
        static (double[], double) Row(double[] step, int sign) => ([.. step.Select(part => sign * part), sign], -1);
    }
}
