using System.Globalization;

namespace ChaosOpt.Client.Telemetry;

/// <summary>Where one signal goes.</summary>
/// <param name="Endpoint">The whole address, with the signal's path where that is HTTP.</param>
/// <param name="IsHttp">Whether the protocol is <c>http/protobuf</c>, as opposed to <c>grpc</c>.</param>
/// <param name="Headers">As <c>key=value,...</c>. They often hold a token.</param>
/// <param name="Timeout">The longest that one export may take, where the user has chosen it; 0 for no limit.</param>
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
            return Read(Environment.GetEnvironmentVariable, _ => { }) is not null;
        }
        catch (FormatException)
        {
            return true;
        }
    }

    /// <summary>Null where nothing is to be exported.</summary>
    /// <param name="environment">Gives a variable's value.</param>
    /// <param name="warn">Told of a value that is ignored, as the specification has it for words and numbers.</param>
    /// <exception cref="FormatException">An endpoint or a header cannot be used. The message leaves it out.</exception>
    public static ExportSettings? Read(Func<string, string?> environment, Action<string> warn)
    {
        string? Variable(string name) => environment(name)?.Trim() is { Length: > 0 } value ? value : null;

        string? disabled = Variable("OTEL_SDK_DISABLED");
        if (Is(disabled, "true"))
        {
            return null;
        }

        var settings = new ExportSettings(
            Read("TRACES", Variable, warn), Read("METRICS", Variable, warn), Read("LOGS", Variable, warn));
        if (!settings.Targets.Any())
        {
            return null;
        }

        if (disabled is not null && !Is(disabled, "false"))
        {
            warn("OTEL_SDK_DISABLED is ignored: it must be true or false.");
        }

        return settings;
    }

    private static ExportTarget? Read(string signal, Func<string, string?> variable, Action<string> warn)
    {
        // The signal's own variable comes first.
        IEnumerable<(string Name, string? Value)> Settings(string key) =>
            from name in new[] { $"OTEL_EXPORTER_OTLP_{signal}_{key}", $"OTEL_EXPORTER_OTLP_{key}" }
            where variable(name) is not null
            select (name, variable(name));

        T? FirstValid<T>(string key, Func<string, T?> parse, string expected)
            where T : struct
        {
            foreach ((string name, string? text) in Settings(key))
            {
                if (parse(text!) is { } value)
                {
                    return value;
                }

                warn($"{name} is ignored: it must be {expected}.");
            }

            return null;
        }

        var address = Settings("ENDPOINT").FirstOrDefault();
        if (address.Value is null || !IsExported($"OTEL_{signal}_EXPORTER", variable, warn))
        {
            return null;
        }

        if (!Uri.TryCreate(address.Value, UriKind.Absolute, out Uri? endpoint)
            || endpoint.Scheme is not ("http" or "https"))
        {
            throw new FormatException($"{address.Name} must be a URL such as http://127.0.0.1:4317.");
        }

        bool isHttp = FirstValid("PROTOCOL", IsHttp, "grpc or http/protobuf")
            ?? (endpoint.Port == HttpPort || endpoint.AbsolutePath != "/");
        if (isHttp && !address.Name.Contains(signal, StringComparison.Ordinal))
        {
            string path = $"{endpoint.AbsolutePath.TrimEnd('/')}/v1/{signal.ToLowerInvariant()}";
            endpoint = new UriBuilder(endpoint) { Path = path }.Uri;
        }

        var headers = Settings("HEADERS").FirstOrDefault();
        if (headers.Value?.Split(',').Any(pair => pair.IndexOf('=', StringComparison.Ordinal) < 1) == true)
        {
            throw new FormatException($"{headers.Name} must be of the form key=value,key=value.");
        }

        TimeSpan? timeout = FirstValid("TIMEOUT", Milliseconds, "a whole number of milliseconds, or 0 for no limit");
        return new ExportTarget(endpoint, isHttp, headers.Value, timeout);
    }

    private static bool IsExported(string name, Func<string, string?> variable, Action<string> warn)
    {
        string[] exporters =
            variable(name)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (exporters.Any(exporter => !Is(exporter, "otlp") && !Is(exporter, "none")))
        {
            warn($"{name} names an exporter that is ignored: there are only otlp and none.");
        }

        return exporters.Any(exporter => Is(exporter, "otlp")) || !exporters.Any(exporter => Is(exporter, "none"));
    }

    private static bool? IsHttp(string protocol) =>
        Is(protocol, "http/protobuf") ? true : Is(protocol, "grpc") ? false : null;

    private static TimeSpan? Milliseconds(string value) =>
        int.TryParse(value, CultureInfo.InvariantCulture, out int count) && count >= 0
            ? TimeSpan.FromMilliseconds(count)
            : null;

    private static bool Is(string? value, string word) => word.Equals(value, StringComparison.OrdinalIgnoreCase);
}
