using System.Text.Json.Nodes;
using static ChaosOpt.Site.Tests.ApiClient;

namespace ChaosOpt.Site.Tests.Api;

public sealed class StudyTests(SharedSilo silo)
{
    private readonly ApiClient api = silo.Api;

    [Fact]
    public async Task A_study_is_paused_resumed_cancelled_and_deleted()
    {
        string id = await api.SubmitAsync(Samples.Waiting);
        List<string?> seen = [(string?)(await api.GetAsync($"{id}/result?wait=10ms")).Expect(200)["status"]];

        foreach (string command in new[] { "pause", "pause", "resume", "cancel", "resume" })
        {
            seen.Add((string?)(await api.PostAsync($"{id}/{command}")).Expect(200)["status"]);
        }

        Assert.Equal(["running", "paused", "paused", "running", "cancelled", "cancelled"], seen);
        (await api.DeleteAsync(id)).Expect(204);
        (await api.DeleteAsync(id)).ExpectProblem(404, "id", id);
    }

    [Fact]
    public async Task Pages_give_each_study_once_and_the_newest_first()
    {
        List<string> mine = [];
        for (int i = 0; i < 5; i++)
        {
            mine.Insert(0, await api.SubmitAsync(Samples.Waiting));
            (await api.PostAsync($"{mine[0]}/cancel")).Expect(200);
        }

        List<JsonNode> listed = [];
        for (string? cursor = ""; cursor is not null;)
        {
            JsonNode page = (await api.GetAsync($"{Studies}?status=cancelled&limit=2{cursor}")).Expect(200);
            Assert.InRange(page["studies"]!.AsArray().Count, 0, 2);
            listed.AddRange(page["studies"]!.AsArray()!);
            cursor = page["next"] is { } next ? $"&cursor={next}" : null;
        }

        Assert.Equal(mine, listed.Select(each => (string)each["id"]!).Where(mine.Contains));
        Assert.All(listed, each => Assert.Equal("cancelled", (string?)each["status"]));
    }

    [Theory]
    [InlineData($"{Studies}?limit=201", 400, "limit", "1 to 200")]
    [InlineData($"{Studies}?status=done", 400, "status", "'completed'")]
    [InlineData($"{Studies}?cursor=2", 400, "cursor", "")]
    [InlineData("missing/result?wait=2h", 400, "wait", "1 hour")]
    [InlineData("missing?wait=1m", 400, "wait", "This route takes none")]
    [InlineData("missing/events?since=3", 400, "since", "This route takes none")]
    [InlineData("missing", 404, "id", "no study 'missing'")]
    [InlineData("missing/result?wait=1m", 404, "id", "")]
    [InlineData("missing/events", 404, "id", "")]
    [InlineData("a%2F%3Cb%3E%0A%C3%A9", 404, "id", "not a study's id")]
    [InlineData("/api/v2/studies", 404, null, "/openapi/v1.json")]
    [InlineData("missing/cancel", 405, null, "only POST")]
    public async Task A_call_that_cannot_be_served_is_a_problem(string path, int status, string? field, string words) =>
        (await api.GetAsync(path)).ExpectProblem(status, field, words);

    [Fact]
    public async Task Events_keep_alive_follow_a_study_and_end_with_it()
    {
        string id = await api.SubmitAsync(Samples.Waiting);
        using EventReader events = await EventReader.OpenAsync(api, id);

        await events.ExpectAsync("\"status\":\"running\"");
        await events.ExpectAsync(": keep-alive");
        await api.PostAsync($"{id}/pause");
        await events.ExpectAsync("\"status\":\"paused\"");
        await api.PostAsync($"{id}/cancel");

        Assert.Matches("id: end\ndata: [^\n]*\"status\":\"cancelled\"[^\n]*\n\n\\z", await events.RestAsync());
        (await api.GetAsync($"{id}/events", ("Last-Event-ID", "end"))).Expect(204);
    }

    [Fact]
    public async Task Events_end_when_their_study_is_deleted()
    {
        string id = await api.SubmitAsync(Samples.Waiting);
        await api.PostAsync($"{id}/pause");
        using EventReader events = await EventReader.OpenAsync(api, id);

        await api.DeleteAsync(id);

        // It is cancelled first, and the stream may catch it at that.
        Assert.Matches("id: end\ndata: [^\n]*\"status\":(404|\"cancelled\")[^\n]*\n\n\\z", await events.RestAsync());
    }
}
