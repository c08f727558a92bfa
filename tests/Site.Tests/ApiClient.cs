using System.Text.Json.Nodes;

namespace ChaosOpt.Site.Tests;

/// <summary>Calls a silo over HTTP, as a script would. A path with no leading slash starts at the studies.</summary>
internal sealed class ApiClient(Uri site) : IDisposable
{
    public const string Studies = "/api/v1/studies";
    public const string AllExperiments = "/api/v1/experiments";

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false })
    {
        BaseAddress = new Uri(site, $"{Studies}/"),
        Timeout = TimeSpan.FromMinutes(3),
    };

    public Task<Reply> GetAsync(string path, params (string, string)[] headers) =>
        SendAsync(HttpMethod.Get, path, null, headers);

    public Task<Reply> PostAsync(string path, string body = "", params (string, string)[] headers) =>
        SendAsync(HttpMethod.Post, path, new StringContent(body), headers);

    public Task<Reply> DeleteAsync(string path) => SendAsync(HttpMethod.Delete, path, null);

    /// <summary>Submits a study that must be accepted, and gives its id.</summary>
    public async Task<string> SubmitAsync(string study, string query = "") =>
        (string)(await PostAsync(Studies + query, study)).Expect(201)["id"]!;

    /// <summary>Waits for a study's end.</summary>
    public async Task<StudyResult> ResultAsync(string id) =>
        StudyResult.FromJson((await GetAsync($"{id}/result?wait=150s")).Expect(200).ToJsonString());

    public async Task<Reply> SendAsync(
        HttpMethod method, string path, HttpContent? body, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, path) { Content = body };
        foreach ((string name, string value) in headers)
        {
            if (!request.Headers.TryAddWithoutValidation(name, value))
            {
                body!.Headers.Remove(name);
                body.Headers.TryAddWithoutValidation(name, value);
            }
        }

        using HttpResponseMessage response = await Http.SendAsync(request);
        return new Reply(
            (int)response.StatusCode,
            response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
                .ToDictionary(each => each.Key, each => each.Value.ToString(), StringComparer.OrdinalIgnoreCase),
            await response.Content.ReadAsStringAsync());
    }

    public void Dispose() => Http.Dispose();
}

/// <summary>A whole response.</summary>
internal sealed record Reply(int Status, Dictionary<string, string> Headers, string Text)
{
    /// <summary>Its JSON, once it is known to have this status. An empty body is an empty object.</summary>
    public JsonNode Expect(int status)
    {
        Assert.True(Status == status, $"Expected {status}, but got {Status}: {Text}");
        return JsonNode.Parse(Text is "" ? "{}" : Text)!;
    }

    /// <summary>Checks that it is a problem with this status and field, whose detail has these words.</summary>
    public JsonNode ExpectProblem(int status, string? field, string words = "")
    {
        JsonNode problem = Expect(status);
        Assert.Equal("application/problem+json", Headers["Content-Type"]);
        Assert.Equal((status, field), ((int)problem["status"]!, (string?)problem["field"]));
        Assert.Contains(words, (string)problem["detail"]!, StringComparison.Ordinal);
        return problem;
    }
}
