using System.Text.RegularExpressions;
using ChaosOpt.Files;
using ChaosOpt.Files.Parsing;

namespace ChaosOpt.Tests.Files;

public sealed class StudyFileErrorTests
{
    private const string Head = "[objective]\nformula = 'x'\n";

    [Theory]
    [InlineData("", "s: The study has no [objective]")]
    [InlineData("[objective]\ngoal = 'max'", "s:1: objective: It needs one of 'formula'")]
    [InlineData("[objectiv]", "s:1: objectiv: Unknown key. Did you mean 'objective'?")]
    [InlineData("evaluations = 5", "s:1: evaluations: This key belongs under [stop].")]
    [InlineData("algoritm = 'de'", "Did you mean 'algorithm', which belongs under [search]?")]
    [InlineData("seed = 1.5\n" + Head, "s:1: seed: Expected a whole number, but found 1.5.")]
    [InlineData("seed = 9223372036854775808", "An integer is beyond 9223372036854775807")]
    [InlineData(Head + "[stop]\nseed = 1", "s:4: stop.seed: This key belongs at the top level")]
    [InlineData(Head + "[stop]\ntime = '5 parsecs'", "s:4: stop.time: Expected a duration")]
    [InlineData(Head + "[stop]\ntime = 1e30", "s:4: stop.time: Expected a duration")]
    [InlineData(Head + "[stop]\ntime = 10m", "goes in quotes, as in \"10m\"")]
    [InlineData(Head + "[stop]\nevaluations = 100,000", "no commas")]
    [InlineData(Head + "# é\U0001F600\n[stop]\nevaluations = 100.000 # runs", "thousands. Write 100 or 100000.")]
    [InlineData(Head + "[stop]\nevaluations = '5.000'", "s:4: stop.evaluations: The point in 5.000 may mark")]
    [InlineData("{\"seed\": 1.000, \"objective\": {}}", "s:1: seed: The point in 1.000 may mark")]
    [InlineData(Head + "[search]\noptions.points = 5.000", "s:4: search.options.points: The point in 5.000 may")]
    [InlineData(Head + "[variables]\nx = { min = -5.000, max = 9, type = 'integer' }", "Write -5 or -5000.")]
    [InlineData(Head + "[variables]\nx = { min = 0, max = 9000, type = 'integer', start = 5.000 }", "5 or 5000.")]
    [InlineData(Head + "[stop]\nevaluations = inf", "Expected a whole number, but found Infinity")]
    [InlineData(Head + "[search]\nparticles = 5", "settings go in options")]
    [InlineData(Head + "[search]\nislands = 1e10", "s:4: search.islands: Expected a whole number of a size up to")]
    [InlineData(Head + "[search]\ntopology = 'rign'", "Did you mean 'ring'?")]
    [InlineData(Head + "[search]\nalgorithm = pso", "goes in quotes")]
    [InlineData(Head + "[search.options]\na = [1]", "s:4: search.options.a: Expected a number, a text")]
    [InlineData(Head + "formula = 'y'", "s:3: objective.formula: This key is given twice; the first is on line 2.")]
    [InlineData(Head + "benchmark = 'sphere'", "s:3: objective.benchmark: A study has one objective.")]
    [InlineData(Head + "dimension = 3", "s:3: objective.dimension: This key goes with 'benchmark', not with")]
    [InlineData(Head + "constraints = [\n'x < 1',\n5]", "s:5: objective.constraints[2]: Expected a text")]
    [InlineData(Head + "let.a = nan", "s:3: objective.let.a: Expected a finite number")]
    [InlineData(Head + "goal = \u201Cmax\u201D", "curly quotes")]
    [InlineData(Head + "goal = \"max\u201D\n", "curly quotes")]
    [InlineData(Head + "goal = \"max\\", "starts an escape")]
    [InlineData(Head + "goal = \"\"\"max\\\t\"\"\"", "starts an escape")]
    [InlineData(Head + "# Gr\uFFFD\uFFFDe", "lost in a change of encoding")]
    [InlineData(Head + "goal =\u00A0'max'", "U+00A0")]
    [InlineData(Head + "[variables]\nx = [\u22121, 1]", "plain minus sign")]
    [InlineData(Head + "[variables]\nx = [.5, 1]", "a digit before")]
    [InlineData(Head + "[variables]\nseed = 1", "The setting 'seed' belongs at the top level")]
    [InlineData(Head + "[variables]\nx = ['a', 'b']", "write { choices = [...] }")]
    [InlineData(Head + "[variables]\nx = [0,5, 1,5]", "s:4: variables.x: Expected two numbers")]
    [InlineData(Head + "[variables]\nx = { min = 0.5, max = 2, type = 'integer' }", "x.min: Expected a whole")]
    [InlineData(Head + "[variables]\nx = { min = 0, max = 2, type = 'int' }", "Did you mean 'integer'?")]
    [InlineData(Head + "[variables]\nx = { choices = [1], max = 2 }", "x.max: This key does not go with 'choices'")]
    [InlineData(Head + "[variables]\nx = [0, 1]\n[variables.x]", "s:5: variables.x: This key is given twice")]
    [InlineData(Head + "[[variables]]\nname = 'x'", "s:3: variables: Expected a table, but found a list of 1.")]
    [InlineData("{\"seed\": 1,\n\"seed\": 2}", "s:2: seed: This key is given twice; the first is on line 1.")]
    [InlineData("{\n\"name\": \"é\", \u201Cseed\u201D: 1}", "curly quotes")]
    [InlineData("{\n\"objective\": {", "s:2: This is not valid JSON")]
    [InlineData("{\"name\": \"\\ud800\"}", "half of a character")]
    [InlineData("{\"stop\": {\"target\": -Infinity}}", "Write \"nan\" or \"inf\"")]
    [InlineData("{\"stop\": {\"target\": nan}}", "Write \"nan\" or \"inf\"")]
    [InlineData("{\"stop\": {\"target\": -inf}}", "Write \"nan\" or \"inf\"")]
    [InlineData("{\"name\": test,\n\"seed\": 1}", "at '{\"name\": test,'. A text goes in \"double quotes\".")]
    [InlineData("{\"name\": \"test,\n\"seed\": 1}", "no closing quote on its line")]
    [InlineData("{\"name\": \"C:\\data\"}", "starts an escape. Double it.")]
    [InlineData("name = \"a\u000Eb\"", "A text holds a control character")]
    [InlineData("```json\n{}\n```", "Markdown's code fence")]
    [InlineData("[{}]", "one JSON object")]
    public void A_mistake_is_named_with_its_line(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<StudyException>(() => StudyFile.Parse(text, "s")).Message);

    [Theory]
    [InlineData("a = ", "[", "nested deeper")]
    [InlineData("a = ", "{a = ", "nested deeper")]
    [InlineData("{\"a\":", "[", "nested deeper")]
    [InlineData("", "a.", "nested deeper")]
    [InlineData("", "a", "A key or a number is longer")]
    [InlineData("'", "a", "A key is longer")]
    public void Input_past_a_limit_is_refused(string head, string repeated, string expected)
    {
        string text = head + string.Concat(Enumerable.Repeat(repeated, 100_000)) + (head == "'" ? "' = 1" : "a = 1");

        Assert.Contains(expected, Assert.Throws<StudyException>(() => StudyFile.Parse(text)).Message);
    }

    [Theory]
    [InlineData("a = \"", "\\q", "starts an escape")]
    [InlineData("a = \"\"\"", "\\uD800", "not valid TOML")]
    [InlineData("a = \"", "x\n", "no closing quote")]
    [InlineData("a = '''", "\u0001", "not valid TOML")]
    [InlineData("# ", "\uFFFD", "not valid TOML")]
    [InlineData("a = 1", "_", "longer than the limit")]
    [InlineData("[", "a . 'b'.", "nested deeper")]
    public void A_flood_of_faults_is_refused_in_little_memory(string head, string repeated, string expected)
    {
        string text = $"seed = 1\n{head}{string.Concat(Enumerable.Repeat(repeated, 1_000_000))}";

        long before = GC.GetAllocatedBytesForCurrentThread();
        StudyException error = Assert.Throws<StudyException>(() => StudyFile.Parse(text, "s"));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, text.Length);
        Assert.Equal("s:2", error.Location);
        Assert.Contains(expected, error.Cause);
    }

    [Theory]
    [InlineData("objective.benchmark")]
    [InlineData(Head + "[search]\nalgorithm")]
    [InlineData(Head + "[search]\noptions.map")]
    public void A_long_name_is_not_repeated_whole(string head) => Assert.Equal(
        $"Expected a shorter name, but found the text '{new string('a', 60)}...'.",
        Assert.Throws<StudyException>(() => StudyFile.Parse($"{head} = '{new string('a', 5000)}'")).Cause);

    [Fact]
    public void A_real_option_may_have_three_decimals() => Assert.Equal(
        2.0, StudyFile.Parse(Head + "[search]\noptions.social = 2.000").Search.Options["social"]);

    [Fact]
    public void A_path_that_is_too_long_is_not_repeated_whole() => Assert.InRange(
        Assert.Throws<StudyException>(() => StudyFile.Load(new string('a', 40_000))).Message.Length, 70, 150);

    [Fact]
    public void The_screen_and_the_parser_agree_on_what_a_text_may_hold()
    {
        string[] quotes = ["\"", "'", "\"\"\"", "'''"];
        string[] pieces =
        [
            .. quotes, "\\", "\\\\", "\\\"", "n", "e", "x41", "u00e9", "uD800", "U0001F600", "U00110000", " ", "\t",
            "\n", "#", "\u007F", "\u0001", "\U0001F600", "\uD800",
        ];
        var random = new Random(1);
        int valid = 0;
        for (int i = 0; i < 20_000; i++)
        {
            string quote = quotes[random.Next(quotes.Length)];
            string text = $"a = {quote}{string.Concat(random.GetItems(pieces, random.Next(4)))}{quote} # it's\n";

            // TOML has no escape of a blank, which the parser lets pass between triple quotes.
            if (!Regex.IsMatch(text, @"\\[ \t]") && !Tomlyn.Parsing.SyntaxParser.Parse(text).HasErrors)
            {
                Assert.True(TomlScreen.FirstFault(text, new TreeBuilder(null)) is null, text);
                Assert.Equal(text.Length + 5, TomlScreen.FirstFault($"{text}b = \"\\q\"", new TreeBuilder(null)));
                valid++;
            }
        }

        Assert.InRange(valid, 5000, 15_000);
    }

    [Theory]
    [InlineData("variables.r.min", "s:19", "s:14")]
    [InlineData("variables.gauge.choices[2]", "s:26", "s:19")]
    [InlineData("objective.constraints[2]", "s:10", "s:8")]
    [InlineData("objective.constraints[9]", "s:8", "s:8")]
    [InlineData("search.options.absent", "s:32", "s:23")]
    [InlineData("variables.rates", "s:18", "s:13")]
    [InlineData("absent", "s", "s")]
    [InlineData(null, "s", "s")]
    public void A_later_error_gets_the_line_of_its_key_or_of_one_around_it(string? key, string toml, string json)
    {
        var error = new StudyException(key, "Wrong.");

        Assert.Equal(toml, Document.Parse(SampleStudies.Toml, "s").Locate(error).Location);
        Assert.Equal(json, Document.Parse(SampleStudies.Json, "s").Locate(error).Location);
    }

    [Fact]
    public void A_header_after_a_list_of_tables_belongs_to_the_last_of_them()
    {
        Node root = Document.Parse("[[a]]\nn = 1\n[b]\n[[a]]\nn = 2\n[c]\n[a.options]\np = 3", null).Root;

        Assert.Equal([1, 2], root["a"]!.AsList().Select(each => each["n"]!.AsInt()));
        Assert.Equal("a[2].options.p", root["a"]!.Children[1]["options"]!["p"]!.Key);
    }
}
