using System.Runtime.CompilerServices;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;

namespace ChaosOpt.Algorithms.Evolution;

/// <summary>
/// Selection in evolutionary programming. Each parent and child meets q random opponents, and scores a win against
/// each that is no better. The half with most wins survives, and ties go to the fitter.
/// </summary>
internal sealed class Tournament(int size, int opponents)
{
    /// <summary>The parents, and then the children.</summary>
    private readonly Fitness[] entrants = new Fitness[2 * size];

    private readonly int[] wins = new int[2 * size];
    private readonly int[] entrantsByWins = new int[opponents + 1];
    private readonly double[] draws = new double[2 * size];
    private readonly (Fitness Fitness, int Entrant)[] tied = new (Fitness, int)[2 * size];
    private readonly (int Parent, int Child)[] successions = new (int, int)[size];

    /// <summary>Pairs each child that survives with a parent that does not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<(int Parent, int Child)> Hold(Batch parents, Batch children, RandomLanes random)
    {
        for (int i = 0; i < size; i++)
        {
            (entrants[i], entrants[size + i]) = (parents[i], children[i]);
        }

        // Where all violations are equal, as without constraints, the values alone decide.
        bool byValue = !parents.Violations.AsSpan(0, size).ContainsAnyExcept(parents.Violations[0])
            && !children.Violations.AsSpan(0, size).ContainsAnyExcept(parents.Violations[0]);
        Array.Clear(wins);
        for (int bout = 0; bout < opponents; bout++)
        {
            random.FillCoarse(draws);
            Meet(byValue);
        }

        int needed = SettleTies();
        int count = 0;
        for (int child = 0, parent = 0; child < size; child++)
        {
            if (wins[size + child] >= needed)
            {
                while (wins[parent] >= needed)
                {
                    parent++;
                }

                successions[count++] = (parent++, child);
            }
        }

        return successions.AsSpan(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Meet(bool byValue)
    {
        ReadOnlySpan<Fitness> all = entrants;
        Span<int> score = wins.AsSpan(0, all.Length);
        ReadOnlySpan<double> rand = draws.AsSpan(0, all.Length);
        double count = all.Length;
        for (int i = 0; i < all.Length; i++)
        {
            // The rule of Fitness.Beats without its branches, which no processor could predict here.
            Fitness own = all[i], other = all[double.ConvertToIntegerNative<int>(rand[i] * count)];
            bool loses = byValue
                ? other.Value < own.Value
                : (other.Violation < own.Violation) | ((other.Violation == own.Violation) & (other.Value < own.Value));
            score[i] += loses ? 0 : 1;
        }
    }

    /// <summary>
    /// Gives the wins that a survivor needs, and takes one from those who have just that many but no room.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SettleTies()
    {
        Array.Clear(entrantsByWins);
        foreach (int score in wins)
        {
            entrantsByWins[score]++;
        }

        int needed = opponents, room = size;
        while (entrantsByWins[needed] < room)
        {
            room -= entrantsByWins[needed--];
        }

        int count = 0;
        for (int i = 0; i < wins.Length; i++)
        {
            if (wins[i] == needed)
            {
                tied[count++] = (entrants[i], i);
            }
        }

        tied.AsSpan(0, count).Sort();
        foreach ((_, int entrant) in tied.AsSpan(room..count))
        {
            wins[entrant]--;
        }

        return needed;
    }
}
