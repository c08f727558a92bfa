using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Papers.Viloc;

/// <summary>VILOC's interval [a, b] in each coordinate. As published, b may fall below a.</summary>
internal sealed class WorkingInterval
{
    /// <summary>Below this share of the full box, a shrinking interval opens again.</summary>
    private const double CollapsedWidth = 1e-12;

    /// <summary>A few units in the last place, as a share of a number.</summary>
    private const double Rounding = 5e-16;

    public required double[] A { get; init; }

    public required double[] B { get; init; }

    /// <summary>
    /// a + b − x. The middle is its own opposite, whatever the rounding: a gain in the last bit would otherwise count
    /// as an improvement in cycle after cycle, and keep a centred interval from shrinking.
    /// </summary>
    public double Opposite(int j, double x)
    {
        double opposite = A[j] + B[j] - x;
        return Math.Abs(opposite - x) <= Rounding * (Math.Abs(A[j]) + Math.Abs(B[j])) ? x : opposite;
    }

    /// <summary>Steps 3.1 to 3.3 of the published variant, for one coordinate.</summary>
    /// <param name="space">The full box.</param>
    /// <param name="j">The coordinate.</param>
    /// <param name="x">The best point before its opposite was tried.</param>
    /// <param name="s">δ·rand.</param>
    /// <param name="oppositeWon">Whether the opposite was better.</param>
    public void Move(SearchSpace space, int j, double x, double s, bool oppositeWon)
    {
        double shift = s * (B[j] - A[j]);
        (double a, double b) = (x - shift, B[j] - shift);
        if (oppositeWon)
        {
            a = (a + A[j] + shift) / 2;
            b = (b + ((1 - s) * (A[j] + B[j])) - x) / 2;
        }

        A[j] = Math.Clamp(a, space.Lower[j], space.Upper[j]);
        B[j] = Math.Clamp(b, space.Lower[j], space.Upper[j]);
    }

    /// <summary>Step 3 of the shift-invariant variant: scales it, centres it, and slides it inside.</summary>
    public void Centre(SearchSpace space, ReadOnlySpan<double> x, double factor)
    {
        bool collapsed = true;
        for (int j = 0; j < x.Length; j++)
        {
            double width = factor * (B[j] - A[j]);
            A[j] = Math.Max(space.Lower[j], Math.Min(x[j] - (width / 2), space.Upper[j] - width));
            B[j] = A[j] + width;

            // Far from the origin, rounding stops a width from shrinking before it reaches that share.
            collapsed &= width < Math.Max(CollapsedWidth * space.Width[j], 4 * Rounding * Math.Abs(x[j]));
        }

        if (collapsed)
        {
            space.Lower.CopyTo(A, 0);
            space.Upper.CopyTo(B, 0);
        }
    }
}
