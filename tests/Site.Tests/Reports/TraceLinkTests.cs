using System.Text.Json.Nodes;

namespace ChaosOpt.Site.Tests.Reports;

public sealed class TraceLinkTests
{
    [Fact]
    public async Task A_study_that_came_over_http_is_traced_and_links_to_its_trace()
    {
        using var workspace = new Workspace();
        await using Collector collector = await Collector.StartAsync();
        using SiloProcess silo = await SiloProcess.StartAsync(
            workspace.Folder,
            ["--trace-url", collector.Url],
            ("OTEL_EXPORTER_OTLP_ENDPOINT", collector.Url),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_BSP_SCHEDULE_DELAY", "100"));
        using var api = new ApiClient(silo.Site);
        string id = await api.SubmitAsync("""
            objective = { benchmark = "sphere", dimension = 3 }
            stop = { evaluations = 100 }
            """);

        JsonNode view = (await api.GetAsync($"{id}/view")).Expect(200);

        string trace = Assert.IsType<string>((string?)view["state"]!["traceId"]);
        Assert.Equal($"{collector.Url}/traces/detail/{trace}", (string?)view["traceUrl"]);
        await silo.Process.WaitUntilAsync(() => collector["/v1/traces"].Contains(id, StringComparison.Ordinal));
    }
}
