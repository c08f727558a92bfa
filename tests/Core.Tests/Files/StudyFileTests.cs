using System.Text;
using ChaosOpt.Text;
using CsCheck;

namespace ChaosOpt.Tests.Files;

public sealed class StudyFileTests : IDisposable
{
    private const string Head = "[objective]\nformula = 'x'\n";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("chaosopt-files-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Reads_every_key()
    {
        Study study = StudyFile.Parse(SampleStudies.Toml);

        Assert.Equal(("Träger", long.MaxValue), (study.Name, study.Seed));
        var objective = Assert.IsType<FormulaObjective>(study.Objective);
        Assert.Equal("k*r + n + sum(i, 1, 2, x[i]^2) + half", objective.Formula);
        Assert.Equal((Goal.Maximize, 1e-4), (objective.Goal, objective.Tolerance));
        Assert.Equal(["r <= 150", "n*r == 400"], objective.Constraints);
        Assert.Equal(("2.5", "rate/2"), (objective.Let["k"], objective.Let["half"]));

        IReadOnlyList<Variable> variables = study.Variables;
        Assert.Equal(["r", "n", "rate", "x", "alloy", "gauge"], variables.Select(each => each.Name));
        Assert.Equal((VariableKind.Real, 10, 200), (variables[0].Kind, variables[0].Min, variables[0].Max));
        Assert.Equal((VariableKind.Whole, 7), (variables[1].Kind, variables[1].Start.Single().Number));
        Assert.Equal((Scale.Log, 1e-6), (variables[2].Scale, variables[2].Min));
        Assert.Equal(2, variables[3].Size);
        Assert.Equal(["0.5", "-0"], variables[3].Start.Select(each => each.ToString()));
        Assert.Equal<Value>(["Stahl", "Güte €"], variables[4].Choices);
        Assert.Equal<Value>([0.5, 1, 4], variables[5].Choices);

        SearchSettings search = study.Search;
        Assert.Equal(("pso", 4, Topology.Star), (search.Algorithm, search.Islands, search.Topology));
        Assert.Equal([50L, 0.7, "skew-tent", false], search.Options.Values);
        Assert.Equal(new() { Evaluations = 100_000, Target = 6059.72, Time = TimeSpan.FromMinutes(90) }, study.Stop);
    }

    [Fact]
    public void Reads_a_benchmark()
    {
        Study study = StudyFile.Parse(
            "[objective]\nbenchmark = 'ackley'\ndimension = 3\nshift = 7\ninstance = 4\nbounds = [-1, 2]");

        foreach (Study each in new[] { study, StudyFile.Parse(StudyFile.ToJson(study)) })
        {
            var read = Assert.IsType<BenchmarkObjective>(each.Objective);
            Assert.Equal(("ackley", 3, 7, (-1, 2)), (read.Name, read.Dimension, read.Shift, read.Bounds));
            Assert.Equal(4, read.Instance);
        }
    }

    [Fact]
    public void Both_formats_and_any_order_of_options_give_one_canonical_text() =>
        Assert.Equal(Canonical(SampleStudies.Toml), Canonical(SampleStudies.Json));

    [Theory]
    [InlineData("constraints = 'x < 1'", "constraints = ['x < 1']")]
    [InlineData("goal = 'Maximise'", "goal = 'maximize'")]
    [InlineData("[stop]\nevaluations = 1e5", "[stop]\nevaluations = 100000")]
    [InlineData("[stop]\ntarget = '-inf'", "[stop]\ntarget = -inf")]
    [InlineData("[stop]\ntime = '500ms'", "[stop]\ntime = 0.5")]
    [InlineData("[stop]\ntime = '1 day 1.5 h 2 min'", "[stop]\ntime = 91920")]
    [InlineData("[stop]\ntime = '90'", "[stop]\ntime = '1m30s'")]
    [InlineData("[variables]\nx.min = 0\ny = [0, 2]\nx.max = 1", "[variables]\nx = [0, 1]\ny = [0, 2]")]
    [InlineData("[stop]\n[objective.let]\na = 1", "let = { a = '1' }")]
    public void Spellings_of_one_thing_agree(string one, string other)
    {
        Assert.Equal(Canonical(Head + other), Canonical(Head + one));
        Assert.NotEqual(Canonical(Head), Canonical(Head + one));
    }

    [Theory]
    [InlineData(65001, false, "\r\n")]
    [InlineData(65001, true, "\r")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1200, false, "\n")]
    [InlineData(1201, true, "\n")]
    [InlineData(1201, false, "\r\n")]
    [InlineData(12000, true, "\n")]
    [InlineData(1252, false, "\r\n")]
    public void Any_encoding_and_line_ending_gives_the_same_study(int codePage, bool marked, string newLine)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        foreach (string text in new[] { SampleStudies.Toml, SampleStudies.Json })
        {
            byte[] bytes = encoding.GetBytes((marked ? "\uFEFF" : "") + text.ReplaceLineEndings(newLine));

            Assert.Equal(Canonical(text), StudyFile.ToJson(StudyFile.Load(Save("any.txt", bytes))));
        }
    }

    [Fact]
    public void A_stray_byte_in_a_comment_leaves_the_other_lines_as_they_are()
    {
        string path = Save("stray.toml", [.. "# caf"u8, 0xE9, .. Encoding.UTF8.GetBytes($"\nname = 'Träger'\n{Head}")]);

        Assert.Equal("Träger", StudyFile.Load(path).Name);
    }

    [Fact]
    public void A_study_is_named_after_its_file() =>
        Assert.Equal("beam.v2", StudyFile.Load(Save("beam.v2.toml", Encoding.UTF8.GetBytes(Head))).Name);

    [Fact]
    public void A_file_that_cannot_be_read_says_why()
    {
        string path = Save("beam.toml", [0x50, 0x4B, 3, 4, 0, 0, 0, 0]);

        Assert.Contains("not a text file", Assert.Throws<StudyException>(() => StudyFile.Load(path)).Message);
        Assert.EndsWith(
            "beam.tom: There is no such file. Did you mean 'beam.toml'?",
            Assert.Throws<StudyException>(() => StudyFile.Load(path[..^1])).Message);
        Assert.Contains("a folder", Assert.Throws<StudyException>(() => StudyFile.Load(folder.FullName)).Message);
    }

    [Fact]
    public void A_file_past_the_limit_is_refused()
    {
        string path = Save("large.toml", []);
        using (FileStream file = File.OpenWrite(path))
        {
            file.SetLength(FileLimits.Size + 1);
        }

        Assert.Contains("32 MiB", Assert.Throws<StudyException>(() => StudyFile.Load(path)).Message);
    }

    [Fact]
    public void As_many_variables_as_a_study_may_have_are_read()
    {
        string lines = string.Concat(Enumerable.Range(0, 100_000).Select(i => $"v{i} = [0, {i}]\n"));

        Study study = StudyFile.Parse(Canonical($"{Head}[variables]\n{lines}"));

        Assert.Equal(("v99999", 99_999), (study.Variables[^1].Name, study.Variables[^1].Max));
    }

    [Fact]
    public void The_canonical_text_keeps_every_bit()
    {
        Gen<double> number = Gen.OneOf(
            Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(each => !double.IsNaN(each)),
            Gen.Long.Select(each => (double)each),
            Gen.OneOf(0.0, -0.0, double.Epsilon, double.MaxValue, double.NegativeInfinity));
        Gen<string> text = Gen.Char.Where(each => !char.IsSurrogate(each)).Array[0, 8].Select(each => new string(each));

        Gen.Select(number, text, Gen.Long[0, long.MaxValue]).Sample(
            (real, name, whole) =>
            {
                var study = new Study
                {
                    Name = name,
                    Seed = whole,
                    Objective = new FormulaObjective(name) { Tolerance = real },
                    Variables = [Variable.Real(name, real, real), Variable.Choice(name + "'", real, name)],
                    Stop = new() { Time = TimeSpan.FromTicks(whole), Target = double.NaN },
                };

                Study read = StudyFile.Parse(StudyFile.ToJson(study));

                Assert.Equal((name, name), (read.Name, read.Variables[0].Name));
                Assert.Equal(name, read.Variables[1].Choices[1].Text);
                Assert.Equal((study.Seed, study.Stop), (read.Seed, read.Stop));
                Assert.All(
                    [read.Objective.Tolerance, read.Variables[0].Max, read.Variables[1].Choices[0].Number],
                    each => Assert.Equal(BitConverter.DoubleToInt64Bits(real), BitConverter.DoubleToInt64Bits(each)));
                Assert.Equal(StudyFile.ToJson(study), StudyFile.ToJson(read));
            },
            seed: "0000000000001",
            iter: 1000,
            threads: 1);
    }

    [Fact]
    public void A_function_cannot_be_stored() => Assert.Equal(
        "objective",
        Assert.Throws<StudyException>(() => StudyFile.ToJson(new() { Objective = new FunctionObjective(_ => 0) })).Key);

    private static string Canonical(string text) => StudyFile.ToJson(StudyFile.Parse(text));

    private string Save(string name, byte[] bytes)
    {
        string path = Path.Combine(folder.FullName, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }
}
