using System.ComponentModel;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using ChaosOpt.Client;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace ChaosOpt.Silo.Http;

/// <summary>An error as RFC 9457 has it. With no <c>type</c>, its title is the status's own.</summary>
internal sealed record ProblemDetails(int Status, [property: Description("What is wrong.")] string Detail)
{
    public const string MediaType = "application/problem+json";

    /// <summary>People read these in a terminal, and they are full of quotes. Line ends are still escaped.</summary>
    private static readonly JsonSerializerOptions Readable =
        new(JsonSerializerDefaults.Web) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public string Title => ReasonPhrases.GetReasonPhrase(Status);

    [Description("The key, parameter or header at fault, such as variables.r.min.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Field { get; init; }

    [Description("The line of the body, counted from 1.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Line { get; init; }

    /// <summary>What to tell the caller of an error; null where it is a fault of the silo's own.</summary>
    public static ProblemDetails? Of(Exception error) => error switch
    {
        ProblemException known => new(known.Status, known.Message) { Field = known.Field },
        StudyException bad => new(StatusCodes.Status400BadRequest, bad.Cause) { Field = bad.Key, Line = LineOf(bad) },
        StudyNotFoundException => new(StatusCodes.Status404NotFound, error.Message) { Field = "id" },
        ClusterException { IsFull: true } => new(StatusCodes.Status429TooManyRequests, error.Message),
        ClusterException => new(StatusCodes.Status503ServiceUnavailable, error.Message),
        BadHttpRequestException broken => new(broken.StatusCode, broken.Message),
        _ => null,
    };

    public string ToJson() => JsonSerializer.Serialize(this, Readable);

    /// <summary>A body has no name, so a place in it reads "line 12".</summary>
    private static int? LineOf(StudyException error) =>
        error.Location?.Split(' ') is ["line", var line] ? int.Parse(line, CultureInfo.InvariantCulture) : null;
}

/// <summary>Ends a request with a problem.</summary>
internal sealed class ProblemException(int status, string? key, string detail) : Exception(detail)
{
    public int Status => status;

    public string? Field => key;
}
