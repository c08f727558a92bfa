using ChaosOpt.Rounds;

namespace ChaosOpt.Tests.Known;

public sealed class KnownColumnsTests : IDisposable
{
    private const string Pair = "x = { min = 0, max = 4, size = 2 }";
    private const string Dakota = "%eval_id interface x1 x2 obj_fn\n1 NO_ID 0.5 1.5 4.25\n2 NO_ID 2.5 3 1.75\n";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("chaosopt-columns-");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("""value = "obj_fn", x = ["x1", "x2"]""")]
    [InlineData("""value = "OBJ_FN", "x[2]" = "x2", "x[1]" = 'x1'""")]
    public void A_foreign_table_is_stored_as_one_of_our_own(string columns)
    {
        string own = StudyFile.ToJson(Load(Pair, "", "x[1],x[2],value\n0.5,1.5,4.25\n2.5,3,1.75\n"));

        Assert.Equal(own, StudyFile.ToJson(Load(Pair, columns, Dakota)));
        Assert.DoesNotContain("known_columns", own);
    }

    [Fact]
    public void Of_Optuna_s_trials_the_complete_ones_on_the_grid_count()
    {
        var plan = StudyPlan.Create(Load(
            "r = { min = 0.1, max = 1, step = 0.1 }\ncooled = { choices = [true, false] }",
            "r = 'params_r', cooled = 'params_cooled'",
            """
            ,number,value,datetime_start,duration,params_cooled,params_r,state
            0,0,2.5,2026-01-02 10:00:00.1,0 days 00:00:01.5,True,0.30000000000000004,COMPLETE
            1,1,0.1,2026-01-02 10:00:02.1,0 days 00:00:01.5,False,0.5,PRUNED
            2,2,,2026-01-02 10:00:04.1,0 days 00:00:01.5,False,0.6,FAIL
            3,3,1.5,2026-01-02 10:00:06.1,0 days 00:00:01.5,False,0.65,COMPLETE
            4,4,3.5,2026-01-02 10:00:08.1,0 days 00:00:01.5,False,0.7000000000000001,COMPLETE
            """));

        Assert.Equal("r = 0.3, cooled = true", Best(plan));
        Assert.Equal(new KnownSummary(2, 3, HoldsBest: true), plan.Known!.Summarize(plan.Known.Best));
        Assert.Contains(plan.Known.Notes, note => note.Contains("r = 0.65 is not 0.1 plus a whole number of steps"));
    }

    [Theory]
    [InlineData("true", "FALSE")]
    [InlineData("TRUE", "False")]
    [InlineData("1", "0")]
    [InlineData("1.0", "0.0")]
    public void Booleans_are_read_in_their_usual_spellings(string yes, string no)
    {
        Study study = Load("on = { choices = [true, false] }", "", $"on,value\n{yes},2\n{no},1\nmaybe,0\n");

        string stored = StudyFile.ToJson(study);

        Assert.Contains("""[[true,2,0],[false,1,0],["maybe",0,0]]""", stored);
        Assert.Equal("on = false", Best(StudyPlan.Create(StudyFile.Parse(stored))));
    }

    [Fact]
    public void Columns_in_the_study_and_in_code_take_other_names_too()
    {
        Study inline = StudyFile.Parse("""
            {"objective": {"external": true}, "variables": {"r": [0, 9]},
             "search": {"known": {"R": [1, 2], "f": [5, 4]}, "known_columns": {"r": "R", "value": "f"}}}
            """);
        KnownResults known = KnownResults.FromRows(["f", "R"], [[5, 1], [4, 2]])
            .WithColumns(new Dictionary<string, string> { ["r"] = "R", ["value"] = "f" });

        Assert.Equal("r = 2", Best(StudyPlan.Create(inline)));
        Assert.Equal(StudyFile.ToJson(inline), StudyFile.ToJson(inline with { Search = new() { Known = known } }));
    }

    [Theory]
    [InlineData("x = ['x1', 'x2']", "add known_columns = { value = \"that name\" } under [search]")]
    [InlineData("value = 'obj_fn'", "add known_columns = { \"x[1]\" = \"that name\" }")]
    [InlineData("value = 'objfn', x = ['x1', 'x2']", "Did you mean 'obj_fn'? It is the column that known_columns")]
    [InlineData("value = 'obj_fn', x = ['x1', 'x2'], violation = 'g'", "There is no column 'g'")]
    [InlineData("valeu = 'obj_fn'", "known_columns.valeu: This is not a variable, 'value' or 'violation'. Did you")]
    [InlineData("obj_fn = 'value'", "the table's second: value = \"obj_fn\"")]
    [InlineData("x = 'x1'", "known_columns.x: This is a vector")]
    [InlineData("x = ['x1', 'x1']", "The column 'x1' is also that of 'x[2]'")]
    [InlineData("x = ['x1'], 'x[1]' = 'x2'", "This element is given twice")]
    [InlineData("value = ''", "The column's name is empty")]
    public void A_mistake_is_named(string columns, string expected) => Assert.Contains(
        expected, Assert.Throws<StudyException>(() => StudyPlan.Create(Load(Pair, columns, Dakota))).Message);

    private static string Best(StudyPlan plan) => $"{plan.Problem.Describe(plan.Known!.Best!).Variables}";

    private Study Load(string variables, string columns, string table)
    {
        string path = Path.Combine(folder.FullName, "s.toml");
        File.WriteAllText(Path.Combine(folder.FullName, "old.dat"), table);
        File.WriteAllText(path, $$"""
            objective.external = true
            search = { known = "old.dat", known_columns = { {{columns}} } }
            [variables]
            {{variables}}
            """);
        return StudyFile.Load(path);
    }
}
