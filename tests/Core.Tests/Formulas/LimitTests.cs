using ChaosOpt.Formulas;
using ChaosOpt.Space;
using static ChaosOpt.Tests.Formulas.SampleStudy;

namespace ChaosOpt.Tests.Formulas;

/// <summary>Each test compiles and evaluates on a stack of 256 KB.</summary>
public sealed class LimitTests
{
    [Fact]
    public async Task A_sum_of_20000_variables_may_be_written_out()
    {
        int[] numbers = [.. Enumerable.Range(1, 20_000)];
        var layout = new PointLayout([.. numbers.Select(n => new Field($"a{n}", n - 1, null, null))]);
        string formula = string.Join(" + ", numbers.Select(n => $"a{n}"));
        Assert.Equal(200_010_000, await OnSmallStack(() => Outputs(
            FormulaCompiler.Compile(layout, formula, [], new Dictionary<string, string>()),
            [.. numbers.Select(n => (double)n)])[0]));
    }

    [Fact]
    public async Task A_double_sum_may_have_a_million_terms()
    {
        var layout = new PointLayout([new Field("x", 0, 1000, null)]);
        const string Formula = "sum(i, 1, 1000, sum(j, 1, 1000, x[i]*x[j]))";
        Assert.Equal(500_500.0 * 500_500, await OnSmallStack(() => Outputs(
            FormulaCompiler.Compile(layout, Formula, [], new Dictionary<string, string>()),
            [.. Enumerable.Range(1, 1000).Select(n => (double)n)])[0]));
    }

    [Theory]
    [InlineData("(", ")", 2)]
    [InlineData("-", "", 2)]
    [InlineData("1 + (", ")", 1002)]
    [InlineData("1^", "", 1)]
    [InlineData("hypot(0, ", ")", 2)]
    [InlineData("if(b < 0, 0, ", ")", 2)]
    [InlineData("not ", "", 1)]
    [InlineData("0 < (", ") < 5", 1)]
    public async Task Nesting_works_up_to_its_limit(string before, string after, double expected)
    {
        string Nested(int depth) => Repeat(before, depth) + "a" + Repeat(after, depth);
        Assert.Equal(expected, await OnSmallStack(() => ValueOf(Nested(FormulaLimits.Nesting))));
        await AssertRefused(Nested(FormulaLimits.Nesting + 1), "nested more than 1,000 deep");
        await AssertRefused(Nested(100_000), "nested more than 1,000 deep");
    }

    [Fact]
    public async Task Loops_with_large_bodies_nest_up_to_their_limit()
    {
        string level = "sum(i, 1, 1, " + Repeat("abs(a*i) + ", 40);
        string Nested(int depth) => Repeat(level, depth) + "0" + Repeat(")", depth);
        Assert.Equal(32 * 80, await OnSmallStack(() => ValueOf(Nested(FormulaLimits.LoopNesting))));
        await AssertRefused(Nested(FormulaLimits.LoopNesting + 1), "32 deep");
    }

    [Fact]
    public async Task A_long_chain_of_lets_that_each_use_the_next_twice_stays_linear()
    {
        IEnumerable<string> lets = Enumerable.Range(0, 5000).Select(n => $"v{n}: max(v{n + 1}, v{n + 1}) + 1");
        Assert.Equal(5002, await OnSmallStack(() => ValueOf("v0", lets.Append("v5000: a"))));
    }

    [Theory]
    [InlineData("sum(i, 1, 1e300, a)", "whole numbers up to 1,000,000,000")]
    [InlineData("sum(i, 1, 1e9, a)", "20,000,000 terms")]
    [InlineData("sum(i, 1, 1000, sum(j, 1, 1000, prod(k, 1, 1000, a)))", "20,000,000 terms")]
    [InlineData("sum(i, 1, 1e6, sum(j, 1, i, a))", "20,000,000 terms")]
    public Task Too_many_terms_are_refused(string formula, string explanation) => AssertRefused(formula, explanation);

    [Fact]
    public Task Too_much_work_in_loops_is_refused() =>
        AssertRefused($"sum(i, 1, 1e7, {Repeat("a*i + ", 100)} 1)", "operations for one point");

    [Fact]
    public Task Too_much_work_on_indices_is_refused() =>
        AssertRefused($"sum(i, 1, 1e7, x[1 + mod(i{Repeat(" + i", 20)}, 4)])", "Checking the indices");

    [Fact]
    public Task Too_many_operations_are_refused() => AssertRefused(Repeat("a^63+", 50_000) + "a", "500,000 operations");

    [Fact]
    public Task Too_long_a_text_is_refused() => AssertRefused(Repeat("a+", 1_000_000) + "a", "2,000,000 characters");

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static async Task AssertRefused(string formula, string explanation) => Assert.Contains(
        explanation, (await Assert.ThrowsAsync<StudyException>(() => OnSmallStack(() => ValueOf(formula)))).Cause);

    private static Task<double> OnSmallStack(Func<double> compute)
    {
        var result = new TaskCompletionSource<double>(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(Run, 256 * 1024).Start();
        return result.Task;

        void Run()
        {
            try
            {
                result.SetResult(compute());
            }
            catch (Exception exception)
            {
                result.SetException(exception);
            }
        }
    }
}
