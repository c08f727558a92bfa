using System.Globalization;

namespace ChaosOpt.Client.Telemetry;

/// <summary>Where one signal goes.</summary>
/// <param name="Endpoint">The whole address, with the signal's path where that is HTTP.</param>
/// <param name="IsHttp">Whether the protocol is <c>http/protobuf</c>, as opposed to <c>grpc</c>.</param>
/// <param name="Headers">As <c>key=value,...</c>. They often hold a token.</param>
/// <param name="Timeout">The longest that one export may take, where the user has chosen it.</param>
internal sealed record ExportTarget(Uri Endpoint, bool IsHttp, string? Headers, TimeSpan? Timeout);

/// <summary>
/// What the <c>OTEL_*</c> variables say of each signal; null for one that goes nowhere. They are read here since the
/// SDK aims at its default port where an endpoint is missing or mistyped, and so that it need not be loaded.
/// </summary>
internal sealed record ExportSettings(ExportTarget? Traces, ExportTarget? Metrics, ExportTarget? Logs)
{
    private const int HttpPort = 4318;

    public IEnumerable<ExportTarget> Targets => new[] { Traces, Metrics, Logs }.OfType<ExportTarget>();

    /// <summary>Whether the variables ask for an export, even if they have a mistake.</summary>
    public static bool AreGiven()
    {
        try
        {
            return Read(Environment.GetEnvironmentVariable) is not null;
        }
        catch (FormatException)
        {
            return true;
        }
    }

    /// <summary>Null where nothing is to be exported.</summary>
    /// <exception cref="FormatException">A variable cannot be used. The message leaves its value out.</exception>
    public static ExportSettings? Read(Func<string, string?> environment)
    {
        string? Variable(string name) => environment(name)?.Trim() is { Length: > 0 } value ? value : null;

        if (Is(Variable("OTEL_SDK_DISABLED"), "true"))
        {
            return null;
        }

        var settings = new ExportSettings(Read("TRACES", Variable), Read("METRICS", Variable), Read("LOGS", Variable));
        return (settings.Traces ?? settings.Metrics ?? settings.Logs) is null ? null : settings;
    }

    private static ExportTarget? Read(string signal, Func<string, string?> variable)
    {
        (string Name, string? Value, bool IsOwn) Setting(string name) =>
            variable($"OTEL_EXPORTER_OTLP_{signal}_{name}") is { } own
                ? ($"OTEL_EXPORTER_OTLP_{signal}_{name}", own, true)
                : ($"OTEL_EXPORTER_OTLP_{name}", variable($"OTEL_EXPORTER_OTLP_{name}"), false);

        var address = Setting("ENDPOINT");
        string[] exporters = (variable($"OTEL_{signal}_EXPORTER") ?? "otlp").Split(',', StringSplitOptions.TrimEntries);
        if (address.Value is null || !exporters.Any(exporter => Is(exporter, "otlp")))
        {
            return null;
        }

        if (!Uri.TryCreate(address.Value, UriKind.Absolute, out Uri? endpoint)
            || endpoint.Scheme is not ("http" or "https"))
        {
            throw new FormatException($"{address.Name} must be a URL such as http://127.0.0.1:4317.");
        }

        var protocol = Setting("PROTOCOL");
        bool isHttp = protocol.Value?.ToUpperInvariant() switch
        {
            null => endpoint.Port == HttpPort || endpoint.AbsolutePath != "/",
            "GRPC" => false,
            "HTTP/PROTOBUF" => true,
            _ => throw new FormatException($"{protocol.Name} must be grpc or http/protobuf."),
        };
        if (isHttp && !address.IsOwn)
        {
            string path = $"{endpoint.AbsolutePath.TrimEnd('/')}/v1/{signal.ToLowerInvariant()}";
            endpoint = new UriBuilder(endpoint) { Path = path }.Uri;
        }

        var headers = Setting("HEADERS");
        if (headers.Value?.Split(',').Any(pair => pair.IndexOf('=', StringComparison.Ordinal) < 1) == true)
        {
            throw new FormatException($"{headers.Name} must be of the form key=value,key=value.");
        }

        var timeout = Setting("TIMEOUT");
        return new ExportTarget(endpoint, isHttp, headers.Value, Milliseconds(timeout.Name, timeout.Value));
    }

    private static TimeSpan? Milliseconds(string name, string? value) => value is null ? null
        : int.TryParse(value, CultureInfo.InvariantCulture, out int count) && count > 0
            ? TimeSpan.FromMilliseconds(count)
            : throw new FormatException($"{name} must be a whole number of milliseconds, above 0.");

    private static bool Is(string? value, string word) => word.Equals(value, StringComparison.OrdinalIgnoreCase);
}
