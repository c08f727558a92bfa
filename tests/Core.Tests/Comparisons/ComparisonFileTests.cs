using System.Globalization;
using System.Text.Json.Nodes;
using ChaosOpt.Comparisons;
using static ChaosOpt.Tests.Comparisons.SampleRuns;

namespace ChaosOpt.Tests.Comparisons;

public sealed class ComparisonFileTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("chaosopt-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Any_runs_give_finite_numbers_that_read_back_exactly() => Seeded.ForSeeds(150, random =>
    {
        RunRecord[] runs = Ragged(random);

        JsonNode json = Json(runs);
        string[][] tables = Csv(runs);

        Assert.Equal(runs.Select(run => run.Value), json["runs"]!.AsArray().Select(run => (double?)run!["value"]));
        Assert.Equal(runs.Select(run => run.Value), tables[0].Skip(1).Select(line => line.Split(',')[8])
            .Select(cell => cell == "" ? (double?)null : double.Parse(cell, CultureInfo.InvariantCulture)));
        Assert.DoesNotMatch("NaN|Infinity", string.Concat(tables.SelectMany(lines => lines)) + json);
        Assert.All(tables, lines => Assert.Single(lines.DistinctBy(line => line.Count(','))));
    });

    [Fact]
    public void Labels_stay_text_in_every_table()
    {
        string[][] tables = Csv(Run("=1+1", -2.5, "@é,\"x\""), Run("b", 1, "@é,\"x\""));

        Assert.StartsWith("'=1+1,\"'@é,\"\"x\"\"\",2,,1,minimize,0,,-2.5,-2.5,true,", tables[0][1]);
        Assert.All(tables, lines => Assert.Contains("'=1+1", lines[1]));
        Assert.Equal([0xEF, 0xBB, 0xBF], File.ReadAllBytes(Path.Combine(folder.FullName, "out-pairs.csv"))[..3]);
    }

    [Fact]
    public void The_manual_documents_every_name()
    {
        RunRecord[] runs = [Run("a", 1), Run("b", 2), Run("a", 1, "g"), Run("b", 2, "g")];
        using var page = new StreamReader(GetType().Assembly.GetManifestResourceStream("compare.md")!);
        string manual = page.ReadToEnd();

        string[] names = [.. Names(Json(runs)).Union(Csv(runs).SelectMany(lines => lines[0].Split(',')))];

        Assert.All(names, name => Assert.Contains($"`{name}`", manual));
        Assert.Equal(67, names.Length);

        static IEnumerable<string> Names(JsonNode? node) => node switch
        {
            JsonObject members => members.SelectMany(member => Names(member.Value).Prepend(member.Key)),
            JsonArray items => items.SelectMany(Names),
            _ => [],
        };
    }

    private static JsonNode Json(RunRecord[] runs)
    {
        using var output = new StringWriter();
        ComparisonJson.Write(new("id", StudyStatus.Completed, runs.Length, Comparison.Of("test", runs)), output);
        return JsonNode.Parse(output.ToString())!;
    }

    private string[][] Csv(params RunRecord[] runs) =>
        [.. ComparisonCsv.Save(Comparison.Of("test", runs), Path.Combine(folder.FullName, "out.csv"))
            .Select(File.ReadAllLines)];
}
