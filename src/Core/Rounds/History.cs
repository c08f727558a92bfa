using ChaosOpt.Numerics;

namespace ChaosOpt.Rounds;

/// <summary>Keeps a list of improvements short, and evenly spread on a logarithmic axis of evaluations.</summary>
internal static class History
{
    public const int Length = 512;

    /// <summary>Appends an improvement. The first and the latest one are always kept.</summary>
    public static void Add(List<HistoryPoint> history, HistoryPoint point, int length = Length)
    {
        history.Add(point);
        if (history.Count <= length)
        {
            return;
        }

        // Of the points in each of length/2 equal stretches of the axis, the last one stays.
        double perStretch = PortableMath.Log(point.Evaluations + 1.0) / (length / 2);
        int kept = 1;
        for (int i = 1; i < history.Count; i++)
        {
            if (i == history.Count - 1 || Stretch(history[i]) != Stretch(history[i + 1]))
            {
                history[kept++] = history[i];
            }
        }

        history.RemoveRange(kept, history.Count - kept);

        int Stretch(HistoryPoint each) => (int)(PortableMath.Log(each.Evaluations) / perStretch);
    }
}
