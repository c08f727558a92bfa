using CsCheck;

namespace ChaosOpt.Tests;

internal static class Seeded
{
    public static T Pick<T>(this Random random, params T[] items) => items[random.Next(items.Length)];

    /// <summary>CsCheck's own runner fixes the seed of its first case only, so all are drawn from one stream.</summary>
    public static void ForSeeds(int cases, Action<Random> check)
    {
        var stream = new PCG(1, 2024);
        for (int each = 0; each < cases; each++)
        {
            check(new Random((int)stream.Next(int.MaxValue)));
        }
    }
}
