using ChaosOpt.Numerics;

namespace ChaosOpt.Space;

/// <summary>
/// The layout of a batch's outputs, which have a point in each lane: a row for the value, then one for each constraint.
/// The constraints in workers' answers follow those of the study's formulas.
/// </summary>
internal static class OutputRows
{
    public const int Value = 0;

    private const int FirstConstraint = 1;

    /// <summary>The row of a constraint, which counts from 0.</summary>
    public static int Constraint(int index) => FirstConstraint + index;

    /// <summary>How many rows there are with that many constraints.</summary>
    public static int CountWith(int constraints) => FirstConstraint + constraints;

    public static LaneMatrix Create(int constraints, int members) => new(CountWith(constraints), members);

    public static int ConstraintCount(this LaneMatrix outputs) => outputs.Rows - FirstConstraint;

    /// <summary>A copy of one member's constraint values.</summary>
    public static double[] ConstraintsOf(this LaneMatrix outputs, int member)
    {
        double[] values = outputs.ConstraintCount() == 0 ? [] : new double[outputs.ConstraintCount()];
        outputs.ReadConstraints(member, values);
        return values;
    }

    /// <summary>Reads as many of one member's constraint values as the span holds.</summary>
    public static void ReadConstraints(this LaneMatrix outputs, int member, Span<double> values)
    {
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = outputs[Constraint(index), member];
        }
    }
}
