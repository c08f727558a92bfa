using ChaosOpt.Formulas;
using ChaosOpt.Numerics;
using static ChaosOpt.Tests.Formulas.SampleStudy;
using static ChaosOpt.Tests.Seeded;

namespace ChaosOpt.Tests.Formulas;

public sealed class PropertyTests
{
    [Theory]
    [InlineData(8, false, 500)]
    [InlineData(30, false, 100)]
    [InlineData(400, true, 40)]
    public void A_point_has_the_reference_value_in_any_batch_and_place(int size, bool total, int cases)
    {
        int finite = 0;
        int all = 0;
        ForSeeds(cases, random =>
        {
            RandomFormula formula = RandomFormula.Draw(random, size, total);
            CompiledFormulas compiled = Compile(formula.Text);
            int count = random.Next(1, 30);
            var points = new LaneMatrix(Layout.SlotCount, count + random.Next(20));
            var outputs = new LaneMatrix(1, count + random.Next(20));
            Array.Fill(points.Data, double.NaN);
            double[][] batch = [.. Enumerable.Range(0, count).Select(_ => DrawPoint(random))];
            for (int column = 0; column < count; column++)
            {
                points.WriteColumn(column, batch[column]);
            }

            compiled.Evaluate(points, count, outputs);
            for (int column = 0; column < count; column++)
            {
                double expected = formula.Value([.. batch[column], 0, 0, 0]);
                AssertSameBits(expected, outputs[0, column], formula.Text);
                AssertSameBits(expected, Outputs(compiled, batch[column])[0], formula.Text);
                finite += double.IsFinite(expected) ? 1 : 0;
                all++;
            }
        });
        Assert.True(finite > all / 4, $"Only {finite} of {all} values were finite.");
    }

    [Fact]
    public void A_power_is_close_to_the_librarys_for_every_whole_exponent()
    {
        CompiledFormulas compiled = Compile("a^b");
        for (int exponent = -70; exponent <= 70; exponent++)
        {
            double value = Outputs(compiled, [-1.37, exponent, .. SampleStudy.Point[2..]])[0];
            Assert.InRange(value / Math.Pow(-1.37, exponent), 1 - 1e-14, 1 + 1e-14);
            Assert.Equal(value, ValueOf(FormattableString.Invariant($"(-1.37)^{exponent}")));
        }
    }

    private static double[] DrawPoint(Random random) =>
    [
        .. Enumerable.Range(0, Layout.SlotCount).Select(_ => random.Next(20) switch
        {
            0 => random.NextDouble() * 1e9,
            < 6 => random.Next(-4, 7) / 2.0,
            _ => (random.NextDouble() * 5) - 1,
        }),
    ];

    private static void AssertSameBits(double expected, double actual, string formula) => Assert.True(
        expected.Equals(actual) && (double.IsNaN(actual) || double.IsNegative(expected) == double.IsNegative(actual)),
        $"{formula} gave {actual}, not {expected}.");
}
