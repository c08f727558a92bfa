using System.Text.Json.Nodes;

namespace ChaosOpt.Site.Tests.Api;

public sealed class WorkerTests(SharedSilo silo)
{
    private const string Trial = "0123456789ab-1-0123456789abcdef0123456789abcdef";

    private readonly ApiClient api = silo.Api;

    [Fact]
    public async Task Whatever_Python_writes_for_no_number_is_a_failed_evaluation()
    {
        string id = await api.SubmitAsync(Samples.Waiting);
        string[] answers =
        [
            """ "value": 2, "constraints": [-1], "failure": "" """,
            """ "value": NaN """,
            """ "value": -Infinity """,
            """ "value": null """,
            """ "failure": "NaN\nin line 2" """,
            """ "value": 0, "constraints": [NaN] """,
            """ "value": 0, "constraints": [Infinity] """,
            """ "value": 1.5, "constraints": -Infinity """,
        ];

        foreach (string answer in answers)
        {
            string body = $$"""{"worker": "w", "trial": "{{await LeaseAsync(id, "w")}}", {{answer}}}""";
            Assert.True((bool)(await api.PostAsync($"{id}/answer", body)).Expect(200)["accepted"]!);
            Assert.False((bool)(await api.PostAsync($"{id}/answer", body)).Expect(200)["accepted"]!);
        }

        StudyResult result = await api.ResultAsync(id);
        Assert.Equal((8, 5, 1.5), (result.Evaluations, result.FailedEvaluations, result.Best!.Value));
    }

    [Fact]
    public async Task A_lease_has_the_trial_s_number_and_an_answer_may_have_outputs_in_place_of_a_value()
    {
        string id = await api.SubmitAsync(
            Samples.Waiting.Replace("true", "true, outputs = ['mass'], value = '2*mass'"), "?evaluations=2");
        foreach (int number in (int[])[1, 2])
        {
            Reply lease = await api.PostAsync($"{id}/lease", """{"worker": "w", "wait": 120}""");
            JsonNode trial = lease.Expect(200)["trials"]![0]!;
            Assert.Equal(number, (int)trial["number"]!);
            string outputs = $$"""{"mass": {{number}}, "time": 7, "gap": null}""";
            string body = $$"""{"worker": "w", "trial": "{{trial["id"]}}", "outputs": {{outputs}} }""";
            (await api.PostAsync($"{id}/answer", body)).Expect(200);
        }

        Solution best = (await api.ResultAsync(id)).Best!;
        Assert.Equal(2, best.Value);
        Assert.Equal(new Dictionary<string, double> { ["mass"] = 1, ["time"] = 7 }, best.Outputs);
    }

    [Fact]
    public async Task A_lease_waits_for_a_trial_that_another_worker_hands_back_or_for_the_end()
    {
        string id = await api.SubmitAsync(Samples.Waiting, "?evaluations=1");
        string trial = await LeaseAsync(id, "first");

        JsonNode none = (await api.PostAsync($"{id}/lease", """{"worker": "second", "wait": 0}""")).Expect(200);
        JsonNode workers = (await api.GetAsync(id)).Expect(200)["workers"]!;
        Task<string> waiting = LeaseAsync(id, "second");
        (await api.PostAsync($"{id}/leave", """{"worker": "first"}""")).Expect(204);
        Assert.Equal(trial, await waiting);
        (await api.PostAsync($"{id}/lease", """{"worker": "first", "wait": 0}"""))
            .ExpectProblem(409, "worker", "use a new name");
        Task<Reply> last = api.PostAsync($"{id}/lease", """{"worker": "third", "wait": 3600}""");
        await api.PostAsync($"{id}/cancel");

        Assert.Equal("""{"trials":[],"leaseSeconds":10,"ended":false}""", none.ToJsonString());
        Assert.Equal(
            [("first", 1), ("second", 0)], workers.AsArray().Select(it => ($"{it!["name"]}", (int)it["running"]!)));
        Assert.Equal("""{"trials":[],"leaseSeconds":10,"ended":true}""", (await last).Text);
    }

    [Theory]
    [InlineData("lease", """{"worker": "w"}""")]
    [InlineData("heartbeat", """{"worker": "w", "trials": []}""")]
    [InlineData("answer", $$"""{"worker": "w", "trial": "{{Trial}}", "value": 1}""")]
    [InlineData("leave", """{"worker": "w"}""")]
    public async Task A_study_that_is_missing_or_takes_no_workers_says_so(string route, string body)
    {
        string formula = await api.SubmitAsync(Samples.Quick, "?seed=1");

        (await api.PostAsync($"missing/{route}", body)).ExpectProblem(404, "id");
        (await api.PostAsync($"{formula}/{route}", body)).ExpectProblem(409, "id", "takes no workers");
    }

    [Theory]
    [InlineData("lease", "", null, "a JSON object")]
    [InlineData("lease", "worker=w", null, "a JSON object")]
    [InlineData("lease", "{'worker': 'w'}", null, "")]
    [InlineData("lease?count=3", """{"worker": "w"}""", "count", "Unknown parameter")]
    [InlineData("lease", "{}", "worker", "missing")]
    [InlineData("lease", """{"worker": 7}""", "worker", "a text")]
    [InlineData("lease", """{"worker": "a\u001b[2J"}""", "worker", "no control character")]
    [InlineData("lease", """{"worker": "w", "count": 0}""", "count", "1 to 1000")]
    [InlineData("lease", """{"worker": "w", "wait": NaN}""", "wait", "")]
    [InlineData("heartbeat", """{"worker": "w", "trials": ["7"]}""", "trials[1]", "the id of a trial")]
    [InlineData("answer", $$"""{"worker": "w", "trial": "{{Trial}}"}""", "value", "or a 'failure'")]
    [InlineData("answer", $$"""{"worker": "w", "trial": "{{Trial}}", "value": [1]}""", "value", "a number")]
    [InlineData("answer", $$"""{"worker": "w", "trial": "{{Trial}}", "outputs": {"m": []} }""", "outputs.m", "number")]
    [InlineData("answer", $$"""{"worker": "w", "trial": "{{Trial}}", "outputs": {"": 1} }""", "outputs", "name")]
    [InlineData("answer", """{"worker": "w", "constraint": [1]}""", "constraint", "Did you mean 'constraints'?")]
    public async Task A_fault_in_a_message_is_named(string route, string body, string? field, string words) =>
        (await api.PostAsync($"any/{route}", body)).ExpectProblem(400, field, words);

    private async Task<string> LeaseAsync(string id, string worker)
    {
        Reply reply = await api.PostAsync($"{id}/lease", $$"""{"worker": "{{worker}}", "wait": 120}""");
        return (string)Assert.Single(reply.Expect(200)["trials"]!.AsArray())!["id"]!;
    }
}
