using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;

namespace ChaosOpt.Silo.Http;

/// <summary>
/// Turns calls away while the silo joins, and ends those under way when it stops: the server would wait for every
/// stream and long poll.
/// </summary>
internal sealed class Availability(RequestDelegate next, IHostApplicationLifetime lifetime)
{
    public async Task InvokeAsync(HttpContext context)
    {
        if (context.Request.Path.StartsWithSegments("/health"))
        {
            await next(context);
            return;
        }

        if (!lifetime.ApplicationStarted.IsCancellationRequested)
        {
            throw new ProblemException(StatusCodes.Status503ServiceUnavailable, null, "The silo is starting.");
        }

        CancellationToken gone = context.RequestAborted;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(gone, lifetime.ApplicationStopping);
        context.RequestAborted = either.Token;
        try
        {
            either.Token.ThrowIfCancellationRequested();
            await next(context);
        }
        catch (OperationCanceledException) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            throw new ProblemException(StatusCodes.Status503ServiceUnavailable, null, "The silo is stopping.");
        }
        finally
        {
            context.RequestAborted = gone;
        }
    }
}
