namespace ChaosOpt.Comparisons.RankTests;

/// <summary>Values ranked from 1 for the lowest. Equal values share the mean of their places.</summary>
/// <param name="Ranks">The rank of each value, in the values' order.</param>
/// <param name="Ties">How many values share each rank, from the lowest up.</param>
internal sealed record Ranking(double[] Ranks, int[] Ties)
{
    /// <summary>The sum of t³ − t over the ties, by which they lower a rank statistic's variance.</summary>
    public double TieTerm => Ties.Sum(size => ((double)size * size * size) - size);

    public static Ranking Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        int[] places = [.. Enumerable.Range(0, sorted.Length)];
        Array.Sort(sorted, places);
        double[] ranks = new double[sorted.Length];
        List<int> ties = [];
        for (int start = 0, end = 1; start < sorted.Length; start = end++)
        {
            while (end < sorted.Length && sorted[end] == sorted[start])
            {
                end++;
            }

            ties.Add(end - start);
            for (int i = start; i < end; i++)
            {
                ranks[places[i]] = (start + 1.0 + end) / 2;
            }
        }

        return new Ranking(ranks, [.. ties]);
    }
}
