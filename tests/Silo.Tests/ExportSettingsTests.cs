using ChaosOpt.Client.Telemetry;

namespace ChaosOpt.Silo.Tests;

public sealed class ExportSettingsTests
{
    private readonly HashSet<string> warnings = [];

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
    [InlineData("~ENDPOINT=http://c ~HEADERS=Authorization:secret", "OTLP_HEADERS")]
    public void A_mistake_is_named_and_not_repeated(string variables, string name)
    {
        string message = Assert.Throws<FormatException>(() => Read(variables)).Message;

        Assert.Contains(name, message);
        Assert.DoesNotContain("secret", message);
    }

    [Theory]
    [InlineData("", "~PROTOCOL=http/json")]
    [InlineData("~PROTOCOL=grpc", "~LOGS_PROTOCOL=secret")]
    [InlineData("", "~TIMEOUT=5s")]
    [InlineData("~TIMEOUT=7", "~TRACES_TIMEOUT=-1")]
    [InlineData("", "OTEL_LOGS_EXPORTER=secret")]
    [InlineData("", "OTEL_METRICS_EXPORTER=console,OTLP")]
    [InlineData("", "OTEL_SDK_DISABLED=1")]
    public void An_unknown_word_or_a_bad_number_is_ignored_with_a_warning(string others, string mistake)
    {
        string sound = $"~ENDPOINT=http://c:4318 {others}";

        Assert.Equal(Read(sound)!, Read($"{sound} {mistake}"));
        Assert.Contains(mistake.TrimStart('~').Split('=')[0], Assert.Single(warnings));
        Assert.DoesNotContain("secret", warnings.Single());
    }

    private ExportSettings? Read(string variables) => ExportSettings.Read(
        variables
            .Replace("~", "OTEL_EXPORTER_OTLP_", StringComparison.Ordinal)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('=', 2))
            .ToDictionary(pair => pair[0], pair => pair[1])
            .GetValueOrDefault,
        warning => warnings.Add(warning));
}
