using System.Runtime.CompilerServices;
using ChaosOpt.Space;

namespace ChaosOpt.Beliefs;

/// <summary>Normative knowledge: for each coordinate, the interval in which good individuals have been found.</summary>
internal sealed record NormativeBox(NormativeBox.Side Lower, NormativeBox.Side Upper)
{
    public static NormativeBox Of(SearchSpace space) => new(Side.At(space.Lower), Side.At(space.Upper));

    /// <summary>
    /// The outermost accepted individual on each side takes that bound if it lies on or beyond it, or if it beats
    /// the one that set it. So the box widens readily, and narrows only on evidence.
    /// </summary>
    public void Update(Sample[] accepted)
    {
        if (accepted.Length > 0)
        {
            Lower.Update(accepted, outwards: -1);
            Upper.Update(accepted, outwards: 1);
        }
    }

    public Box ToBox() => new([.. Lower.Bounds], [.. Upper.Bounds]);

    /// <summary>One corner of the box, with the fitness of the individual that set each of its bounds.</summary>
    internal sealed record Side(double[] Bounds, double[] Values, double[] Violations)
    {
        public static Side At(double[] corner) => new(
            [.. corner],
            [.. Enumerable.Repeat(Fitness.Failed.Value, corner.Length)],
            [.. Enumerable.Repeat(Fitness.Failed.Violation, corner.Length)]);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Update(Sample[] accepted, double outwards)
        {
            for (int j = 0; j < Bounds.Length; j++)
            {
                Sample outermost = accepted[0];
                double reach = double.NegativeInfinity;
                foreach (Sample sample in accepted)
                {
                    if (outwards * sample.Position[j] > reach)
                    {
                        (outermost, reach) = (sample, outwards * sample.Position[j]);
                    }
                }

                if (reach >= outwards * Bounds[j] || outermost.Fitness.Beats(new Fitness(Values[j], Violations[j])))
                {
                    Bounds[j] = outermost.Position[j];
                    (Values[j], Violations[j]) = outermost.Fitness;
                }
            }
        }
    }
}
