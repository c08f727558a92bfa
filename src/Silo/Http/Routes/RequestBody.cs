using System.IO.Pipelines;
using System.Text.RegularExpressions;
using ChaosOpt.Files;
using ChaosOpt.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace ChaosOpt.Silo.Http.Routes;

/// <summary>Reads a body as a study file is read: its content tells its encoding and its format.</summary>
internal static partial class RequestBody
{
    /// <summary>What curl and Python's urllib call any body, unless they are told otherwise.</summary>
    public const string Form = "application/x-www-form-urlencoded";

    /// <summary>The bytes past which a body is large.</summary>
    public const int Small = 1 << 20;

    /// <summary>Kestrel bounds only the mean rate, so a client that vanished after megabytes would get hours.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    private static readonly string[] MediaTypes =
    [
        "", "application/json", "application/toml", "application/x-toml", "text/toml", "text/x-toml", "text/plain",
        "application/octet-stream", Form,
    ];

    public static string MediaType(HttpRequest request) =>
        (request.ContentType ?? "").Split(';')[0].Trim().ToLowerInvariant();

    /// <param name="context">The call.</param>
    /// <param name="largest">The most bytes.</param>
    /// <param name="admitLarge">Awaited before the rest of a body that has proved large is read.</param>
    /// <exception cref="ProblemException">It is of another type, is too large, or has stopped coming.</exception>
    public static async Task<string> ReadAsync(HttpContext context, int largest, Func<Task>? admitLarge = null)
    {
        HttpRequest request = context.Request;

        // Kestrel's own limit closes the connection at once, and a client that is still sending never sees why.
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        CheckType(request);
        using var bytes = new MemoryStream();
        long size = request.ContentLength ?? 0;
        for (bool more = true; more && size <= largest; size = bytes.Length)
        {
            bool wasSmall = bytes.Length <= Small;
            more = await CopyNextAsync(context, bytes);
            if (wasSmall && bytes.Length > Small && admitLarge is not null)
            {
                await admitLarge();
            }
        }

        return size <= largest
            ? TextDecoding.Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length))
            : throw new ProblemException(
                StatusCodes.Status413PayloadTooLarge,
                null,
                $"The body is larger than the limit of {largest >> 20} MiB.");
    }

    public static bool IsJsonObject(string text) => text.AsSpan().TrimStart().StartsWith('{');

    /// <summary>Python writes NaN and Infinity bare, which is not JSON. In quotes they are read as numbers.</summary>
    /// <exception cref="StudyException">The text is neither TOML nor JSON.</exception>
    public static Document Parse(string text)
    {
        if (IsJsonObject(text)
            && (text.Contains("NaN", StringComparison.Ordinal) || text.Contains("Infinity", StringComparison.Ordinal)))
        {
            text = TextOrBareNumber().Replace(text, it => it.Value[0] is '"' or '/' ? it.Value : $"\"{it}\"");
        }

        return Document.Parse(text, null, FileLimits.SizeWithData);
    }

    /// <summary>Copies what has come of the body, and tells whether there is more.</summary>
    private static async Task<bool> CopyNextAsync(HttpContext context, MemoryStream bytes)
    {
        PipeReader reader = context.Request.BodyReader;
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        patience.CancelAfter(LongestSilence);

        // A read that its token ends leaves Kestrel's reader unusable, which Kestrel then logs as an error.
        await using CancellationTokenRegistration giveUp = patience.Token.Register(reader.CancelPendingRead);
        ReadResult next = await reader.ReadAsync(CancellationToken.None);
        foreach (ReadOnlyMemory<byte> part in next.Buffer)
        {
            bytes.Write(part.Span);
        }

        reader.AdvanceTo(next.Buffer.End);
        context.RequestAborted.ThrowIfCancellationRequested();
        return next.IsCanceled
            ? throw new ProblemException(
                StatusCodes.Status408RequestTimeout, null, "The rest of the body did not arrive. Send it again.")
            : !next.IsCompleted;
    }

    private static void CheckType(HttpRequest request)
    {
        if (!MediaTypes.Contains(MediaType(request)))
        {
            throw new ProblemException(
                StatusCodes.Status415UnsupportedMediaType,
                "Content-Type",
                "Send the text itself as the body: as application/json or, for a study, application/toml.");
        }

        if (request.Headers.ContentEncoding.ToString() is not ("" or "identity"))
        {
            throw new ProblemException(
                StatusCodes.Status415UnsupportedMediaType, "Content-Encoding", "Send the body uncompressed.");
        }
    }

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|//.*|/\*(?s:.*?)(?:\*/|\z)|NaN|-?Infinity
        """)]
    private static partial Regex TextOrBareNumber();
}
