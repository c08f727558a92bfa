using ChaosOpt.Rounds;

namespace ChaosOpt.Grains.Studies;

/// <summary>Estimates the bytes that a study needs while it runs on a silo.</summary>
internal static class StudyMemory
{
    /// <summary>
    /// An island's state is in memory as itself, as a copy, as two checkpoints and as their stored text.
    /// </summary>
    private const int Copies = 8;

    /// <summary>A number of a fit's data is held in the definition's text, in its column and in the table.</summary>
    private const int DataBytes = 48;

    /// <summary>An island's grain, random generators and messages.</summary>
    private const int IslandBytes = 64 << 10;

    public static double Of(StudyPlan plan)
    {
        double island = (Copies * sizeof(double) * plan.Options.Numbers(plan.Problem.Space.Dimension)) + IslandBytes;
        return (plan.Islands * island) + OfData(plan);
    }

    public static double OfData(StudyPlan plan) =>
        plan.Problem.Fit?.Data is { } rows ? (double)DataBytes * rows.Count * rows.Columns.Count : 0;
}
