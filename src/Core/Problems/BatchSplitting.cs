using System.Numerics;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Problems;

/// <summary>Splits a costly function's batch over threads. A point has the same bits in any batch.</summary>
internal static class BatchSplitting
{
    /// <summary>A cheaper point would spend too much of its time on being copied between processors.</summary>
    private const double LeastCost = 5000;

    [ThreadStatic]
    private static LaneMatrix? threadPoints, threadOutputs;

    /// <summary><see cref="IBatchFunction.Evaluate"/>, with the team's help where that pays.</summary>
    public static void Evaluate(
        this IBatchFunction function, LaneMatrix points, int count, LaneMatrix outputs, ThreadTeam? team)
    {
        if (team is null || count <= Vector<double>.Count || function.Cost < Math.Max(LeastCost, 10 * points.Rows)
            || function.Cost * count < ThreadTeam.LeastWork)
        {
            function.Evaluate(points, count, outputs);
        }
        else
        {
            Split(function, points, count, outputs, team);
        }
    }

    private static void Split(
        IBatchFunction function, LaneMatrix all, int count, LaneMatrix results, ThreadTeam team) =>
        team.Run(LaneMatrix.VectorsFor(count), part =>
        {
            int first = part * Vector<double>.Count;
            LaneMatrix points = Room(ref threadPoints, all.Rows), outputs = Room(ref threadOutputs, results.Rows);
            for (int row = 0; row < all.Rows; row++)
            {
                points.Vectors(row)[0] = all.Vectors(row)[part];
            }

            function.Evaluate(points, Math.Min(Vector<double>.Count, count - first), outputs);
            for (int row = 0; row < function.OutputCount; row++)
            {
                results.Vectors(row)[part] = outputs.Vectors(row)[0];
            }
        });

    private static LaneMatrix Room(ref LaneMatrix? matrix, int rows) =>
        matrix?.Rows == rows ? matrix : matrix = new LaneMatrix(rows, 1);
}
