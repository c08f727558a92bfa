using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Parts;

/// <summary>
/// Selection in evolutionary programming. Each parent and child meets q random opponents, and scores a win against
/// each that is no better. The half with most wins survives, and ties go to the fitter.
/// </summary>
internal sealed class Tournament(int size, int opponents)
{
    /// <summary>The parents, and then the children.</summary>
    private readonly Batch entrants = new(0, 2 * size);

    /// <summary>Each entrant's opponent in the present bout.</summary>
    private readonly Batch rivals = new(0, 2 * size);

    private readonly long[] wins = new long[LaneMatrix.Pad(2 * size)];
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

        Array.Fill(wins, opponents);
        for (int bout = 0; bout < opponents; bout++)
        {
            random.FillCoarse(draws);
            Meet();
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
    private void Meet()
    {
        ReadOnlySpan<double> rand = draws, values = entrants.Values, violations = entrants.Violations;
        Span<double> rivalValues = rivals.Values.AsSpan(0, rand.Length);
        Span<double> rivalViolations = rivals.Violations.AsSpan(0, rand.Length);
        double count = rand.Length;
        for (int i = 0; i < rand.Length; i++)
        {
            int rival = double.ConvertToIntegerNative<int>(rand[i] * count);
            (rivalValues[i], rivalViolations[i]) = (values[rival], violations[rival]);
        }

        // In lanes, the comparison has no branch for the processor to guess wrong. A loss is −1.
        Span<Vector<long>> score = MemoryMarshal.Cast<long, Vector<long>>(wins.AsSpan());
        Span<Vector<double>> own = Lanes.Of(entrants.Values), ownViolation = Lanes.Of(entrants.Violations);
        Span<Vector<double>> other = Lanes.Of(rivals.Values), otherViolation = Lanes.Of(rivals.Violations);
        for (int v = 0; v < score.Length; v++)
        {
            score[v] += Fitness.Beats(other[v], otherViolation[v], own[v], ownViolation[v]);
        }
    }

    /// <summary>
    /// Gives the wins that a survivor needs, and takes one from those who have just that many but no room.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SettleTies()
    {
        Array.Clear(entrantsByWins);
        foreach (long score in wins.AsSpan(0, entrants.Count))
        {
            entrantsByWins[score]++;
        }

        int needed = opponents, room = size;
        while (entrantsByWins[needed] < room)
        {
            room -= entrantsByWins[needed--];
        }

        int count = 0;
        for (int i = 0; i < entrants.Count; i++)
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
