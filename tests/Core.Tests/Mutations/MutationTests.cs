using System.Text;
using ChaosOpt.Experiments;
using ChaosOpt.Files;
using ChaosOpt.Formulas;
using ChaosOpt.Rounds;
using ChaosOpt.Tests.Data;
using ChaosOpt.Tests.Formulas;

namespace ChaosOpt.Tests.Mutations;

public sealed class MutationTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("chaosopt-mutations-");

    public MutationTests()
    {
        Write("cooling.csv", Samples.Example("cooling.csv"));
        Write("rows", Samples.Tables[0]);
        Write("known.csv", Samples.KnownTables[0]);
        Write("fit.toml", Samples.Fit);
        Write("log", Samples.Logs[0]);
        Write("log.toml", Samples.LogFit);
        Write("known.toml", Samples.Known);
    }

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Every_sample_is_sound_before_it_is_damaged()
    {
        Assert.All([.. Samples.Studies, .. Samples.Searches], study => Plan(Write("study", study)));
        Assert.All(Samples.Experiments, experiment => ExperimentFile.Load(Write("experiment", experiment)));
        Assert.All(Samples.Formulas, formula => SampleStudy.Compile(formula));
        Assert.All(Samples.Constraints, constraint => SampleStudy.Constrain(constraint));
        Assert.All(Samples.Tables, table => Tables.Read(table));
        Assert.All(Samples.Points, line => Assert.Single(ReadPoints(Encoding.UTF8.GetBytes(line))));
        Assert.All(Samples.Logs, log =>
        {
            Write("log", log);
            Assert.Equal(2, Plan(PathOf("log.toml")).Problem.Fit!.RowsUsed);
        });
        Assert.All(Samples.KnownTables, table =>
        {
            Write("known.csv", table);
            Assert.NotNull(Plan(PathOf("known.toml")).Known!.Best);
        });
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public Task Formulas_and_constraints(bool areLoops)
    {
        var mutator = new Mutator(areLoops ? Samples.Constraints : Samples.Formulas);
        return new Campaign<CompiledFormulas>(random => Encoding.UTF8.GetBytes(mutator.Text(random)), Compile, Check)
            .RunAsync(300);

        CompiledFormulas Compile(byte[] input)
        {
            string text = Encoding.UTF8.GetString(input);
            try
            {
                return input.Length % 2 == 0 && !areLoops ? SampleStudy.Compile(text) : SampleStudy.Constrain(text);
            }
            catch (StudyException error)
            {
                Assert.Matches(@"^(line \d+, )?column \d+: .+\n.*\n +\^$|^The formula is empty", error.Cause);
                throw;
            }
        }

        void Check(CompiledFormulas compiled, Random random) => Assert.DoesNotContain(
            SampleStudy.Untouched,
            SampleStudy.Outputs(compiled, SampleStudy.Point)[(areLoops || compiled.Constraints.Count > 0 ? 1 : 0)..]);
    }

    [Fact]
    public Task Study_files() => RunAsync(new Mutator(Samples.Studies).File, "study", "study", 500);

    [Fact]
    public Task Options_of_algorithms() => RunAsync(new Mutator(Samples.Searches).File, "study", "study", 300);

    [Fact]
    public Task Text_tables_of_a_fit() => RunAsync(new Mutator(Samples.Tables).File, "rows", "fit.toml", 100);

    [Fact]
    public Task Logs_with_dates_and_groups() => RunAsync(new Mutator(Samples.Logs).File, "log", "log.toml", 200);

    [Fact]
    public Task Workbooks_of_a_fit()
    {
        var mutator = new Mutator([.. SampleWorkbook.Parts(WorkbookTests.Rows).Values]);
        return RunAsync(Mutate, "rows", "fit.toml", 100);

        byte[] Mutate(Random random)
        {
            Dictionary<string, string> parts = SampleWorkbook.Parts(WorkbookTests.Rows);
            if (random.Next(4) == 0)
            {
                return Mutator.Bytes(SampleWorkbook.Zip(parts), random);
            }

            string name = random.Pick("xl/b.xml", random.Pick([.. parts.Keys]));
            parts[name] = mutator.Text(parts[name], random);
            return SampleWorkbook.Zip(parts);
        }
    }

    [Fact]
    public Task Known_results() => RunAsync(new Mutator(Samples.KnownTables).File, "known.csv", "known.toml", 60);

    [Fact]
    public Task Points_to_evaluate()
    {
        CompiledFormulas formula = SampleStudy.Compile(Samples.Formulas[3]);
        return new Campaign<double[][]>(new Mutator(Samples.Points).File, ReadPoints, Check).RunAsync(500);

        void Check(double[][] points, Random random) =>
            Assert.All(points, point => Assert.True(SampleStudy.Outputs(formula, point)[0] is 0 or 1 or double.NaN));
    }

    [Fact]
    public Task Experiment_files()
    {
        return new Campaign<Experiment>(
            new Mutator(Samples.Experiments).File, input => ExperimentFile.Load(Write("experiment", input)), Check)
            .RunAsync(300);

        static void Check(Experiment experiment, Random random)
        {
            string definition = ExperimentFile.ToJson(experiment);
            Experiment stored = ExperimentFile.Parse(definition);
            Assert.Equal(definition, ExperimentFile.ToJson(stored));

            var runs = new RunList(stored);
            int run = random.Next(stored.Runs);
            if (runs.Plan(run).Plan is { Budget: <= 1000 } plan && Promises.IsSmall(plan))
            {
                RunRecord record = ExperimentRun.RunAsync(runs, run, new(), default).GetAwaiter().GetResult();
                Assert.InRange(record.Evaluations, 1, plan.Budget.Value);
            }
        }
    }

    private static double[][] ReadPoints(byte[] input) =>
        [.. new PointsReader(SampleStudy.Layout).Read(new MemoryStream(input), "points")];

    private static StudyPlan Plan(string path)
    {
        (Study study, Document document) = StudyFile.Open(path);
        return document.Locating(() => StudyPlan.Create(study));
    }

    /// <summary>Damages one file, and runs the study that is or names it.</summary>
    private Task RunAsync(Func<Random, byte[]> mutate, string damaged, string study, int cases)
    {
        return new Campaign<StudyPlan>(mutate, Read, Promises.Check).RunAsync(cases);

        StudyPlan Read(byte[] input)
        {
            Write(damaged, input);
            return Plan(PathOf(study));
        }
    }

    private string PathOf(string name) => Path.Combine(folder.FullName, name);

    private string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    private string Write(string name, byte[] content)
    {
        File.WriteAllBytes(PathOf(name), content);
        return PathOf(name);
    }
}
