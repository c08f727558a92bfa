using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Benchmarks.Classic;

/// <summary>Gives the value of the point in each lane.</summary>
internal delegate Vector<double> LaneFormula(PointLanes x);

/// <summary>Applies a formula to a batch, one vector of points at a time.</summary>
internal sealed class LaneFunction(LaneFormula formula, int dimension, double costOfCoordinate) : IBatchFunction
{
    public int OutputCount => 1;

    public double Cost => costOfCoordinate * dimension;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(LaneMatrix points, int count, LaneMatrix outputs)
    {
        Span<Vector<double>> values = outputs.Vectors(OutputRows.Value)[..LaneMatrix.VectorsFor(count)];
        for (int vector = 0; vector < values.Length; vector++)
        {
            values[vector] = formula(new PointLanes(points, vector, dimension));
        }
    }
}
