using ChaosOpt.Formulas;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Tests.Formulas;

/// <summary>Variables of every kind, and one point at which the tests read formulas.</summary>
internal static class SampleStudy
{
    public const double Untouched = -777;

    public static readonly PointLayout Layout = new(
    [
        new Field("a", 0, null, null),
        new Field("b", 1, null, null),
        new Field("x", 2, 4, null),
        new Field("radius", 6, null, null),
        new Field("größe", 7, null, null),
        new Field("flow rate", 8, null, null),
        new Field("alloy", 9, null, ["steel", "brass"]),
        new Field("layers", 10, 2, ["wood", "it's", "brass"]),
    ]);

    /// <summary>The alloy is brass, and the layers are brass and wood.</summary>
    public static readonly double[] Point = [2, 3, 10, 20, 30, 40, 0.5, 7, 9, 1, 2, 0];

    /// <summary>Compiles a formula with lets that are written <c>name: formula</c>.</summary>
    public static CompiledFormulas Compile(string formula, params IEnumerable<string> lets) => FormulaCompiler.Compile(
        Layout, formula, [], lets.Select(each => each.Split(": ", 2)).ToDictionary(pair => pair[0], pair => pair[1]));

    public static CompiledFormulas Constrain(params string[] constraints) =>
        FormulaCompiler.Compile(Layout, null, constraints, new Dictionary<string, string>());

    public static double ValueOf(string formula, params IEnumerable<string> lets) =>
        Outputs(Compile(formula, lets), Point)[0];

    public static double[] Outputs(CompiledFormulas compiled, double[] point)
    {
        var points = new LaneMatrix(point.Length, 1);
        var outputs = new LaneMatrix(compiled.OutputCount, 1);
        Array.Fill(outputs.Data, Untouched);
        points.WriteColumn(0, point);
        compiled.Evaluate(points, 1, outputs);
        double[] values = new double[outputs.Rows];
        outputs.ReadColumn(0, values);
        return values;
    }
}
