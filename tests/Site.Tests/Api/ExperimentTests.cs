using System.Text.Json.Nodes;
using static ChaosOpt.Site.Tests.ApiClient;

namespace ChaosOpt.Site.Tests.Api;

public sealed class ExperimentTests(SharedSilo silo)
{
    private const string Start = "algorithms = ['de', 'random']\nseeds = 4\nbudget = 400\n";

    private const string Inline = Start + """
        [[problems]]
        optimum = 0
        study = { name = "bowl", objective = { formula = "x^2 + y^2" }, variables = { x = [-1, 2], y = [-1, 2] } }
        """;

    [Fact]
    public async Task An_experiment_with_a_problem_of_its_own_gives_what_it_gives_in_process()
    {
        Reply accepted = await silo.Api.PostAsync($"{AllExperiments}?name=inline", Inline);
        string id = $"{accepted.Expect(201)["id"]}", path = accepted.Headers["Location"];

        JsonNode result = (await silo.Api.GetAsync($"{path}/result?wait=150s")).Expect(200);

        ExperimentResult local = await Optimizer.CompareAsync(
            ExperimentFile.Parse(Inline) with { Name = "inline" }, null, TestContext.Current.CancellationToken);
        Assert.Equal((local.Id, local.Id, "completed"), (id, $"{result["id"]}", $"{result["status"]}"));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(local.ToJson())!["problems"], result["problems"]));
        Assert.Equal(id, $"{(await silo.Api.PostAsync($"{AllExperiments}?name=inline", Inline)).Expect(201)["id"]}");
        (await silo.Api.PostAsync($"{AllExperiments}?id={id}", Inline)).ExpectProblem(409, "id", "another experiment");
        (await silo.Api.GetAsync(id)).ExpectProblem(404, "id", "no study");
    }

    [Fact]
    public async Task The_list_comes_in_pages()
    {
        await silo.Api.PostAsync($"{AllExperiments}?id=older", Inline);
        await silo.Api.PostAsync($"{AllExperiments}?id=newer", Inline);

        JsonNode first = (await silo.Api.GetAsync($"{AllExperiments}?limit=1")).Expect(200);
        JsonNode rest = (await silo.Api.GetAsync($"{AllExperiments}?cursor=newer")).Expect(200);

        Assert.Equal($"{Assert.Single(first["experiments"]!.AsArray())!["id"]}", $"{first["next"]}");
        IEnumerable<string> ids = rest["experiments"]!.AsArray().Select(it => $"{it!["id"]}");
        Assert.Equal(["older"], ids.Intersect(["older", "newer"]));
    }

    [Theory]
    [InlineData("problems = 'own.toml'", "problems", "Give the study inline")]
    [InlineData(
        "[problems.study]\nobjective = { fit = 'y ~ a', data = 'own.csv' }\nvariables.a = [0, 1]",
        "problems.study.objective.data",
        "file")]
    [InlineData(
        "[problems.study]\nobjective.command = ['true']\nvariables.a = [0, 1]", "problems.study", "never run")]
    [InlineData("objective.formula = 'x'", "objective", Studies)]
    public async Task It_can_name_no_file_and_no_program(string text, string field, string words)
    {
        silo.Workspace.Write("own.toml", "objective.formula = 'x'\nvariables.x = [0, 1]");
        silo.Workspace.Write("own.csv", "y\n1\n2\n");

        (await silo.Api.PostAsync(AllExperiments, Start + text)).ExpectProblem(400, field, words);
    }

    [Fact]
    public async Task One_that_is_sent_as_a_study_is_told_its_address() =>
        (await silo.Api.PostAsync(Studies, Inline)).ExpectProblem(400, null, AllExperiments);
}
