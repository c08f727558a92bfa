using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Beliefs;

/// <summary>
/// Topological knowledge: a grid that is refined around the best sample. A split makes 2ⁿ cells, so only those that
/// a sample has entered are kept, each under a 64-bit hash of the halves that lead to it. All others are Unknown.
/// </summary>
internal sealed class CellGrid
{
    /// <summary>One more halving would make a cell narrower than 1e-12 of the box.</summary>
    public const int Deepest = 39;

    /// <summary>How many cells are kept beyond the most that the library's samples can need.</summary>
    private const int SpareCells = 256;

    /// <summary>The cells that have been halved along every axis. The whole box is, from the start.</summary>
    public HashSet<ulong> Halved { get; init; } = [];

    /// <summary>For each leaf, the best fitness that it has held.</summary>
    public Dictionary<ulong, Fitness> Records { get; init; } = [];

    public static int Capacity(int samples) => (Deepest * samples) + SpareCells;

    /// <summary>Refines the grid by the library, and labels the leaves that hold its samples.</summary>
    public (List<Box> LowCells, List<Sample> HighSamples) Update(SearchSpace space, SampleLibrary library)
    {
        (List<Box> low, List<Sample> high) = ([], []);
        if (library.Samples is not [Sample best, ..])
        {
            return (low, high);
        }

        var box = new Box(new double[space.Dimension], new double[space.Dimension]);
        (ulong leaf, int depth) = Locate(space, best, box);
        if (depth < Deepest && Records.TryGetValue(leaf, out Fitness record) && best.Fitness.Beats(record))
        {
            Records.Remove(leaf);
            Halved.Add(leaf);
        }

        // The library is in order, so the first sample in a leaf is its best.
        Fitness mean = library.Mean();
        var occupied = new HashSet<ulong>(library.Samples.Count);
        foreach (Sample sample in library.Samples)
        {
            (leaf, _) = Locate(space, sample, box);
            if (!occupied.Add(leaf))
            {
                continue;
            }

            if (sample.Fitness.Beats(Records.GetValueOrDefault(leaf, Fitness.Failed)))
            {
                Records[leaf] = sample.Fitness;
            }

            if (high.Count > 0 && mean.Beats(sample.Fitness))
            {
                low.Add(WithOuterFaces(space, box));
            }
            else
            {
                high.Add(sample);
            }
        }

        if (Halved.Count + Records.Count > Capacity(library.Samples.Count))
        {
            Prune(space, library, box);
        }

        return (low, high);
    }

    /// <summary>A copy of a cell that also holds the points on the search space's upper bounds.</summary>
    private static Box WithOuterFaces(SearchSpace space, Box cell)
    {
        double[] upper = [.. cell.Upper];
        for (int j = 0; j < upper.Length; j++)
        {
            upper[j] = upper[j] == space.Upper[j] ? double.PositiveInfinity : upper[j];
        }

        return new Box([.. cell.Lower], upper);
    }

    /// <summary>Finds a sample's leaf, and writes its corners to the box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (ulong Leaf, int Depth) Locate(SearchSpace space, Sample sample, Box box, HashSet<ulong>? path = null)
    {
        (double[] x, double[] lower, double[] upper) = (sample.Position, box.Lower, box.Upper);
        space.Lower.CopyTo(lower, 0);
        space.Upper.CopyTo(upper, 0);
        ulong cell = 0;
        for (int depth = 1; ; depth++)
        {
            for (int first = 0; first < x.Length; first += 63)
            {
                ulong halves = 1;
                for (int j = first; j < Math.Min(first + 63, x.Length); j++)
                {
                    double middle = (lower[j] + upper[j]) / 2;
                    bool isUpper = x[j] >= middle;
                    (isUpper ? lower : upper)[j] = middle;
                    halves = (halves << 1) | (isUpper ? 1UL : 0UL);
                }

                cell = RandomStream.Mix(cell + halves);
            }

            path?.Add(cell);
            if (depth == Deepest || !Halved.Contains(cell))
            {
                return (cell, depth);
            }
        }
    }

    /// <summary>
    /// Forgets the cells that hold no sample any more. They are Unknown either way, so no label changes.
    /// </summary>
    private void Prune(SearchSpace space, SampleLibrary library, Box box)
    {
        HashSet<ulong> needed = [];
        foreach (Sample sample in library.Samples)
        {
            Locate(space, sample, box, needed);
        }

        Halved.IntersectWith(needed);
        foreach (ulong leaf in Records.Keys.Except(needed).ToList())
        {
            Records.Remove(leaf);
        }
    }
}
