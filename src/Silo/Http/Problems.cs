using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace ChaosOpt.Silo.Http;

/// <summary>Makes every error a <see cref="ProblemDetails"/>, so that routes only have to throw.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        HttpResponse response = context.Response;
        ProblemDetails? problem;
        try
        {
            await next(context);
            problem = response is { StatusCode: >= 400, ContentType: null } ? Unexplained(response) : null;
        }
        catch (Exception error) when (context.RequestAborted.IsCancellationRequested
            || error is ConnectionResetException || error.InnerException is ConnectionAbortedException)
        {
            // The caller has gone.
            return;
        }
        catch (Exception error)
        {
            problem = ProblemDetails.Of(error) ?? Unforeseen(context, error);
        }

        if (problem is not null && !response.HasStarted)
        {
            await WriteAsync(response, problem);
        }
    }

    private static Task WriteAsync(HttpResponse response, ProblemDetails problem)
    {
        (response.StatusCode, response.ContentLength) = (problem.Status, null);
        response.ContentType = ProblemDetails.MediaType;
        if (problem.Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
        {
            response.Headers.RetryAfter = "5";
        }

        return response.WriteAsync(problem.ToJson());
    }

    private static ProblemDetails Unexplained(HttpResponse response) => new(
        response.StatusCode,
        response.StatusCode switch
        {
            StatusCodes.Status404NotFound => "There is nothing at this address. /openapi/v1.json lists the routes.",
            StatusCodes.Status405MethodNotAllowed => $"This address takes only {response.Headers.Allow}.",
            _ => "The request cannot be served.",
        });

    [LoggerMessage(LogLevel.Error, "A request for {Route} failed.")]
    private partial void LogFault(string? route, Exception error);

    private ProblemDetails Unforeseen(HttpContext context, Exception error)
    {
        LogFault(context.GetEndpoint()?.DisplayName, error);
        return new(StatusCodes.Status500InternalServerError, "The silo failed. Its log has the cause.");
    }
}
