using System.Text;
using System.Text.Json.Nodes;
using static ChaosOpt.Site.Tests.ApiClient;

namespace ChaosOpt.Site.Tests.Api;

public sealed class SubmitTests(SharedSilo silo)
{
    private const string Json = """
        {"name": "bowl", "seed": 3, "objective": {"formula": "(x - 1)^2 + y^2", "constraints": ["x + y >= 0.5"]},
         "variables": {"x": [-5, 5], "y": [-5, 5]}, "search": {"algorithm": "pso"}, "stop": {"evaluations": 300}}
        """;

    private readonly ApiClient api = silo.Api;

    [Theory]
    [InlineData("utf-8", "application/toml")]
    [InlineData("utf-8", "application/x-www-form-urlencoded")]
    [InlineData("utf-16", "application/json; charset=utf-16")]
    public async Task TOML_as_editors_save_it_and_JSON_are_the_study_that_runs_in_process(string encoding, string type)
    {
        var saved = Encoding.GetEncoding(encoding);
        using var toml = new ByteArrayContent(saved.GetBytes($"\uFEFF{Samples.Quick.ReplaceLineEndings("\r\n")}"));
        using var json = new ByteArrayContent(saved.GetBytes($"\uFEFF{Json}"));

        Reply first = await api.SendAsync(HttpMethod.Post, $"{Studies}?seed=3&name=bowl", toml, ("Content-Type", type));
        Reply second = await api.SendAsync(HttpMethod.Post, Studies, json, ("Content-Type", type));

        string id = (string)first.Expect(201)["id"]!;
        Assert.Equal($"{Studies}/{id}", first.Headers["Location"]);
        Assert.Equal(id, (string?)second.Expect(201)["id"]);
        Samples.AssertSameAsInProcess(StudyFile.Parse(Json), await api.ResultAsync(id));
    }

    [Fact]
    public async Task Parameters_override_the_text()
    {
        string text = Samples.Quick.Replace("\"pso\"", "'pso'\noptions = { particles = 9 }", StringComparison.Ordinal);
        Study plain = StudyFile.Parse(Samples.Quick);

        string id = await api.SubmitAsync(text, "?seed=4&evaluations=2e2&target=-1&algorithm=de&islands=2");
        Reply timed = await api.PostAsync($"{Studies}?time=1h", text);

        Samples.AssertSameAsInProcess(
            plain with
            {
                Seed = 4,
                Search = new() { Algorithm = "de", Islands = 2 },
                Stop = new() { Evaluations = 200, Target = -1 },
            },
            await api.ResultAsync(id));
        Assert.Equal(3600, (double)timed.Expect(201)["timeLimitSeconds"]!);
    }

    [Theory]
    [InlineData("?id=mine.1", "Accept", "id")]
    [InlineData("", "Idempotency-Key", "Idempotency-Key")]
    public async Task An_id_or_a_key_makes_a_repeat_harmless_and_is_refused_to_another_study(
        string query, string header, string field)
    {
        (string, string) key = (header, "\"a/b+c==\"");

        Reply[] replies =
            await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => api.PostAsync(Studies + query, Samples.Quick, key)));
        Reply other = await api.PostAsync(Studies + query, Json, key);

        Assert.Single(replies.DistinctBy(reply => ((long)reply.Expect(201)["seed"]!, reply.Headers["Location"])));
        other.ExpectProblem(409, field, "belongs to another study");
    }

    [Fact]
    public async Task A_key_may_be_in_Latin_1_as_Python_sends_it()
    {
        using var http = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, RequestHeaderEncodingSelector = (_, _) => Encoding.Latin1 });
        http.DefaultRequestHeaders.TryAddWithoutValidation("Idempotency-Key", "Kühler");
        using var study = new StringContent(Samples.Quick);

        using HttpResponseMessage reply =
            await http.PostAsync(new Uri(silo.Site, Studies), study, TestContext.Current.CancellationToken);

        Assert.Equal(201, (int)reply.StatusCode);
    }

    [Fact]
    public async Task With_no_seed_id_or_key_each_submission_is_a_new_study() =>
        Assert.NotEqual(await api.SubmitAsync(Samples.Quick), await api.SubmitAsync(Samples.Quick));

    [Fact]
    public async Task Data_and_known_results_can_be_columns_with_the_gaps_that_Python_writes()
    {
        string id = await api.SubmitAsync("""
            {"name": "NaN \" Infinity", "seed": 1, "variables": {"a": [0, 5]},
             "objective": {"fit": "y ~ a*x", "data": {"x": [1, 2, 3, 4, 5], "y": [2, NaN, 6, null, 10]}},
             "search": {"algorithm": "random", "known": {"a": [2, 1, 3, 4], "value": [0, NaN, null, -Infinity]}},
             "stop": {"evaluations": 20}}
            """);

        StudyResult result = await api.ResultAsync(id);

        Assert.Equal(("NaN \" Infinity", 3, 2), (result.Name, result.Fit!.RowsUsed, result.Fit.RowsLeftOut));
        Assert.Equal((new KnownSummary(1, 3, HoldsBest: true), 2), (result.Known, result.Best!.Variables["a"]));
    }

    [Theory]
    [InlineData("y = [-5, 5]", "y = [5, -5]", "variables.y", 7, "")]
    [InlineData("y^2", "z^2", "objective.formula", 2, "'z'")]
    [InlineData("evaluations", "evaluation", "stop.evaluation", 13, "Did you mean 'evaluations'?")]
    [InlineData("300", "true", "stop.evaluations", 13, "Expected a whole number")]
    [InlineData("[search]", "[search", null, 9, "")]
    [InlineData("\"pso\"", "'pso'\nknown = { x = [1], y = [1, 2], value = [0] }", "search.known.y", 11, "as many")]
    [InlineData("\"pso\"", "'pso'\nknown = { x = [1], y = ['a'], value = [0] }", "search.known.y[1]", 11, "a number")]
    public async Task A_fault_in_a_study_is_named_with_its_line(
        string sound, string faulty, string? field, int line, string words)
    {
        Reply reply = await api.PostAsync(Studies, Samples.Quick.Replace(sound, faulty, StringComparison.Ordinal));

        Assert.Equal(line, (int?)reply.ExpectProblem(400, field, words)["line"]);
    }

    [Theory]
    [InlineData("seed=x", "seed", "Expected a whole number")]
    [InlineData("seed=-1", "seed", "")]
    [InlineData("seed=1&seed=2", "seed", "twice")]
    [InlineData("islands=0", "islands", "")]
    [InlineData("time=soon", "time", "a duration")]
    [InlineData("algorithm=psoo", "algorithm", "'pso'")]
    [InlineData("evaluation=5", "evaluation", "Did you mean 'evaluations'?")]
    [InlineData("n_trials=5", "n_trials", "Did you mean 'evaluations'?")]
    [InlineData("patience=0", "patience", "1 or more")]
    [InlineData("id=", "id", "An id has")]
    [InlineData("id=a%0D%0ASet-Cookie:%20b", "id", "An id has")]
    [InlineData("id=..%2Fb", "id", "An id has")]
    public async Task A_fault_in_a_parameter_is_named(string query, string field, string words) =>
        (await api.PostAsync($"{Studies}?{query}", Samples.Quick)).ExpectProblem(400, field, words);

    [Theory]
    [InlineData("", "The body is empty")]
    [InlineData("{\"objective\": ", "")]
    [InlineData("[{}]", "one JSON object")]
    [InlineData("\0\0\u0001", "not a text")]
    [InlineData("[objective]formula = 'x'[variables]x = [0, 1]", "--data-binary")]
    [InlineData("objective=formula&variables=x", "use json=")]
    [InlineData("\"{\\\"objective\\\": {}}\"", "encoded twice")]
    [InlineData("examples/spring.toml", "the file's content")]
    public async Task A_body_that_is_no_study_is_explained(string body, string words) =>
        (await api.PostAsync(Studies, body, ("Content-Type", "application/x-www-form-urlencoded")))
            .ExpectProblem(400, null, words);

    [Theory]
    [InlineData("Content-Type", "multipart/form-data; boundary=a")]
    [InlineData("Content-Encoding", "gzip")]
    public async Task Another_kind_of_body_is_refused(string header, string value) =>
        (await api.PostAsync(Studies, Samples.Quick, (header, value))).ExpectProblem(415, header);

    [Fact]
    public async Task A_name_stays_text_in_the_header_and_in_events()
    {
        const string Name = "é\r\nSet-Cookie: a=b\n\nevent: problem\ndata: <script>";
        JsonNode study = JsonNode.Parse(Json)!;
        study["name"] = Name;

        Reply reply = await api.PostAsync(Studies, study.ToJsonString());
        Assert.Matches(@"\A/api/v1/studies/[a-z0-9-]+\z", reply.Headers.GetValueOrDefault("Location", reply.Text));
        await api.ResultAsync(reply.Headers["Location"]);
        string events = (await api.GetAsync($"{reply.Headers["Location"]}/events")).Text;

        Assert.Matches(@"\Aid: end\ndata: [^\r\n<]+\n\n\z", events);
        Assert.Equal(Name, (string?)JsonNode.Parse(events[events.IndexOf('{')..])!["name"]);
    }
}
