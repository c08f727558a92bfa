namespace ChaosOpt.Numerics;

/// <summary>
/// Solves (H + Σ w·aaᵀ)x = b − Σ p·a for a sparse H and normals a, again and again with other weights w and pushes p.
/// Short normals are added to H. Long ones and H's terms would fill it, so each borders it with a row of its own.
/// </summary>
internal sealed class NewtonSystem
{
    private const int LongestAdded = 32;

    /// <summary>The multiplications beyond which a factorization would take seconds.</summary>
    private const double MostWork = 2e9;

    private readonly SparseVector[] normals;

    /// <summary>Each variable's row in the matrix, and each normal's; −1 for a normal that is added.</summary>
    private readonly int[] places, borders;

    private readonly Skyline matrix;
    private readonly double[] unweighted, solution;

    private NewtonSystem(SparseHessian hessian, SparseVector[] normals, int[] places, int[] borders, int[] firsts)
    {
        (this.normals, this.places, this.borders, matrix) = (normals, places, borders, new Skyline(firsts));
        for (int k = 0; k < places.Length; k++)
        {
            matrix[places[k], places[k]] = hessian.Diagonal[k];
        }

        foreach ((int[] block, LaneMatrix entries) in hessian.Blocks)
        {
            for (int a = 0; a < block.Length; a++)
            {
                for (int b = 0; b <= a; b++)
                {
                    Entry(block[a], block[b]) += entries[a, b];
                }
            }
        }

        foreach ((int row, int border) in borders.Index().Where(each => each.Item >= 0))
        {
            LayBorder(border, normals[row]);
        }

        foreach ((int term, (double[] vector, int sign)) in hessian.Terms.Index())
        {
            int border = firsts.Length - hessian.Terms.Count + term;
            LayBorder(border, vector);
            matrix[border, border] = -sign;
        }

        (unweighted, solution) = ([.. matrix.Data], new double[firsts.Length]);
    }

    public SparseVector[] Normals => normals;

    /// <summary>Null where its factors would be too dense.</summary>
    public static NewtonSystem? Create(SparseHessian hessian, SparseVector[] normals)
    {
        int size = hessian.Diagonal.Length, rows = size;
        int longest = normals.Count(each => each.Values.Length > LongestAdded) > size ? size : LongestAdded;
        int[] borders = [.. normals.Select(normal => normal.Values.Length > longest ? rows++ : -1)];
        int[][] cliques = longest == size ? [] :
        [
            .. hessian.Blocks.Select(block => block.Places),
            .. from normal in normals
               where normal.Values.Length > 1 && normal.Values.Length <= longest
               select normal.Places ?? [.. Enumerable.Range(0, normal.Values.Length)],
        ];
        int[] places = Arrange(cliques, size), firsts = new int[rows + hessian.Terms.Count];
        for (int k = 0; k < size && longest < size; k++)
        {
            firsts[k] = k;
        }

        foreach (int[] clique in cliques)
        {
            int first = clique.Min(k => places[k]);
            Array.ForEach(clique, k => firsts[places[k]] = Math.Min(firsts[places[k]], first));
        }

        return Skyline.Work(firsts) > MostWork ? null : new NewtonSystem(hessian, normals, places, borders, firsts);
    }

    /// <param name="weights">Each normal's w, above 0.</param>
    public void Factor(double[] weights)
    {
        unweighted.CopyTo(matrix.Data, 0);
        for (int row = 0; row < normals.Length; row++)
        {
            SparseVector normal = normals[row];
            if (borders[row] >= 0)
            {
                matrix[borders[row], borders[row]] = -1 / weights[row];
                continue;
            }

            for (int a = 0; a < normal.Values.Length; a++)
            {
                for (int b = 0; b <= a; b++)
                {
                    Entry(normal.PlaceOf(a), normal.PlaceOf(b)) += weights[row] * normal.Values[a] * normal.Values[b];
                }
            }
        }

        matrix.Factor();
    }

    /// <param name="weights">Those that were factored.</param>
    /// <param name="pushes">Each normal's p.</param>
    /// <param name="x">Holds b, and receives x.</param>
    /// <param name="rises">Receives each a·x.</param>
    public void Solve(double[] weights, double[] pushes, double[] x, double[] rises)
    {
        Array.Clear(solution);
        for (int row = 0; row < normals.Length; row++)
        {
            if (borders[row] >= 0)
            {
                solution[borders[row]] = -pushes[row] / weights[row];
            }
            else
            {
                normals[row].AddTo(x, -pushes[row]);
            }
        }

        for (int k = 0; k < x.Length; k++)
        {
            solution[places[k]] = x[k];
        }

        matrix.Solve(solution);
        for (int k = 0; k < x.Length; k++)
        {
            x[k] = solution[places[k]];
        }

        for (int row = 0; row < normals.Length; row++)
        {
            int border = borders[row];
            rises[row] = border >= 0 ? (solution[border] - pushes[row]) / weights[row] : normals[row].Dot(x);
        }
    }

    /// <summary>Each variable's place in an order that keeps those of a clique close.</summary>
    private static int[] Arrange(int[][] cliques, int size)
    {
        HashSet<int>[] neighbours = [.. Enumerable.Range(0, size).Select(_ => new HashSet<int>())];
        foreach (int[] clique in cliques)
        {
            Array.ForEach(clique, k => neighbours[k].UnionWith(clique));
        }

        int[] places = [.. Enumerable.Range(0, size)];
        Array.Sort(Skyline.Order(neighbours), places);
        return places;
    }

    private ref double Entry(int one, int other) =>
        ref matrix[Math.Max(places[one], places[other]), Math.Min(places[one], places[other])];

    private void LayBorder(int border, SparseVector vector)
    {
        for (int entry = 0; entry < vector.Values.Length; entry++)
        {
            matrix[border, places[vector.PlaceOf(entry)]] = vector.Values[entry];
        }
    }
}
