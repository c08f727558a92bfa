using System.Diagnostics;

namespace ChaosOpt.Grains.Telemetry;

/// <summary>Where a browser finds a trace.</summary>
internal sealed class TraceLink
{
    private const string Placeholder = "{traceId}";

    private readonly string template;

    private TraceLink(string template) => this.template = template;

    /// <summary>Reads an Aspire dashboard's address, or any address in which <c>{traceId}</c> stands.</summary>
    /// <exception cref="StudyException">It is no plain web address. Every reader of a report would see it.</exception>
    public static TraceLink Parse(string text)
    {
        text = text.Trim();
        bool isTemplate = text.Contains(Placeholder, StringComparison.Ordinal);
        string example = text.Replace(Placeholder, "0", StringComparison.Ordinal);
        bool isPlain = Uri.TryCreate(example, UriKind.Absolute, out Uri? uri)
            && uri is { Scheme: "http" or "https", UserInfo: "" }
            && (isTemplate || uri is { Query: "", Fragment: "" });
        return isPlain
            ? new TraceLink(isTemplate ? text : $"{text.TrimEnd('/')}/traces/detail/{Placeholder}")
            : throw new StudyException(
                null,
                "Expected an http or https address with no password: an Aspire dashboard's, such as "
                + $"http://127.0.0.1:18888, or that of a trace's page with {Placeholder} in it.");
    }

    /// <summary>The page of the trace that a W3C <c>traceparent</c> names; null where there is none.</summary>
    public string? For(string? traceParent) => ActivityContext.TryParse(traceParent, null, out ActivityContext trace)
        ? template.Replace(Placeholder, trace.TraceId.ToString(), StringComparison.Ordinal)
        : null;
}
