using ChaosOpt.Problems;
using ChaosOpt.Rounds;
using static ChaosOpt.Tests.Fits.SampleFits;

namespace ChaosOpt.Tests.Fits;

/// <summary>Columns of dates, texts and indices, from the file to the study's text and the result.</summary>
public sealed class FitColumnTests : IDisposable
{
    private const string Log = "date,arm,g,y\n2025-03-10,control,0,1\n2025-03-12,drug,1,9\n2025-03-11,control,0,3\n";

    private static readonly Variable[] K = [Variable.Real("k", 0, 9) with { Size = 2 }];

    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Fact]
    public void Groups_of_text_share_parameters_as_SciPy_finds()
    {
        FitData data = FitData.FromColumns(
                ("dose", [0.1, 0.3, 1, 3, 10, 0.1, 0.3, 1, 3, 10]),
                ("rate", [5, 14.3, 28.8, 40.5, 48.1, 7.9, 21, 41.3, 57.8, 68.7]))
            .WithColumn("arm", [.. Enumerable.Repeat("control", 5), .. Enumerable.Repeat("drug", 5)]);
        var fit = new FitObjective("rate ~ (top + gain*(arm == 'drug'))*dose/(half + dose)", data);

        StudyResult result = RunOnce(fit, At("top", 51.5856), At("gain", 22.252), At("half", 0.792513));

        AssertNear(1.937828, result.Best!.Value, 1e-6);
        AssertNear(0.554, result.Fit!.StandardErrors["gain"], 1e-3);
    }

    [Theory]
    [InlineData("y ~ 1 + a*days(date) + b*(arm == 'drug')")]
    [InlineData("y ~ 1 + a*hours(Date)/24 + if('control' != ARM, b, 0)")]
    [InlineData("y ~ 1 + a*(minutes(date)*60 + seconds(date))/172800 + b*(alias == treated)")]
    [InlineData("y ~ 1 + a*days(date) + b*(date == '2025-03-12')")]
    public void Dates_and_texts_give_one_value_from_a_file_from_arrays_and_from_the_studys_text(string formula)
    {
        DateTime[] dates = [new(2025, 3, 10), new(2025, 3, 12), new(2025, 3, 11)];
        FitData arrays = FitData.FromColumns(("y", [1, 9, 3])).WithColumn("arm", ["control", "drug", "control"]);
        arrays = formula.Contains("'2025") ? arrays.WithColumn("date", ["2025-03-10", "2025-03-12", "2025-03-11"])
            : arrays.WithColumn("date", dates);
        Dictionary<string, string> let =
            formula.Contains("alias") ? new() { ["alias"] = "arm", ["treated"] = "'drug'" } : [];
        var fit = new FitObjective(formula, Save(Log)) { Let = let };
        var study = new Study { Objective = fit, Variables = AAndB, Seed = 1 };
        Study travelled = StudyFile.Parse(StudyFile.ToJson(study));

        Assert.All([fit, fit with { Data = arrays }, (FitObjective)travelled.Objective], each =>
            Assert.Equal((0, 1 + 9), (ValueAt(each, 2, 4), ValueAt(each, 1, 3))));
        Assert.Equal(StudyId.Of(study), StudyId.Of(travelled));
        Assert.Equal(StudyId.Of(study), StudyId.Of(study with { Objective = fit with { Data = arrays } }));
    }

    [Fact]
    public void A_clock_beside_a_date_does_not_count_midnight_twice()
    {
        FitData data = Save("d,c,y\n2025-03-10,23:30,0\n2025-03-10,23:45,15\n2025-03-11,00:15,45\n");

        Assert.Equal(0, ValueAt(new("y ~ a*(minutes(d) + minutes(c) - 1395)", data), 1, 0));
    }

    [Fact]
    public void The_readers_warnings_reach_the_result_and_leave_the_id_alone()
    {
        Study commented = Line(Save("# y x\n2 1\n4 2\n5 3\n"));
        string id = StudyId.Of(commented);
        Study travelled = StudyFile.Parse(StudyFile.ToJson(commented));

        Assert.Equal(
            "Line 1 of the data: This comment is taken as the header: 'y' is column 1, 'x' is column 2.",
            Summarize((FitObjective)travelled.Objective, At("a", 1), At("b", 1)).Warnings[0]);
        Save("1,2\n2,4\n3,5\n");
        Assert.Equal(id, StudyId.Of(Line(FitData.FromHeaderlessFile(path, ["x", "y"]))));

        static Study Line(FitData data) =>
            new() { Objective = new FitObjective("y ~ a + b*x", data), Variables = AAndB, Seed = 1 };
    }

    [Theory]
    [InlineData("arm == 'drug'", 1, "holds 'NA', so such rows are left out", "holds 'Drug', which is spelled almost")]
    [InlineData("arm == 'NA'", 0)]
    public void A_group_that_may_be_a_slip_is_told_of(string test, int leftOut, params string[] warnings)
    {
        var fit = new FitObjective($"y ~ a*({test})", Save("arm,y\ndrug,1\nNA,2\nnone,3\nDrug,4\n"));

        Problem problem = Problem.Create(fit, AAndB);

        Assert.Equal(leftOut, problem.Fit!.RowsLeftOut);
        Assert.Equal(warnings.Length, problem.Fit.Data.Warnings.Count);
        Assert.All(warnings.Zip(problem.Fit.Data.Warnings), pair => Assert.Contains(pair.First, pair.Second));
    }

    [Fact]
    public void A_group_is_found_however_its_accents_and_spaces_are_written() => Assert.Equal(
        0, ValueAt(new("y ~ a*(arm == 'é 1')", Save("arm,y\né 1,2\n\" e\u0301\u00A01\",2\ne 1,0\n")), 2, 0));

    [Fact]
    public void A_decay_against_dates_has_the_sum_and_errors_that_SciPy_finds()
    {
        string[] levels = ["6.028", "3.983", "2.633", "1.69", "1.197", "0.862", "0.546", "0.385"];
        FitData data = Save($"date,level\n{string.Concat(levels.Select((y, i) => $"{10 + i}/03/2025,{y}\n"))}");

        StudyResult result = RunOnce(new("level ~ a*exp(-days(date)/tau)", data), At("a", 6.00563), At("tau", 2.45278));

        AssertNear(0.01626589, result.Best!.Value, 1e-6);
        AssertNear(0.0338, result.Fit!.StandardErrors["tau"], 2e-3);
    }

    [Fact]
    public void Names_may_have_points_as_R_writes_them()
    {
        FitData data = Save("\"cost.per.unit\",\"Time..s.\",\"x.1\"\n7,2,1\n");

        Assert.Equal(0, ValueAt(new("cost.per.unit ~ Time..s.*a + b*x.1", data), 3, 1));
    }

    [Theory]
    [InlineData("y ~ k[g + 1]", null, 2)]
    [InlineData("y ~ if(g > 0, k[g], 3)", null, 4 + 49)]
    [InlineData("y ~ k[g]", "g", 49)]
    public void An_index_is_checked_only_in_the_rows_where_it_counts(string formula, string? weights, double value) =>
        Assert.Equal(
            value, Problem.Create(new FitObjective(formula, Save(Log)) { Weights = weights }, K).ValueAt([2, 9]));

    [Theory]
    [InlineData("y ~ k[g]", ":2, where g = 0, y = 1, but 'k' has the elements 1 to 2. Elements count from 1")]
    [InlineData("y ~ k[g]", "as in k[g + 1]")]
    [InlineData("y ~ if(arm == 'drug', k[g + 2], 0)", ":3, where arm = 'drug', g = 1, y = 9, but 'k' has")]
    [InlineData("y ~ k[1 + g/2]", "An index must be an integer")]
    [InlineData("y ~ k[1]*(arm == 'durg')", "the column 'arm': 'control', 'drug'. Did you mean 'drug'?")]
    [InlineData("y ~ k[1]*(arm < 'drug')", "This is a text, where a number is needed")]
    [InlineData("y ~ k[1]*arm", "can be compared with a text: arm == 'control'")]
    [InlineData("y ~ k[1]*date", "Write days(date)")]
    [InlineData("y ~ k[1]*days(dat)", "The name 'dat' is unknown. Did you mean 'date'?")]
    [InlineData("y ~ k[1]*days(g + 1)", "'days' takes the name of a column of dates")]
    [InlineData("y ~ k[1]*days(g)", "holds '0', which is not a date or a time")]
    [InlineData("y ~ k[1]*np.exp(g)", "Write 'exp' without 'np.'")]
    public void A_column_that_is_used_wrongly_is_refused(string formula, string message) => Assert.Contains(
        message, Assert.Throws<StudyException>(() => Problem.Create(new FitObjective(formula, Save(Log)), K)).Message);

    private FitData Save(string text)
    {
        File.WriteAllText(path, text);
        return FitData.FromFile(path);
    }
}
