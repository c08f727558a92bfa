using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Auto;

/// <summary>The moves that lead from a good point to the start of a descent in a neighbouring basin.</summary>
internal sealed class Hops(SearchContext context)
{
    private const int MostTried = 32, MostResampled = 6;

    /// <summary>The range of a small move's deviation, as a share of the focus.</summary>
    private const double LeastShake = 0.015, LargestShake = 0.15;

    /// <summary>How far beyond the others one of a set may be put, as a share of their spread.</summary>
    private const double Margin = 0.2;

    private SearchSpace Space => context.Space;

    private RandomStream Random => context.Random;

    private int N => Space.Dimension;

    private bool IsMixed => Space.Continuous.Length < N;

    /// <summary>The best of a few moves of one kind. Looking at them costs far less than the descent.</summary>
    public async ValueTask<Candidate> FromAsync(double[] position)
    {
        bool screens = !context.IsFirstRelease && Space.Continuous is not [];
        var moves = new Batch(N, screens ? (int)PortableMath.Pow(Math.Min(MostTried, 4 * N), Random.NextDouble()) : 1);
        Action<double[]> move = context.IsFirstRelease ? Redraw : Choose();
        for (int i = 0; i < moves.Count; i++)
        {
            double[] near = [.. position];
            move(near);
            moves.Points.WriteColumn(i, near);
        }

        await context.Evaluator.EvaluateAsync(moves);
        return context.Evaluator.Describe(moves, moves.Best());
    }

    /// <summary>Changes one coordinate, or a few. An ordered discrete one mostly takes a small step.</summary>
    public void Redraw(double[] near)
    {
        do
        {
            int j = Random.NextIndex(N);
            for (int tries = 0; IsMixed && tries < 3 && !Space.Axes[j].IsDiscrete; tries++)
            {
                j = Random.NextIndex(N);
            }

            Axis axis = Space.Axes[j];
            if (!axis.IsDiscrete)
            {
                near[j] = Anywhere(j);
                continue;
            }

            double levels = axis.IsLinear ? Space.Width[j] : axis.Levels;
            double steps = axis.IsUnordered ? 1 + Random.NextIndex((int)levels - 1)
                : Math.Floor(PortableMath.Pow(levels, PortableMath.Pow(Random.NextDouble(), 2)));
            steps *= Random.NextIndex(2) == 0 ? 1 : -1;
            near[j] = axis.Step(near[j], axis.Step(near[j], steps) == axis.Snap(near[j]) ? -steps : steps);
        }
        while (Random.NextDouble() < (IsMixed || context.Evaluator.HasResiduals ? 0.5 : 0.2));
    }

    private Action<double[]> Choose()
    {
        if (Random.NextDouble() < (IsMixed ? 0.5 : context.Evaluator.ConstraintsBind ? 0.25 : 0))
        {
            return Swap;
        }

        double draw = Random.NextDouble();
        return IsMixed ? Redraw : draw < 0.25 ? Shake() : draw < 0.75 && Space.HasSets ? Relocate : Resample();
    }

    private double Anywhere(int j) => Random.NextDouble(Space.Focus.Lower[j], Space.Focus.Upper[j]);

    /// <summary>Moves every coordinate a little.</summary>
    private Action<double[]> Shake()
    {
        double sigma = LargestShake * PortableMath.Pow(LeastShake / LargestShake, Random.NextDouble());
        return near =>
        {
            for (int j = 0; j < N; j++)
            {
                near[j] += sigma * Space.Width[j] * Random.NextNormal();
            }
        };
    }

    /// <summary>Draws the same few coordinates again in each move.</summary>
    private Action<double[]> Resample()
    {
        int count = 1 + (int)(Random.NextDouble() * Random.NextDouble() * Math.Min(N, MostResampled));
        int[] some = [.. Space.Continuous.OrderBy(_ => Random.NextBits()).Take(count)];
        return near => Array.ForEach(some, j => near[j] = Anywhere(j));
    }

    /// <summary>
    /// Exchanges two coordinates with the same range, which keeps their sum, their product and the count of each value.
    /// They are discrete if any are, and the same elements of vectors of the same size then go along.
    /// </summary>
    private void Swap(double[] near)
    {
        int[] kind = [.. Enumerable.Range(0, N).Where(j => Space.Axes[j].IsDiscrete == IsMixed)];
        int a = kind[Random.NextIndex(kind.Length)];
        int[] partners =
        [
            .. from j in kind
               where Space.Focus[j] == Space.Focus[a] && Space.Axes[j].Snap(near[j]) != Space.Axes[a].Snap(near[a])
               orderby Math.Abs(j - a)
               select j,
        ];
        if (partners is [])
        {
            Redraw(near);
            return;
        }

        // Real variables are most alike where they are neighbours.
        int b = partners[IsMixed
            ? Random.NextIndex(partners.Length)
            : (int)PortableMath.Pow(partners.Length + 1, Random.NextDouble()) - 1];
        (int first, int size) = Array.Find(
            Space.Vectors, each => IsMixed && each.First <= Math.Min(a, b) && Math.Max(a, b) < each.First + each.Size);
        foreach (int shift in VectorsOf(size).Select(start => start - first).DefaultIfEmpty())
        {
            (near[a + shift], near[b + shift]) = (near[b + shift], near[a + shift]);
        }
    }

    /// <summary>Puts one of a set of things, such as atoms or peaks, down somewhere among the others.</summary>
    private void Relocate(double[] near)
    {
        int size = Space.Vectors[Random.NextIndex(Space.Vectors.Length)].Size, element = Random.NextIndex(size);
        foreach (int start in VectorsOf(size))
        {
            double[] others = near[start..(start + size)];
            double margin = Margin * (others.Max() - others.Min());
            near[start + element] = Random.NextDouble(others.Min() - margin, others.Max() + margin);
        }
    }

    /// <summary>The first coordinate of each vector of that size.</summary>
    private IEnumerable<int> VectorsOf(int size) =>
        from each in Space.Vectors where each.Size == size select each.First;
}
