using static ChaosOpt.Tests.Formulas.SampleStudy;

namespace ChaosOpt.Tests.Formulas;

public sealed class ErrorTests
{
    [Theory]
    [InlineData("1 + raduis", 5, "Did you mean 'radius'?")]
    [InlineData("sum(index, 1, 2, x[indx])", 20, "Did you mean 'index'?")]
    [InlineData("sqr(a)", 1, "Did you mean 'sqrt'?")]
    [InlineData("SIN(a)", 1, "Did you mean 'sin'?")]
    [InlineData("arctan(a)", 1, "Did you mean 'atan'?")]
    [InlineData("struve(a)", 1, "The functions are sin, cos")]
    [InlineData("x1 + x_2", 1, "Did you mean 'x[1]'?")]
    [InlineData("2a", 2, "Write '*' to multiply")]
    [InlineData("2π", 2, "Write '*' to multiply")]
    [InlineData("(a)(b)", 4, "Write '*' to multiply")]
    [InlineData("a(b + 1)", 1, "a*(...)")]
    [InlineData("x(1)", 1, "square brackets: x[1]")]
    [InlineData("x + 1", 1, "sum(i, 1, 4, x[i])")]
    [InlineData("a[1]", 1, "takes no index")]
    [InlineData("x[0]", 3, "counted from 1")]
    [InlineData("x[1.5]", 3, "The index is 1.5")]
    [InlineData("x[1, 2]", 4, "one index")]
    [InlineData("sum(i, 1, 4, x[i + 1])", 16, "The index is 5 where i = 4")]
    [InlineData("sum(i, 1, 3, sum(j, 1, i, x[i*j]))", 29, "The index is 6 where i = 3, j = 2")]
    [InlineData("sum(i, 1, 4, if(i > 1, x[i + 1], 0))", 26, "where i = 4")]
    [InlineData("sum(i, 1, a, i)", 11, "cannot depend on a variable")]
    [InlineData("sum(i, 1, 5/2, i)", 11, "this is 2.5")]
    [InlineData("sum(x)", 6, "sum(i, 1, 9, x[i])")]
    [InlineData("sum(i, 1, 2, i) + i", 19, "'i' is unknown")]
    [InlineData("1,5*a", 2, "decimals with a point")]
    [InlineData("sin(0,5)", 1, "decimals with a point")]
    [InlineData("1.2.3", 4, "one decimal point")]
    [InlineData("1.0D-03", 4, "exponent with 'e'")]
    [InlineData("1e999", 1, "too large")]
    [InlineData("Math.sin(a)", 1, "Write 'sin' without 'Math.'")]
    [InlineData("2*np.pi", 3, "Write 'pi' without 'np.'")]
    [InlineData("sin a", 5, "takes brackets")]
    [InlineData("Sin[a]", 1, "round brackets: sin(...)")]
    [InlineData("log(a, 2)", 1, "log(x)/log(base)")]
    [InlineData("min(a)", 1, "2 or more arguments, not 1")]
    [InlineData("a*(b + sin(a)", 3, "'(' is never closed")]
    [InlineData("a + b)", 6, "closes no bracket")]
    [InlineData("x[1)", 4, "cannot close")]
    [InlineData("a + ", 4, "missing after '+'")]
    [InlineData("a * / b", 5, "missing before '/'")]
    [InlineData("a % 2", 3, "mod(a, b)")]
    [InlineData("a²", 2, "x^2")]
    [InlineData("|a|", 1, "abs(x)")]
    [InlineData("f = a", 3, "no 'f ='")]
    [InlineData("a + 😀", 5, "U+1F600")]
    [InlineData("flow rate", 6, "backquotes")]
    [InlineData("`flow rate", 1, "never closed")]
    [InlineData("alloy == 'stel'", 10, "Did you mean 'steel'?")]
    [InlineData("alloy == steel", 10, "goes in quotes")]
    [InlineData("alloy == 1", 10, "compared with a text")]
    [InlineData("2*alloy", 3, "if(alloy == 'steel', 1, 2)")]
    [InlineData("alloy < 'steel'", 1, "a number is needed")]
    public void A_mistake_is_placed_and_explained(string formula, int column, string explanation)
    {
        StudyException error = Assert.Throws<StudyException>(() => Compile(formula));
        Assert.Equal("objective.formula", error.Key);
        Assert.StartsWith($"column {column}: ", error.Cause);
        Assert.Contains(explanation, error.Cause);
    }

    [Fact]
    public void A_formula_of_several_lines_shows_the_faulty_one() => Assert.Equal(
        "line 2, column 6: The name 'radios' is unknown. Did you mean 'radius'?\n   b * radios\n       ^",
        Assert.Throws<StudyException>(() => Compile("a +\r\n\tb * radios\r\n+ 1")).Cause);

    [Fact]
    public void A_long_formula_is_shown_around_the_fault()
    {
        string padding = string.Concat(Enumerable.Repeat("a + ", 500));
        string[] lines = Assert.Throws<StudyException>(() => Compile($"{padding}$ {padding}")).Cause.Split('\n');
        Assert.StartsWith("column 2001: ", lines[0]);
        Assert.InRange(lines[1].Length, 40, 80);
        Assert.Equal('$', lines[1][lines[2].Length - 1]);
    }

    [Fact]
    public void An_error_passes_no_control_characters_to_the_terminal() =>
        Assert.DoesNotContain('\u001B', Assert.Throws<StudyException>(() => Compile("`\u001B[2J`")).Cause);

    [Theory]
    [InlineData("a = b", "Write '=='")]
    [InlineData("a =< b", "Write '<='")]
    [InlineData("a - b", "needs a comparison")]
    [InlineData(" ", "empty")]
    [InlineData("all(x <= 1)", "all(i, 1, 9, x[i] <= x[i + 1])")]
    [InlineData("forall(i, 1, 4, a <= 1)", "Did you mean 'all'?")]
    [InlineData("all(i, 1, 4, x[i])", "needs a comparison")]
    [InlineData("all(i, 1, 4, x[i]) <= 1", "has no value")]
    [InlineData("all(i, 1, a, x[i] <= 1)", "cannot depend on a variable")]
    [InlineData("all(i, 1, 2, all(j, 1, i/2, a <= 1))", "this is 0.5 where i = 1")]
    [InlineData("all(i, 1, 4, sum(j, 1, 2, x[i + j]) <= 1)", "The index is 5 where i = 3, j = 2")]
    [InlineData("all(index, 1, 4, x[indx] <= 1)", "Did you mean 'index'?")]
    [InlineData("all(i, 1, 300, all(j, 1, 300, a <= i))", "more than 50,000 constraints")]
    [InlineData("all(i, 1, 1e9, a <= i)", "too many constraints")]
    [InlineData("all(i, 1, 1e8, all(j, 1, 0, a <= i))", "too many constraints")]
    public void A_faulty_constraint_is_named_by_its_place(string constraint, string explanation)
    {
        StudyException error = Assert.Throws<StudyException>(() => Constrain("0 <= a <= 1", constraint));
        Assert.Equal("objective.constraints[2]", error.Key);
        Assert.Contains(explanation, error.Cause);
    }

    [Theory]
    [InlineData("spare", "1 to 4", "spare: x[5]")]
    [InlineData("p", "'p' -> 'p'", "p: p + 1")]
    [InlineData("r", "'q' -> 'r' -> 'q'", "p: q", "q: r", "r: 2*q")]
    [InlineData("b", "A variable has this name", "b: 1")]
    public void A_faulty_let_is_reported_even_if_unused(string name, string explanation, params string[] lets)
    {
        StudyException error = Assert.Throws<StudyException>(() => Compile("a", lets));
        Assert.Equal($"objective.let.{name}", error.Key);
        Assert.Contains(explanation, error.Cause);
    }
}
