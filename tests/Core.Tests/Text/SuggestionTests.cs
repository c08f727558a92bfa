using ChaosOpt.Rounds;
using ChaosOpt.Text;

namespace ChaosOpt.Tests.Text;

public sealed class SuggestionTests
{
    [Theory]
    [InlineData("evaluation", "evaluations")]
    [InlineData("evals", null)]
    [InlineData("eval", "evaluations")]
    [InlineData("TARGET", "target")]
    [InlineData("tmie", "time")]
    [InlineData("colour", null)]
    public void Finds_the_name_that_was_meant(string typed, string? expected) =>
        Assert.Equal(expected, Suggestion.Nearest(typed, ["evaluations", "target", "time"]));

    [Theory]
    [InlineData("low", "let")]
    [InlineData("--jobs", "--log")]
    [InlineData("maxiter", "max")]
    [InlineData("x", "y")]
    [InlineData("best", "test")]
    [InlineData("--port", "--fresh")]
    public void Another_word_is_no_misspelling(string typed, string known) =>
        Assert.Null(Suggestion.Nearest(typed, [known]));

    [Theory]
    [InlineData("variables.y = { low = 0, high = 1 }", "y.low: Unknown key. Did you mean 'min'?")]
    [InlineData("variables.y = { min = 0, stop = 1 }", "Did you mean 'max'?")]
    [InlineData("variables.y = { min = 1, max = 2, log = true }", "scale = \"log\"")]
    [InlineData("variables.y = { min = 1, max = 2, type = 'float' }", "Did you mean 'real'?")]
    [InlineData("variables.y = { type = 'categorical' }", "choices = [")]
    [InlineData("variables.y = { bounds = [0, 1] }", "x = { min = 0, max = 1 }")]
    [InlineData("integrality = [true]", "type = \"integer\"")]
    [InlineData("x0 = [1]", "a 'start'")]
    [InlineData("random_state = 1", "Did you mean 'seed'?")]
    [InlineData("n_trials = 9", "'evaluations' under [stop]")]
    [InlineData("stop.maxFev = 9", "Did you mean 'evaluations'?")]
    [InlineData("stop.maxiter = 9", "not iterations")]
    [InlineData("stop.timeout = 9", "Did you mean 'time'?")]
    [InlineData("stop.tol = 1e-6", "'target' or 'patience'")]
    [InlineData("objective.tol = 1e-6", "is for constraints")]
    [InlineData("objective.direction = 'maximize'", "Did you mean 'goal'?")]
    [InlineData("n_jobs = 4", "--parallel")]
    [InlineData("search.sampler = 'tpe'", "Did you mean 'algorithm'?")]
    [InlineData("search.algorithm = 'Nelder-Mead'", "Leave it out to get 'auto'")]
    [InlineData("search.algorithm = 'differential_evolution'", "Did you mean 'de'?")]
    [InlineData("search = { algorithm = 'pso', options.popsize = 9 }", "Did you mean 'particles'?")]
    [InlineData("search = { algorithm = 'de', options.recombination = 1 }", "Did you mean 'crossover'?")]
    [InlineData("search = { algorithm = 'de', options.maxiter = 9 }", "'evaluations' under [stop]")]
    public void Another_optimizer_s_word_leads_to_ours(string line, string expected) => Assert.Contains(
        expected,
        Assert.Throws<StudyException>(() =>
            StudyPlan.Create(StudyFile.Parse($"objective.formula = 'x'\nvariables.x = [0, 1]\n{line}"))).Message);

    [Theory]
    [InlineData("gro\u0308\u00DFe", "gr\u00F6\u00DFe", "as separate characters.")]
    [InlineData("gr\u00F6\u00DFe", "gro\u0308\u00DFe", "as separate characters.")]
    [InlineData("Stahl", "Sta\u0308hl", "'?")]
    public void Explains_a_name_that_only_looks_the_same(string typed, string known, string ending) =>
        Assert.EndsWith(ending, Suggestion.For(typed, [known]), StringComparison.Ordinal);
}
