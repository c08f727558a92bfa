using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using Microsoft.AspNetCore.Http;

namespace ChaosOpt.Silo.Http.Routes;

/// <summary>
/// A study's or an experiment's states as server-sent events. Each is whole, so a client that reconnects has missed
/// nothing, and each is one line of JSON, in which a user's text cannot start another event.
/// </summary>
internal static class EventStream
{
    public const string MediaType = "text/event-stream";

    private const string LastId = "end";

    /// <summary>Keeps proxies from closing a quiet stream, and finds out a client that has vanished.</summary>
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(5);

    public static Task OfStudyAsync(string id, HttpContext context, StudyOperations studies, TimeProvider clock) =>
        ServeAsync(context, clock, stop => studies.WatchAsync(id, stop).Select(it => (it.ToJson(), it.HasEnded)));

    public static Task OfExperimentAsync(string id, HttpContext context, ExperimentClient all, TimeProvider clock) =>
        ServeAsync(context, clock, stop => all.WatchAsync(id, stop).Select(it => (it.ToJson(), it.HasEnded)));

    private static async Task ServeAsync(
        HttpContext context, TimeProvider clock, Func<CancellationToken, IAsyncEnumerable<(string, bool)>> watch)
    {
        HttpResponse response = context.Response;
        if (context.Request.Headers["Last-Event-ID"] == LastId)
        {
            // A browser reconnects to a stream that has ended, until it gets this.
            response.StatusCode = StatusCodes.Status204NoContent;
            return;
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        await using IAsyncEnumerator<(string, bool)> states = watch(stop.Token).GetAsyncEnumerator();

        // Until the first state has come, an error can still be an ordinary response.
        Task<bool> next = Task.FromResult(await states.MoveNextAsync());
        response.ContentType = MediaType;
        response.Headers["X-Accel-Buffering"] = "no";
        try
        {
            while (await KeepAliveAsync(next))
            {
                (string json, bool hasEnded) = states.Current;
                await response.WriteAsync($"{(hasEnded ? $"id: {LastId}\n" : "")}data: {json}\n\n", stop.Token);
                next = states.MoveNextAsync().AsTask();
            }
        }
        catch (Exception error) when (ProblemDetails.Of(error) is { } problem)
        {
            string last = error is StudyNotFoundException ? $"id: {LastId}\n" : "";
            await response.WriteAsync($"event: problem\n{last}data: {problem.ToJson()}\n\n", stop.Token);
        }
        finally
        {
            // An enumerator cannot be disposed of while it moves.
            await stop.CancelAsync();
            await ((Task)next).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        async Task<bool> KeepAliveAsync(Task<bool> awaited)
        {
            while (true)
            {
                try
                {
                    return await awaited.WaitAsync(KeepAlive, clock, stop.Token);
                }
                catch (TimeoutException) when (!awaited.IsFaulted)
                {
                    await response.WriteAsync(": keep-alive\n\n", stop.Token);
                }
            }
        }
    }
}
