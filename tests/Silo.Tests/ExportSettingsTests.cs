using ChaosOpt.Client.Telemetry;

namespace ChaosOpt.Silo.Tests;

public sealed class ExportSettingsTests
{
    [Theory]
    [InlineData("")]
    [InlineData("~ENDPOINT=")]
    [InlineData("~PROTOCOL=nonsense OTEL_SERVICE_NAME=x")]
    [InlineData("~ENDPOINT=http://c:4317 OTEL_SDK_DISABLED=TRUE")]
    [InlineData("~TRACES_ENDPOINT=http://c:4317 OTEL_TRACES_EXPORTER=none")]
    public void Nothing_is_exported(string variables) => Assert.Null(Read(variables));

    [Theory]
    [InlineData("~ENDPOINT=http://c:4317", "http://c:4317/", false)]
    [InlineData("~ENDPOINT=http://c:4318", "http://c:4318/v1/logs", true)]
    [InlineData("~ENDPOINT=http://c:4318 ~PROTOCOL=grpc", "http://c:4318/", false)]
    [InlineData("~ENDPOINT=https://c/otlp/", "https://c/otlp/v1/logs", true)]
    [InlineData("~ENDPOINT=http://c:1 ~PROTOCOL=grpc ~LOGS_PROTOCOL=http/protobuf", "http://c:1/v1/logs", true)]
    [InlineData("~ENDPOINT=http://c:1 ~LOGS_ENDPOINT=http://d:2/in", "http://d:2/in", true)]
    public void A_signals_own_variable_wins_over_the_general_one(string variables, string endpoint, bool isHttp) =>
        Assert.Equal(new ExportTarget(new Uri(endpoint), isHttp, null, null), Read(variables)!.Logs);

    [Theory]
    [InlineData("~ENDPOINT=secret:4317", "OTLP_ENDPOINT")]
    [InlineData("~METRICS_ENDPOINT=/secret", "OTLP_METRICS_ENDPOINT")]
    [InlineData("~ENDPOINT=http://c ~PROTOCOL=http/json", "OTLP_PROTOCOL")]
    [InlineData("~ENDPOINT=http://c ~HEADERS=Authorization:secret", "OTLP_HEADERS")]
    [InlineData("~ENDPOINT=http://c ~TIMEOUT=5s", "OTLP_TIMEOUT")]
    public void A_mistake_is_named_and_not_repeated(string variables, string name)
    {
        string message = Assert.Throws<FormatException>(() => Read(variables)).Message;

        Assert.Contains(name, message);
        Assert.DoesNotContain("secret", message);
    }

    private static ExportSettings? Read(string variables) => ExportSettings.Read(variables
        .Replace("~", "OTEL_EXPORTER_OTLP_", StringComparison.Ordinal)
        .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(pair => pair.Split('=', 2))
        .ToDictionary(pair => pair[0], pair => pair[1])
        .GetValueOrDefault);
}
