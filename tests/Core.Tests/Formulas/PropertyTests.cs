using ChaosOpt.Formulas;
using ChaosOpt.Numerics;
using static ChaosOpt.Tests.Formulas.SampleStudy;
using static ChaosOpt.Tests.Seeded;

namespace ChaosOpt.Tests.Formulas;

public sealed class PropertyTests
{
    private static readonly string[] Samples =
    [
        "10*4 + sum(i, 1, 4, x[i]^2 - 10*cos(2*pi*x[i]))",
        "if(alloy == \"steel\" and a >= 1.5e-3, hypot(a, b), -`flow rate`**2)",
        "0 <= prod(i, 1, 3, sum(j, i, 3, x[j + 1]/größe)) <= max(a, 2, b)",
        "not layers[1] != 'wood' or x[round(a)] == 3",
    ];

    private static readonly string[] Pieces =
    [
        .. "()[],.+-*/^<>=!&|'\"` \n\r0195eijxa_π−²\0".Select(each => each.ToString()),
        "\uD83D", "😀", "\u0301", "sum(", "if(", "1e308", "alloy", "not ", "x[", "1000000",
    ];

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

    [Fact]
    public void A_mistyped_formula_gives_a_result_or_a_study_error()
    {
        int compiled = 0;
        int refused = 0;
        ForSeeds(2500, random =>
        {
            string text = Samples[random.Next(Samples.Length)];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int place = random.Next(text.Length);
                text = text.Remove(place, Math.Min(random.Next(3), text.Length - place))
                    .Insert(place, random.Next(4) == 0 ? "" : Pieces[random.Next(Pieces.Length)]);
            }

            try
            {
                Outputs(random.Next(2) == 0 ? Compile(text) : Constrain(text), DrawPoint(random));
                compiled++;
            }
            catch (StudyException error)
            {
                Assert.Matches(@"^(line \d+, )?column \d+: .+\n.*\n +\^$", error.Cause);
                refused++;
            }
        });
        Assert.True(compiled > 50 && refused > 50, $"{compiled} compiled, and {refused} were refused.");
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
