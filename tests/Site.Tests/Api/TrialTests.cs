using System.Text.Json.Nodes;
using ChaosOpt.Site.Tests.Pages;

namespace ChaosOpt.Site.Tests.Api;

public sealed class TrialTests(SharedSilo silo)
{
    private ApiClient Api => silo.Api;

    [Fact]
    public async Task A_computed_studys_pages_and_its_csv_are_what_the_command_prints()
    {
        string id = await Api.SubmitAsync(Samples.Quick, "?islands=2");
        await Api.ResultAsync(id);
        string[] command = ["trials", id, "--gateway", silo.Process.Gateway];
        JsonNode printed = (await silo.Workspace.RunAsync([.. command, "--json"])).Expect(0).Json;

        Assert.Equal(300, printed.AsArray().Count);
        Assert.True(JsonNode.DeepEquals(printed, await ReadAsync(id, limit: 70)));

        // A page can be asked for again, and so can an earlier one or a shorter one.
        foreach ((int cursor, int limit) in new[] { (280, 70), (280, 3), (282, 5), (7, 2), (200, 1) })
        {
            JsonNode page = (await Api.GetAsync($"{id}/trials?limit={limit}&cursor={cursor}")).Expect(200);
            Assert.Equal(
                printed.AsArray().Skip(cursor).Take(limit), page["trials"]!.AsArray(), JsonNode.DeepEquals);
        }

        Reply csv = await Api.GetAsync($"{id}/trials.csv");
        Assert.Equal((await silo.Workspace.RunAsync(command)).Expect(0).Output, csv.Text);
        Assert.Contains($"{id}.csv", csv.Headers["Content-Disposition"], StringComparison.Ordinal);
        Assert.Equal(
            """{"trials":[],"next":null,"total":300,"settled":300}""",
            (await Api.GetAsync($"{id}/trials?cursor={long.MaxValue}")).Expect(200).ToJsonString());
    }

    [Fact]
    public async Task Paging_goes_on_from_its_place_to_where_a_jump_is_refused()
    {
        string id = await Api.SubmitAsync("""
            objective = { formula = "x" }
            variables = { x = [0, 1] }
            search = { algorithm = "random", islands = 1 }
            stop = { evaluations = 6e6 }
            """);
        await Api.ResultAsync(id);

        JsonNode refusal = (await Api.GetAsync($"{id}/trials?cursor=5999990"))
            .ExpectProblem(400, "cursor", $"chaosopt trials {id}");
        Assert.Contains("trials.csv", (string)refusal["detail"]!, StringComparison.Ordinal);
        Assert.False((bool)(await Api.GetAsync($"{id}/view")).Expect(200)["trials"]!["shown"]!);
        foreach (int cursor in new[] { 3_000_000, 5_999_990 })
        {
            JsonNode page = (await Api.GetAsync($"{id}/trials?limit=1&cursor={cursor}")).Expect(200);
            Assert.Equal(cursor + 1, (long)page["trials"]![0]!["number"]!);
        }
    }

    [Theory]
    [InlineData("limit=0", "limit")]
    [InlineData("limit=1001", "limit")]
    [InlineData("cursor=-1", "cursor")]
    [InlineData("cursor=next", "cursor")]
    [InlineData("cursor=99999999999999999999", "cursor")]
    [InlineData("offset=3", "offset")]
    public async Task A_bad_parameter_is_named(string query, string field) =>
        (await Api.GetAsync($"any/trials?{query}")).ExpectProblem(400, field);

    [Fact]
    public async Task A_running_studys_trials_are_read_and_another_continues_from_them()
    {
        string parent = await Api.SubmitAsync(Samples.Waiting);
        Assert.Empty(await ReadAsync(parent, limit: 2));
        await Api.AnswerAsync(parent, "w", "\"value\": 3", "\"failure\": \"=no mesh\"", "\"value\": 1");

        JsonArray first = await ReadAsync(parent, limit: 100);
        Assert.Equal([3, null, 1], first.Select(trial => (double?)trial!["value"]));
        Assert.Contains(",'=no mesh,", (await Api.GetAsync($"{parent}/trials.csv")).Text, StringComparison.Ordinal);
        (await ContinueAsync(Samples.Waiting, parent)).ExpectProblem(400, "continue", "still running");

        (await Api.PostAsync($"{parent}/cancel")).Expect(200);
        (await ContinueAsync(PageSteps.Waiting, parent)).ExpectProblem(400, "variables", "the same ones");
        Reply computed = await ContinueAsync(Samples.Quick, parent);
        Assert.Contains("workers evaluate", (string)computed.Expect(400)["detail"]!, StringComparison.Ordinal);
        string child = await Api.SubmitAsync(Samples.Waiting, $"?continue={parent}&evaluations=5");
        await Api.AnswerAsync(child, "w", "\"value\": 2", "\"value\": 4");

        StudyResult result = await Api.ResultAsync(child);
        Assert.Equal((5, 3, 1), (result.Evaluations, result.InheritedTrials, result.Best!.Value));
        JsonArray all = await ReadAsync(child, limit: 2);
        Assert.Equal([3, null, 1, 2, 4], all.Select(trial => (double?)trial!["value"]));
        Assert.Equal(5, all.DistinctBy(trial => trial!["variables"]!.ToJsonString()).Count());
    }

    [Fact]
    public async Task A_study_that_is_missing_or_computed_cannot_be_continued()
    {
        string computed = await Api.SubmitAsync(Samples.Quick);
        await Api.ResultAsync(computed);

        (await ContinueAsync(Samples.Waiting, computed)).ExpectProblem(400, "continue", "keeps no trials");
        (await ContinueAsync(Samples.Waiting, "nowhere")).ExpectProblem(400, "continue", "no study");
        (await ContinueAsync(Samples.Waiting, "..%2F")).ExpectProblem(400, "continue", "no study");
        (await Api.GetAsync("nowhere/trials")).ExpectProblem(404, "id");
        (await Api.GetAsync("nowhere/trials.csv")).ExpectProblem(404, "id");
    }

    private Task<Reply> ContinueAsync(string study, string parent) =>
        Api.PostAsync($"{ApiClient.Studies}?continue={parent}", study);

    private async Task<JsonArray> ReadAsync(string id, int limit)
    {
        JsonArray trials = [];
        for (string? cursor = "0"; cursor is not null;)
        {
            JsonNode page = (await Api.GetAsync($"{id}/trials?limit={limit}&cursor={cursor}")).Expect(200);
            Assert.InRange(page["trials"]!.AsArray().Count, 0, limit);
            page["trials"]!.AsArray().ToList().ForEach(trial => trials.Add(trial!.DeepClone()));
            cursor = (string?)page["next"];
            Assert.Equal(cursor is null, trials.Count == (long)page["total"]!);
        }

        return trials;
    }
}
