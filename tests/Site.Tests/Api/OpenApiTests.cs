using System.Text.Json.Nodes;
using Json.Schema;
using static ChaosOpt.Site.Tests.ApiClient;

namespace ChaosOpt.Site.Tests.Api;

public sealed class OpenApiTests(SharedSilo silo)
{
    private const string Study = $"{Studies}/{{id}}";

    private readonly HashSet<string> called = [];
    private JsonNode document = null!;

    [Fact]
    public async Task The_document_describes_every_key_of_what_each_route_takes_and_gives()
    {
        document = (await silo.Api.GetAsync("/openapi/v1.json")).Expect(200);

        string fit = (string)(await CallAsync("post", Studies, 201, body: """
            {"objective": {"fit": "y ~ a*x", "data": {"x": [1, 2, 3], "y": [2, 4, 7]}, "constraints": ["a <= 4"]},
             "variables": {"a": [0, 5]}, "search": {"known": {"a": [1], "value": [21]}},
             "stop": {"evaluations": 200, "time": "1h"}}
            """))["id"]!;
        await silo.Api.ResultAsync(fit);
        await CallAsync("get", $"{Study}/result", 200, fit);
        await ViewAsync(fit);

        // It has groups, a let, and a variable with no interval.
        string grouped = await silo.Api.SubmitAsync("""
            objective.fit = "y ~ k[g]*x"
            objective.data = { g = [1, 1, 2, 2, 2], x = [1, 2, 1, 2, 3], y = [1, 2, 2, 4, 7] }
            objective.let = { ratio = "k[2]/k[1]", lost = "2*unused" }
            variables = { k = { min = 0, max = 5, size = 2 }, unused = { min = 0, max = 5, start = 1 } }
            stop.evaluations = 200
            """);
        await silo.Api.ResultAsync(grouped);
        Assert.Equal(2, (await ViewAsync(grouped))["fit"]!["groups"]!.AsArray().Count);

        string cultural = await silo.Api.SubmitAsync(Samples.Quick, "?algorithm=caamm&evaluations=2000");
        await silo.Api.ResultAsync(cultural);
        await ViewAsync(cultural);

        string stepped = await silo.Api.SubmitAsync("""
            objective.formula = "t + on"
            variables = { t = { min = 0, max = 1, step = 0.1 }, on = { choices = [true, false] } }
            stop.patience = 50
            """);
        await silo.Api.ResultAsync(stepped);
        await ViewAsync(stepped);

        string gaps = await silo.Api.SubmitAsync(Samples.Quick.Replace("y^2", "sqrt(y)", StringComparison.Ordinal));
        await silo.Api.ResultAsync(gaps);
        Assert.Contains(null, (await ViewAsync(gaps))["landscape"]!["surface"]!["values"]!.AsArray());

        string id = await silo.Api.SubmitAsync(Samples.Waiting);
        JsonNode lease =
            await CallAsync("post", $"{Study}/lease", 200, id, """{"worker": "w", "count": 2, "wait": 120}""");
        JsonNode trial = lease["trials"]![0]!["id"]!;
        await CallAsync("post", $"{Study}/heartbeat", 200, id, $$"""{"worker": "w", "trials": ["{{trial}}"]}""");
        await ViewAsync(id);
        await CallAsync("get", Studies, 200);
        await CallAsync("post", $"{Study}/answer", 200, id, $$"""
            {"worker": "w", "trial": "{{trial}}", "value": 1.5, "constraints": [0], "failure": null}
            """);
        await CallAsync("get", $"{Study}/trials", 200, id);
        await CallAsync("get", $"{Study}/trials", 200, gaps);
        await CallAsync("get", $"{Study}/trials.csv", 200, id);
        await CallAsync("post", $"{Study}/leave", 204, id, """{"worker": "w"}""");
        await CallAsync("post", $"{Study}/pause", 200, id);
        await CallAsync("post", $"{Study}/resume", 200, id);
        await CallAsync("post", $"{Study}/cancel", 200, id);
        await CallAsync("get", $"{Study}/events", 200, id);
        await CallAsync("get", $"{Study}/report", 200, id);
        await CallAsync("delete", Study, 204, id);
        await CallAsync("get", Study, 404, id);
        await CallAsync("post", Studies, 400, body: """{"objective": {"formula": 1}}""");

        await CallExperimentsAsync();

        Assert.Equal(
            document["paths"]!.AsObject()
                .SelectMany(path => path.Value!.AsObject().Select(verb => $"{verb.Key} {path.Key}"))
                .Order(),
            called.Order());
    }

    /// <summary>A copy whose tables allow no key that they do not name, so that one left out is noticed.</summary>
    private static JsonNode? Closed(JsonNode? node)
    {
        if (node is not JsonObject table)
        {
            return node is JsonArray list ? new JsonArray([.. list.Select(Closed)]) : node?.DeepClone();
        }

        var copy = new JsonObject(table.Select(entry => KeyValuePair.Create(entry.Key, Closed(entry.Value))));
        if (table.ContainsKey("properties"))
        {
            copy.TryAdd("additionalProperties", false);
        }

        return copy;
    }

    private async Task CallExperimentsAsync()
    {
        const string Experiment = $"{AllExperiments}/{{id}}";
        string id = (string)(await CallAsync("post", AllExperiments, 201, body: """
            {"algorithms": ["de", {"name": "pso", "options": {"particles": [5, 9]}}], "seeds": 2, "budget": "50 * D",
             "dimensions": [2, 3], "problems": ["sphere", "ackley", {"study": {"variables": {"x": [0, 1]},
               "objective": {"formula": "x", "constraints": ["x >= 0.99"]}}}]}
            """))["id"]!;
        await CallAsync("get", $"{Experiment}/events", 200, id);
        await CallAsync("get", AllExperiments, 200);
        foreach (string part in (string[])["", "/result", "/view", "/report"])
        {
            await CallAsync("get", Experiment + part, 200, id);
        }

        foreach (string order in (string[])["pause", "resume", "cancel"])
        {
            await CallAsync("post", $"{Experiment}/{order}", 200, id);
        }

        await CallAsync("delete", Experiment, 204, id);
        await CallAsync("delete", Experiment, 404, id);
    }

    private async Task<JsonNode> ViewAsync(string id)
    {
        await CallAsync("get", Study, 200, id);
        return await CallAsync("get", $"{Study}/view", 200, id);
    }

    private async Task<JsonNode> CallAsync(string verb, string route, int status, string id = "", string? body = null)
    {
        called.Add($"{verb} {route}");
        JsonNode operation = document["paths"]![route]![verb]!;
        using StringContent? content = body is null ? null : new(body, null, "application/json");
        Reply reply = await silo.Api.SendAsync(
            HttpMethod.Parse(verb), route.Replace("{id}", id, StringComparison.Ordinal), content);
        Assert.Equal(status, reply.Status);
        if (body is not null)
        {
            AssertFits(operation["requestBody"]!["content"]!["application/json"]!, JsonNode.Parse(body)!);
        }

        JsonNode response = operation["responses"]![status < 400 ? $"{status}" : "default"]!;
        if (!reply.Headers.TryGetValue("Content-Type", out string? type))
        {
            Assert.Null(response["content"]);
            return new JsonObject();
        }

        JsonNode value = type.Contains("json", StringComparison.Ordinal) ? JsonNode.Parse(reply.Text)! : reply.Text;
        Assert.NotEmpty(response["content"]![type.Split(';')[0]]!["schema"]!.AsObject());
        AssertFits(response["content"]![type.Split(';')[0]]!, value);
        return value;
    }

    private void AssertFits(JsonNode media, JsonNode value)
    {
        var whole = new JsonObject
        {
            ["allOf"] = new JsonArray(Closed(media["schema"])),
            ["$defs"] = Closed(document["components"]!["schemas"]),
        };
        string text = whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal);

        EvaluationResults results =
            JsonSchema.FromText(text).Evaluate(value, new() { OutputFormat = OutputFormat.List });

        IEnumerable<string> faults = results.Details.SelectMany(
            detail => detail.Errors?.Values.Select(error => $"{detail.InstanceLocation}: {error}") ?? []);
        Assert.True(results.IsValid, $"{media["schema"]}\n{string.Join('\n', faults.Take(30))}");
    }
}
