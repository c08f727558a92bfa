namespace ChaosOpt.Numerics;

/// <summary>
/// A symmetric matrix whose rows are stored from their first entry that may not be 0 up to the diagonal. Its factors
/// LDLᵀ take the same room, so a banded matrix with a few full rows at its end is factored in linear time.
/// </summary>
internal sealed class Skyline
{
    /// <summary>A pivot that cancels to less than this share of its diagonal entry is rounding noise.</summary>
    private const double LeastPivot = 1e-15;

    private readonly int[] firsts;

    /// <summary>Where each row's column 0 would be.</summary>
    private readonly int[] origins;

    /// <param name="firsts">The first column of each row.</param>
    public Skyline(int[] firsts)
    {
        (this.firsts, origins) = (firsts, new int[firsts.Length]);
        int length = 0;
        for (int i = 0; i < firsts.Length; i++)
        {
            origins[i] = length - firsts[i];
            length += i - firsts[i] + 1;
        }

        Data = new double[length];
    }

    public double[] Data { get; }

    /// <summary>An entry on or below the diagonal.</summary>
    public ref double this[int row, int column] => ref Data[origins[row] + column];

    /// <summary>Roughly the multiplications that factoring a matrix of that shape takes.</summary>
    public static double Work(int[] firsts)
    {
        double[] lengths = [.. firsts.Select((first, i) => (double)(i - first))];
        double mean = lengths.Average();
        return lengths.Sum(length => length * Math.Min(length / 2, mean));
    }

    /// <summary>
    /// An order of a graph's nodes that keeps neighbours close (reverse Cuthill–McKee). Hubs come last, where their
    /// long rows lengthen no others.
    /// </summary>
    public static int[] Order(HashSet<int>[] neighbours)
    {
        double mostNeighbours = 16 + (8 * neighbours.Average(each => each.Count));
        bool[] isPlaced = [.. neighbours.Select(each => each.Count > mostNeighbours)];
        int[] nodes = [.. Enumerable.Range(0, neighbours.Length)];
        (List<int> order, int[] hubs) = ([], Array.FindAll(nodes, node => isPlaced[node]));
        foreach (int node in nodes.Where(node => !isPlaced[node]))
        {
            // A search ends on its component's rim, which is the best place for the next to begin.
            List<int> trial = Spread(node);
            trial.ForEach(each => isPlaced[each] = false);
            order.AddRange(Spread(trial[^1]));
        }

        order.Reverse();
        return [.. order, .. hubs];

        List<int> Spread(int start)
        {
            List<int> reached = [start];
            isPlaced[start] = true;
            for (int next = 0; next < reached.Count; next++)
            {
                int[] found = [.. neighbours[reached[next]].Where(each => !isPlaced[each])];
                Array.ForEach(found, each => isPlaced[each] = true);
                reached.AddRange(found.OrderBy(each => (neighbours[each].Count, each)));
            }

            return reached;
        }
    }

    /// <summary>Replaces the matrix by its factors, without pivoting. Each pivot keeps its diagonal's sign.</summary>
    public void Factor()
    {
        for (int i = 0; i < firsts.Length; i++)
        {
            Span<double> row = Row(i);
            int first = firsts[i];
            for (int j = first + 1; j < i; j++)
            {
                int from = Math.Max(first, firsts[j]);
                row[j - first] -= Dense.Dot(row[(from - first)..(j - first)], Data.AsSpan(origins[j] + from));
            }

            double diagonal = this[i, i], pivot = diagonal;
            for (int j = first; j < i; j++)
            {
                double entry = row[j - first];
                row[j - first] = entry / this[j, j];
                pivot -= entry * row[j - first];
            }

            this[i, i] = pivot / diagonal > LeastPivot ? pivot : diagonal * Math.Sqrt(LeastPivot);
        }
    }

    /// <summary>x ← A⁻¹x, once it is factored.</summary>
    public void Solve(Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] -= Dense.Dot(Row(i), x[firsts[i]..]);
        }

        for (int i = 0; i < x.Length; i++)
        {
            x[i] /= this[i, i];
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            Dense.AddScaled(x[firsts[i]..i], -x[i], Row(i));
        }
    }

    private Span<double> Row(int i) => Data.AsSpan(origins[i] + firsts[i], i - firsts[i]);
}
