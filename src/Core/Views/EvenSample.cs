using ChaosOpt.Numerics;

namespace ChaosOpt.Views;

/// <summary>Picks rows to stand for all, the same ones every time.</summary>
internal static class EvenSample
{
    /// <summary>
    /// All of so many rows or, of more, one at random from each of <paramref name="most"/> equal stretches. A fixed
    /// stride would fall in step with data that repeat.
    /// </summary>
    public static int[] Of(int rows, int most)
    {
        var random = new RandomStream(1);
        return rows <= most ? [.. Enumerable.Range(0, rows)] :
        [
            .. from stretch in Enumerable.Range(0, most)
            let first = (int)((long)stretch * rows / most)
            let end = (int)((stretch + 1L) * rows / most)
            select Math.Min(end - 1, (int)random.NextDouble(first, end)),
        ];
    }
}
