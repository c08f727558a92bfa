using ChaosOpt.Problems;
using ChaosOpt.Rounds;
using static ChaosOpt.Tests.Fits.SampleFits;
using static ChaosOpt.Tests.Seeded;

namespace ChaosOpt.Tests.Fits;

public sealed class FitFileTests : IDisposable
{
    private const string Head = "seed = 1\n[variables]\na = [-10, 10]\nb = [-10, 10]\n[objective]\n";
    private const string Line = "fit = 'y ~ a + b*x'\n";
    private const string Rows = "note,X,y,e\nfirst,1,2,0\n,2,4,0\nlost,2.5,,0\n,3,5,0\n,4,4,0\n,5,5,1\n";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("chaosopt-fit-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void A_file_columns_written_out_and_arrays_are_one_study()
    {
        Study file = Load($"{Line}data = 'rows.csv'");
        Study written =
            StudyFile.Parse($"{Head}{Line}data = {{ y = [2, 4, nan, 5, 4, 5], x = [1, 2, 0, 3, 4, 5] }}", "s");
        var arrays =
            FitData.FromColumns(("x", [1, 2, 3, 4, 5, double.NaN]), ("y", [2, 4, 5, 4, 5, 0]), ("z", new double[6]));

        string text = StudyFile.ToJson(file);

        Assert.Equal(text, StudyFile.ToJson(written));
        Assert.Equal(text, StudyFile.ToJson(file with { Objective = new FitObjective("y ~ a + b*x", arrays) }));
        Assert.DoesNotContain("rows.csv", text);
        FitSummary fit = Summarize((FitObjective)StudyFile.Parse(text).Objective, At("a", 2.2), At("b", 0.6));
        Assert.Equal((5, 1), (fit.RowsUsed, fit.RowsLeftOut));
        AssertNear(0.6, fit.RSquared, 1e-14);
    }

    [Fact]
    public void A_column_named_as_a_constant_wins() =>
        Assert.Equal(1, ValueAt((FitObjective)Load("fit = 'e ~ a'\ndata = 'rows.csv'").Objective, 0, 0));

    [Fact]
    public void A_study_keeps_the_rows_that_it_has_read_and_edited_rows_make_another()
    {
        Study study = Load($"{Line}data = 'rows.csv'");
        string id = StudyId.Of(study);

        Assert.Equal(id, StudyId.Of(Load($"{Line}data = 'rows.csv'", $"A title\n\n{Rows}")));
        Assert.NotEqual(id, StudyId.Of(Load($"{Line}data = 'rows.csv'", Rows + ",6,6,0\n")));
        Assert.Equal(id, StudyId.Of(study));
    }

    [Fact]
    public void Packed_numbers_come_back_bit_for_bit() => ForSeeds(40, random =>
    {
        int digits = random.Next(16);
        double[] values = [.. Draw(random, random.Next(1, 50), -300, 300).Select(each => Math.Round(each, digits))];
        values[0] = new[] { values[0], values[0], -0.0, 5e-324, -1.7e308, 2147483648, -2147483648 }[random.Next(7)];
        var fit = new FitObjective("y ~ a", FitData.FromColumns(("y", values)));
        var study = new Study { Objective = fit, Variables = AAndB };

        Study back = StudyFile.Parse(StudyFile.ToJson(study));

        Assert.Equal(
            values.Select(BitConverter.DoubleToInt64Bits),
            Problem.Create(back.Objective, AAndB).Fit!.Data.Columns[0].Values.Select(BitConverter.DoubleToInt64Bits));
    });

    [Theory]
    [InlineData(Line, "s.toml:6: objective.fit: A fit also needs data")]
    [InlineData(Line + "data = 'row.csv'", "There is no such file. Did you mean 'rows.csv'?")]
    [InlineData(Line + "data = 7", "s.toml:7: objective.data: Expected a file's name")]
    [InlineData(Line + "data = \"a\\u0000\"", "not the name of a file")]
    [InlineData(Line + "data = { x = [1], y = [] }", "'y' has 0 values")]
    [InlineData(Line + "data = { x = [], y = [] }", "The data have no rows")]
    [InlineData(Line + "data = { x = [1, 2], y = [1, 'n/a'] }", "objective.data.y[2]: Expected a number")]
    [InlineData(Line + "data = { x = [1], y = [1] }\nsheet = 'A'", "goes with data in a workbook")]
    [InlineData(Line + "data = { x = [1], y = ['a'] }", "This is a text, where a number is needed")]
    [InlineData(Line + "data = { x = [1], y = [1] }\ncolumns = ['x', 'y']", "objective.columns: This key names")]
    [InlineData(Line + "data = 'rows.csv'\ncolumns = []", "objective.columns: Give a name for each")]
    [InlineData(Line + "data = 'rows.csv'\ncolumns = ['x', 'y', 'x']", "Two columns are named 'x'")]
    [InlineData(
        Line + "data = { format = 1, leftOut = 0, columns = [{ name = 'x', texts = ['a'], values = 'AAAAAAAA8D8=' }] }",
        "a text that is not there")]
    [InlineData(Line + "data = { format = 2 }", "A newer ChaosOpt")]
    [InlineData(Line + "data = { format = 1, leftOut = 0, columns = [{ name = 'x', values = 'AAAA' }] }", "Base64")]
    [InlineData("fit = 'y ~ a + b*xx'\ndata = 'rows.csv'", "s.toml:6: objective.fit: column 11: The name 'xx'")]
    [InlineData("fit = 'y ~ a + b*note'\ndata = 'rows.csv'", "'first'")]
    [InlineData("fit = 'log(4.5 - y) ~ a'\ndata = 'rows.csv'", "rows.csv:5, where y = 5")]
    [InlineData("formula = 'a'\nweights = 'w'", "This key goes with 'fit'")]
    [InlineData("formula = 'y ~ a'", "It belongs in a fit")]
    public void A_faulty_study_is_refused_with_its_place(string objective, string message)
    {
        StudyException refusal = Assert.Throws<StudyException>(() =>
        {
            Study study = Load(objective);
            StudyFile.Open(Path.Combine(folder.FullName, "s.toml")).Document.Locating(() => StudyPlan.Create(study));
        });

        Assert.Contains(message, refusal.Message);
    }

    [Fact]
    public void A_study_that_comes_as_text_can_name_no_file()
    {
        Load($"{Line}data = 'rows.csv'");
        string text = $"{Head}{Line}data = '{Path.Combine(folder.FullName, "rows.csv")}'";

        Assert.Equal("objective.data", Assert.Throws<StudyException>(() => StudyFile.Parse(text)).Key);
    }

    private Study Load(string objective, string rows = Rows)
    {
        File.WriteAllText(Path.Combine(folder.FullName, "rows.csv"), rows);
        File.WriteAllText(Path.Combine(folder.FullName, "s.toml"), Head + objective);
        return StudyFile.Load(Path.Combine(folder.FullName, "s.toml"));
    }
}
