using System.Text.RegularExpressions;
using ChaosOpt.Files;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace ChaosOpt.Silo.Http;

/// <summary>Reads a body as a study file is read: its content tells its encoding and its format.</summary>
internal static partial class RequestBody
{
    /// <summary>What curl and Python's urllib call any body, unless they are told otherwise.</summary>
    public const string Form = "application/x-www-form-urlencoded";

    private static readonly string[] MediaTypes =
    [
        "", "application/json", "application/toml", "application/x-toml", "text/toml", "text/x-toml", "text/plain",
        "application/octet-stream", Form,
    ];

    public static string MediaType(HttpRequest request) =>
        (request.ContentType ?? "").Split(';')[0].Trim().ToLowerInvariant();

    /// <exception cref="ProblemException">It is of another type, or has more than so many bytes.</exception>
    public static async Task<string> ReadAsync(HttpContext context, int largest)
    {
        HttpRequest request = context.Request;

        // Kestrel's own limit closes the connection at once, and a client that is still sending never sees why.
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        CheckType(request);
        using var bytes = new MemoryStream();
        byte[] chunk = new byte[16 << 10];
        long size = request.ContentLength ?? 0;
        while (size <= largest && await request.Body.ReadAsync(chunk, context.RequestAborted) is > 0 and int count)
        {
            bytes.Write(chunk, 0, count);
            size = bytes.Length;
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
