using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Fits;

/// <summary>
/// One pass over a fit's rows for a batch of points. Blocks are summed, and chunks of them are factored, in an order
/// that the data alone decide, so the bits do not depend on which thread took which.
/// </summary>
internal readonly struct RowSweep(FitFunction fit, LaneMatrix points, ThreadTeam? team, CancellationToken cancellation)
{
    private const int BlockRows = FitFunction.BlockRows, MostChunks = 64;

    /// <summary>The operations that a thread does between two looks at the cancellation.</summary>
    private const double PromptWork = 1e7;

    [ThreadStatic]
    private static LaneMatrix? threadBlock;

    [ThreadStatic]
    private static double[]? threadSums;

    private int Blocks => (fit.RowsUsed + BlockRows - 1) / BlockRows;

    /// <summary>Writes the first points' values, and says how many: fewer after a cancellation.</summary>
    public int Evaluate(int count, LaneMatrix outputs)
    {
        int done = 0;
        do
        {
            // Whole points are shared as far as they go round, and the rows of the others.
            int each = team is null ? 0
                : (int)Math.Min((count - done) / team.Threads, Math.Ceiling(PromptWork / fit.Cost));
            if (each * fit.Cost >= ThreadTeam.LeastWork)
            {
                SharePoints(done, each * team!.Threads, outputs);
                done += each * team.Threads;
            }
            else if (done < count)
            {
                outputs[OutputRows.Value, done] = ValueOf(done);
                done++;
            }
        }
        while (done < count && !cancellation.IsCancellationRequested);

        return done;
    }

    /// <summary>
    /// The values, and the factor that <see cref="Evaluation.Evaluator.LinearizeAsync"/> describes. With no caution, a
    /// robust loss leaves the differences as they are. False after a cancellation, which leaves both incomplete.
    /// </summary>
    public bool TryLinearize(int count, LaneMatrix outputs, LaneMatrix r, double? caution)
    {
        double[] sums = Sums(count * Blocks);
        int most = Math.Min(MostChunks, Blocks / (1 + (count / 16)));
        int chunks = (int)Math.Max(1, Math.Min(most, fit.Cost * count / (4 * ThreadTeam.LeastWork)));
        bool[]? broken = null;
        Array.Clear(r.Data);
        if (chunks == 1)
        {
            Factor(0, Blocks, count, r, sums, caution, ref broken);
        }
        else
        {
            broken = FactorChunks(chunks, count, r, sums, caution);
        }

        for (int member = 0; member < count; member++)
        {
            outputs[OutputRows.Value, member] = Total(sums.AsSpan(member * Blocks, Blocks));
        }

        TriangularFactor.ClearColumns(r, count, broken);
        return !cancellation.IsCancellationRequested;
    }

    private static LaneMatrix Block(int count) =>
        threadBlock?.Rows >= count ? threadBlock : threadBlock = new LaneMatrix(count, BlockRows);

    private static double[] Sums(int length) =>
        threadSums?.Length >= length ? threadSums : threadSums = new double[length];

    private static double Total(Span<double> terms)
    {
        OrderedSum sum = default;
        foreach (double term in terms)
        {
            sum.Add(term);
        }

        return sum.Total;
    }

    private RowSweep Alone() => new(fit, points, null, cancellation);

    /// <summary>Whether a block is worth sharing by itself, for that many points.</summary>
    private bool SharesBlocks(int count) => team is not null && fit.Cost * count / Blocks >= ThreadTeam.LeastWork;

    private void SharePoints(int first, int count, LaneMatrix outputs)
    {
        RowSweep alone = Alone();
        team!.Run(count, part => outputs[OutputRows.Value, first + part] = alone.ValueOf(first + part));
    }

    private double ValueOf(int member)
    {
        double[] sums = Sums(Blocks);
        if (team is null || fit.Cost < ThreadTeam.LeastWork || (Blocks < 2 * team.Threads && SharesBlocks(1)))
        {
            Sum(0, Blocks, member, sums);
        }
        else
        {
            ShareRows(member, sums);
        }

        return Total(sums.AsSpan(0, Blocks));
    }

    private void ShareRows(int member, double[] sums)
    {
        (RowSweep alone, int blocks, int parts) = (Alone(), Blocks, Math.Min(Blocks, 8 * team!.Threads));
        team.Run(parts, part => alone.Sum(part * blocks / parts, (part + 1) * blocks / parts, member, sums));
    }

    private void Sum(int from, int to, int member, double[] sums)
    {
        LaneMatrix block = Block(1);
        for (int index = from; index < to; index++)
        {
            int length = Fill(block, index, member, 1);
            sums[index] = fit.Sum(block.Row(0)[..length]);
        }
    }

    private bool[]? FactorChunks(int chunks, int count, LaneMatrix r, double[] sums, double? caution)
    {
        bool sharesChunks = team is not null && !(chunks < 2 * team.Threads && SharesBlocks(count));
        (RowSweep sweep, int blocks) = (sharesChunks ? Alone() : this, Blocks);
        var factors = new LaneMatrix[chunks];
        bool[]? broken = new bool[count];
        if (sharesChunks)
        {
            team!.Run(chunks, FactorChunk);
        }

        var rows = new LaneMatrix(count, count);
        for (int chunk = 0; chunk < chunks; chunk++)
        {
            if (!sharesChunks)
            {
                FactorChunk(chunk);
            }

            Array.Clear(rows.Data);
            for (int row = 0; row < count; row++)
            {
                rows.WriteColumn(row, factors[chunk].Row(row)[..count]);
            }

            TriangularFactor.AbsorbFinite(r, count, rows, rows.Stride, ref broken);
        }

        return broken.Contains(true) ? broken : null;

        void FactorChunk(int chunk)
        {
            (int from, int to) = (chunk * blocks / chunks, (chunk + 1) * blocks / chunks);
            sweep.Factor(from, to, count, factors[chunk] = new LaneMatrix(count, count), sums, caution, ref broken);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(int from, int to, int count, LaneMatrix r, double[] sums, double? caution, ref bool[]? broken)
    {
        LaneMatrix block = Block(count);
        for (int index = from; index < to && !cancellation.IsCancellationRequested; index++)
        {
            int length = Fill(block, index, 0, count);
            Span<double> origin = block.Row(count - 1)[..length];
            sums[index] = fit.Sum(origin);
            for (int member = 1; member < count; member++)
            {
                Span<double> run = block.Row(member - 1)[..length];
                sums[(member * Blocks) + index] = fit.Sum(run);
                Span<Vector<double>> moved = Lanes.Of(run), unmoved = Lanes.Of(origin);
                for (int v = 0; v < moved.Length; v++)
                {
                    moved[v] -= unmoved[v];
                }
            }

            if (caution is null)
            {
                fit.Loss?.ToInfluence(origin);
            }
            else
            {
                fit.Loss?.Reweigh(block, count, length, caution.Value);
            }

            TriangularFactor.AbsorbFinite(r, count, block, length, ref broken);
        }
    }

    /// <summary>
    /// Computes a block's residuals, with those of the first point in the last row. Gives their length.
    /// </summary>
    private int Fill(LaneMatrix block, int index, int firstMember, int count)
    {
        int length = LaneMatrix.Pad(Math.Min(BlockRows, fit.RowsUsed - (index * BlockRows)));
        if (SharesBlocks(count))
        {
            ShareBlock(block, index, firstMember, count, length);
        }
        else
        {
            Fill(block, index, firstMember, count, 0, length);
        }

        return length;
    }

    private void ShareBlock(LaneMatrix block, int index, int firstMember, int count, int length)
    {
        const int Unit = LaneMatrix.Padding;
        (RowSweep sweep, int units, int parts) = (this, length / Unit, Math.Min(length / Unit, 2 * team!.Threads));
        team.Run(parts, part => sweep.Fill(
            block, index, firstMember, count, part * units / parts * Unit, (part + 1) * units / parts * Unit));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(LaneMatrix block, int index, int firstMember, int count, int from, int to)
    {
        for (int member = 0; member < count; member++)
        {
            Span<double> run = block.Row((member == 0 ? count : member) - 1)[from..to];
            fit.Residuals(points, firstMember + member, (index * BlockRows) + from, run);
        }
    }
}
