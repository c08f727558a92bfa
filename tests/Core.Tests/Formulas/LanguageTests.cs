using ChaosOpt.Formulas;
using ChaosOpt.Formulas.Reading;
using ChaosOpt.Numerics;
using ChaosOpt.Space;
using static ChaosOpt.Tests.Formulas.SampleStudy;

namespace ChaosOpt.Tests.Formulas;

public sealed class LanguageTests
{
    [Theory]
    [InlineData("1 + a*b", 7)]
    [InlineData("(1 + a)*b", 9)]
    [InlineData("10 - a - b", 5)]
    [InlineData("12/a/b", 2)]
    [InlineData("12/a*b", 18)]
    [InlineData("1/2", 0.5)]
    [InlineData("-a^2", -4)]
    [InlineData("(-a)^b", -8)]
    [InlineData("a^-1", 0.5)]
    [InlineData("a^-1*b", 1.5)]
    [InlineData("a^b^2", 512)]
    [InlineData("a**b**2", 512)]
    [InlineData("a^0", 1)]
    [InlineData("a - -b + +a", 7)]
    [InlineData(".5 + 5. + 1e2 + 2.5E-1", 105.75)]
    [InlineData("a + 1 == b", 1)]
    [InlineData("(a < b) + 2*(a > b) + 4*(a <= 2) + 8*(a >= 3) + 16*(a != b)", 21)]
    [InlineData("4 > b > a", 1)]
    [InlineData("1 < b < a", 0)]
    [InlineData("a > 1 or a > 5 and b > 5", 1)]
    [InlineData("not a > b and b > 5", 0)]
    [InlineData("!(a > b) && (b > 5 || a)", 1)]
    [InlineData("größe + `flow rate`", 16)]
    [InlineData("a\u00A0×\u202Fb − 6 ÷ a\u200B", 3)]
    [InlineData("(π == pi) + (a ≤ b) + (a ≠ b) + (1e−1 == 0.1)", 4)]
    [InlineData("a +\r\n\tb\n", 5)]
    public void Operators_bind_as_in_mathematics(string formula, double expected) =>
        Assert.Equal(expected, ValueOf(formula));

    [Theory]
    [InlineData("sin(radius)", 0.479425538604203)]
    [InlineData("cos(radius)", 0.8775825618903728)]
    [InlineData("cos(2*pi*(radius/3))", 0.5)]
    [InlineData("cos(2*pi*radius*a) + cos(pi/3*a)", 0.5)]
    [InlineData("tan(radius)", 0.5463024898437905)]
    [InlineData("asin(radius)", Math.PI / 6)]
    [InlineData("acos(radius)", Math.PI / 3)]
    [InlineData("atan(2*radius)", Math.PI / 4)]
    [InlineData("atan2(a, -a)", 3 * Math.PI / 4)]
    [InlineData("sinh(log(a))", 0.75)]
    [InlineData("cosh(ln(a))", 1.25)]
    [InlineData("tanh(log(a))", 0.6)]
    [InlineData("exp(a)/e", Math.E)]
    [InlineData("log10(x[1]^3) + log2(radius)", 2)]
    [InlineData("sqrt(`flow rate`) + abs(-a)", 5)]
    [InlineData("floor(-radius) + 10*ceil(radius)", 9)]
    [InlineData("round(radius) + 10*round(a + radius) + 100*round(-radius)", -69)]
    [InlineData("round(0.49999999999999994) + 1", 1)]
    [InlineData("sign(-a) + 10*sign(b) + 100*sign(0*a)", 9)]
    [InlineData("mod(-a, b) + 10*mod(7, b) + 100*mod(a, -b)", -89)]
    [InlineData("min(b, 5, a) + 10*max(a, b)", 32)]
    [InlineData("hypot(a, b, 6)", 7)]
    [InlineData("hypot(b*1e300, 4e300)", 5e300)]
    [InlineData("hypot(b*1e-300, 4e-300)", 5e-300)]
    [InlineData("pow(`flow rate`, radius)", 3)]
    [InlineData("if(a < b, 1, 2) + if(a > b, 10, 20)", 21)]
    public void Every_function_gives_its_value(string formula, double expected) =>
        Assert.InRange(ValueOf(formula) / expected, 1 - 1e-15, 1 + 1e-15);

    [Theory]
    [InlineData("if(a > 0, b, sqrt(-a))", 3)]
    [InlineData("if(sqrt(-a), 1, 2)", double.NaN)]
    [InlineData("if(sqrt(-a) > 0, 1, 2)", double.NaN)]
    [InlineData("a < 0 and log(-a) > 1", 0)]
    [InlineData("a > 0 or log(-a) > 1", 1)]
    [InlineData("a > 0 and log(-a) > 1", double.NaN)]
    [InlineData("min(a, sqrt(-a))", double.NaN)]
    [InlineData("min(sqrt(-a), a)", double.NaN)]
    [InlineData("max(a, sqrt(-a), b)", double.NaN)]
    [InlineData("sqrt(-a)^0 + 1^sqrt(-a)", 2)]
    [InlineData("a/0", double.PositiveInfinity)]
    public void An_undefined_value_spreads_only_where_it_matters(string formula, double expected) =>
        Assert.Equal(expected, ValueOf(formula));

    [Theory]
    [InlineData("sum(i, 1, 4, i*x[i])", 300)]
    [InlineData("prod(i, 1, 3, x[i + 1] - x[i])", 1000)]
    [InlineData("sum(i, 1, 4, sum(j, 1, i, x[i - j + 1]))", 200)]
    [InlineData("sum(i, 1, 2, sum(j, 1, 2, j*x[2*(i - 1) + j]))", 160)]
    [InlineData("sum(i, 1, 4, sum(j, i + 1, 4, x[i + 1]^2))", 4600)]
    [InlineData("sum(i, -4, -3, x[-i])", 70)]
    [InlineData("sum(i, 0, 2, x[2^i])", 70)]
    [InlineData("sum(i, 1, 4, i*x[mod(i, 4) + 1])", 240)]
    [InlineData("sum(i, 1, 4, if(i > 1, x[i - 1], 1))", 61)]
    [InlineData("sum(i, 1, 4, i == 4 or x[i + 1] > 25)", 3)]
    [InlineData("sum(i, 5, 4, x[i]) + prod(i, 1, 0, x[9])", 1)]
    [InlineData("sum(a, 1, 3, a) + a", 8)]
    [InlineData("x[b] + x[a + 2]", 70)]
    [InlineData("x[a + b]", double.NaN)]
    [InlineData("x[1 + radius]", double.NaN)]
    public void Sums_and_products_run_over_elements(string formula, double expected) =>
        Assert.Equal(expected, ValueOf(formula));

    [Theory]
    [InlineData("alloy == \"brass\"", 1)]
    [InlineData("'steel' == alloy", 0)]
    [InlineData("alloy != “steel”", 1)]
    [InlineData("layers[1] == 'it''s'", 0)]
    [InlineData("sum(i, 1, 2, i*(layers[i] == 'wood'))", 2)]
    [InlineData("layers[a] == 'wood'", 1)]
    [InlineData("layers[1] != layers[2]", 1)]
    [InlineData("(alloy == layers[1]) + 2*(alloy == layers[2])", 1)]
    public void Texts_are_compared_by_what_they_say(string formula, double expected) =>
        Assert.Equal(expected, ValueOf(formula));

    [Theory]
    [InlineData("2*pi*(1000 + radius/2)")]
    [InlineData("turn*1000.25")]
    [InlineData("quarters*2*pi")]
    [InlineData("pi*quarters*2")]
    [InlineData("quarters*(2*pi)")]
    [InlineData("2*pi*quarters*b")]
    [InlineData("2*pi*b/4")]
    [InlineData("2*pi/a/2")]
    public void A_cosine_of_turns_is_exact_at_quarters_wherever_the_turn_stands(string angle) =>
        Assert.Equal(0, ValueOf($"cos({angle})", "turn: 2*pi", "quarters: 1000 + radius/2"));

    [Theory]
    [InlineData("2*pi", 2 * Math.PI)]
    [InlineData("b*pi/2/a", 0.75 * Math.PI)]
    [InlineData("2*b/pi", 6 / Math.PI)]
    [InlineData("b/(2*pi)", 1.5 / Math.PI)]
    [InlineData("2*2*pi/b/pi", 4.0 / 3)]
    public void A_divisor_is_no_part_of_a_turn(string angle, double radians) =>
        Assert.Equal(Math.Cos(radians), ValueOf($"cos({angle})"), 1e-14);

    [Fact]
    public void Lets_use_each_other_in_any_order() => Assert.Equal(
        66, ValueOf("total + area", "total: sum(i, 1, n, x[i])", "area: a*b", "n: half + 1", "half: 4/2"));

    [Fact]
    public void A_let_may_stand_for_a_text() => Assert.Equal(1, ValueOf("m == best", "m: alloy", "best: 'brass'"));

    [Fact]
    public void An_unused_let_costs_nothing() =>
        Assert.Equal(Compile("a*b").Cost, Compile("a*b", "spare: sum(i, 1, 1000, sin(a*i))").Cost);

    [Fact]
    public void Cost_counts_every_term() =>
        Assert.InRange(Compile("sum(i, 1, 100, sum(j, 1, i, sin(a*j)))").Cost, 5050 * 20, 5050 * 25);

    [Fact]
    public void A_users_name_wins_over_a_constant_and_leaves_a_function_alone()
    {
        var layout = new PointLayout([new Field("e", 0, null, null), new Field("min", 1, null, null)]);
        var let = new Dictionary<string, string> { ["pi"] = "3" };
        Assert.Equal([25], Outputs(FormulaCompiler.Compile(layout, "e*pi + min(min, 20)", [], let), [5, 10]));
    }

    [Theory]
    [InlineData("x_1", true)]
    [InlineData("θ₁", true)]
    [InlineData("速度", true)]
    [InlineData("", false)]
    [InlineData("2x", false)]
    [InlineData("a b", false)]
    [InlineData("a.b", true)]
    [InlineData(".b", false)]
    [InlineData("or", false)]
    public void Any_name_can_be_written_plainly_or_in_backquotes(string name, bool plain)
    {
        Assert.Equal(plain, Lexer.IsName(name));
        var layout = new PointLayout([new Field(name, 0, null, null)]);
        string formula = plain ? name : $"`{name}`";
        Assert.Equal([4], Outputs(FormulaCompiler.Compile(layout, formula, [], new Dictionary<string, string>()), [4]));
    }

    [Fact]
    public void Constraints_give_a_row_for_each_comparison()
    {
        CompiledFormulas compiled = Constrain("a <= b", "a >= 5", " 0 <= (a + b) <= 1", "a == b", "a >= 1 and b <= 9");
        Assert.Equal([Untouched, -1, 3, -5, 4, -1, -1, -6], Outputs(compiled, SampleStudy.Point));
        Assert.Equal(
            ["a <= b", "a >= 5", "0 <= (a + b)", "(a + b) <= 1", "a == b", "a >= 1", "b <= 9"],
            compiled.Constraints.Select(row => row.Text));
        Assert.Equal("a == b", Assert.Single(compiled.Constraints, row => row.IsEquality).Text);
    }

    [Theory]
    [InlineData("all(i, 1, 3, x[i] <= x[i + 1])", "x[1] <= x[2]", "x[2] <= x[3]", "x[3] <= x[4]")]
    [InlineData("all(i, 1, 3, all(j, i + 1, 3, x[i] == j*x[j]))", "x[1] == 2*x[2]", "x[1] == 3*x[3]", "x[2] == 3*x[3]")]
    [InlineData("all(i, 1, 2, all(j, 1, 2, i == j or x[i] > x[j] + 1))", "x[1] > x[2] + 1", "x[2] > x[1] + 1")]
    [InlineData("all(i, 1, 2, sum(j, 1, i, i*x[j]) <= a)", "x[1] <= a", "2*x[1] + 2*x[2] <= a")]
    [InlineData("all(i, 1, 2, if(i > 1, x[i - 1], 0) <= b)", "0 <= b", "x[1] <= b")]
    [InlineData("all(a, 1, 2, 0 <= x[a] <= a) and a >= 5", "0 <= x[1] <= 1", "0 <= x[2] <= 2", "a >= 5")]
    [InlineData("all(i, 1, 2, layers[i] == 'wood' or a > 9)", "layers[1] == 'wood'", "layers[2] == 'wood'")]
    [InlineData("all(i, 2, 1, x[9] <= 0)")]
    public void A_loop_of_constraints_gives_the_rows_that_they_have_written_out(string loop, params string[] written)
    {
        (CompiledFormulas looped, CompiledFormulas expected) = (Constrain(loop), Constrain(written));

        Assert.Equal(Outputs(expected, SampleStudy.Point), Outputs(looped, SampleStudy.Point));
        Assert.Equal(
            expected.Constraints.Select(row => row.IsEquality), looped.Constraints.Select(row => row.IsEquality));
    }

    [Fact]
    public void A_repeated_constraint_is_named_by_its_counters() => Assert.Equal(
        ["i = 1, j = 2: x[i] <= x[j]", "i = 1, j = 3: x[i] <= x[j]", "i = 2, j = 3: x[i] <= x[j]", "a <= b"],
        Constrain("all(i, 1, 3, all(j, i + 1, 3, x[i] <= x[j])) and a <= b").Constraints.Select(row => row.Text));

    [Fact]
    public void A_variable_may_be_named_all()
    {
        var layout = new PointLayout([new Field("all", 0, 2, null)]);
        CompiledFormulas compiled =
            FormulaCompiler.Compile(layout, "all[2]", ["all(i, 1, 2, all[i] <= 1)"], new Dictionary<string, string>());

        Assert.Equal([7, 3, 6], Outputs(compiled, [4, 7]));
    }

    [Theory]
    [InlineData("a < b", true)]
    [InlineData("a < 2", false)]
    [InlineData("a > 2", false)]
    [InlineData("a != b", true)]
    [InlineData("a != 2", false)]
    [InlineData("alloy == 'brass'", true)]
    [InlineData("alloy == 'steel'", false)]
    [InlineData("a > 5 or b > 1", true)]
    [InlineData("not a > 1", false)]
    public void Other_conditions_are_inequalities(string constraint, bool holds)
    {
        CompiledFormulas compiled = Constrain(constraint);
        Assert.False(Assert.Single(compiled.Constraints).IsEquality);
        Assert.Equal(!holds, Outputs(compiled, SampleStudy.Point)[1] > 0);
    }

    [Fact]
    public void A_warm_formula_allocates_nothing()
    {
        CompiledFormulas compiled = Compile(string.Join(" + ", Enumerable.Repeat("tan(a)*x[b]^radius", 100)));
        var points = new LaneMatrix(Layout.SlotCount, 20);
        var outputs = new LaneMatrix(1, 20);
        compiled.Evaluate(points, 20, outputs);
        long before = GC.GetAllocatedBytesForCurrentThread();
        compiled.Evaluate(points, 20, outputs);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void Threads_share_a_formula()
    {
        CompiledFormulas compiled = Compile($"sum(i, 1, 50, {string.Join(" + ", Enumerable.Repeat("a*i", 200))})");
        Parallel.For(0, 2000, a =>
            Assert.Equal(a * 200.0 * 1275, Outputs(compiled, [a, .. SampleStudy.Point[1..]])[0]));
    }
}
