using ChaosOpt.Files;
using ChaosOpt.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Primitives;

namespace ChaosOpt.Silo.Http.Routes;

/// <summary>A query parameter of a route. As the route's metadata, it is both allowed and documented.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">What it holds.</param>
/// <param name="Description">What the OpenAPI document says of it.</param>
internal sealed record QueryParameter(string Name, Type Type, string Description);

/// <summary>Reads a query, whose numbers and durations are spelled as in a study file.</summary>
internal static class Query
{
    /// <summary>Makes routes refuse what they would ignore, though they read no query themselves.</summary>
    public static RouteGroupBuilder CheckQueries(this RouteGroupBuilder routes) =>
        routes.AddEndpointFilter((call, next) =>
        {
            Read(call.HttpContext);
            return next(call);
        });

    /// <summary>The parameters as a table, whose errors name them.</summary>
    /// <exception cref="StudyException">One is not the route's, or is repeated.</exception>
    public static Node Read(HttpContext context)
    {
        string[] known =
            [.. context.GetEndpoint()!.Metadata.GetOrderedMetadata<QueryParameter>().Select(each => each.Name)];
        var table = new Node(NodeKind.Table, 0);
        foreach ((string name, StringValues values) in context.Request.Query)
        {
            if (!known.Contains(name))
            {
                string advice = Vocabulary.Settings.For(name, known, advises: known.Contains("algorithm"))
                    is [_, ..] nearest
                    ? nearest
                    : $" This route takes {(known is [] ? "none" : Wording.List(known, "and"))}.";
                throw new StudyException(name, $"Unknown parameter.{advice}");
            }

            table.Add(name, values is [{ } value]
                ? new Node(NodeKind.Text, 0) { Text = value }
                : throw new StudyException(name, "This parameter is given twice."));
        }

        return table;
    }

    /// <summary>What comes within the time that the parameter <c>wait</c> allows; null where nothing does.</summary>
    public static async Task<T?> WaitAsync<T>(HttpContext context, Func<CancellationToken, Task<T>> wait)
        where T : class
    {
        if (Read(context)["wait"]?.AsWait() is not { Ticks: > 0 } longest)
        {
            return null;
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        patience.CancelAfter(longest);
        try
        {
            return await wait(patience.Token);
        }
        catch (OperationCanceledException) when (!context.RequestAborted.IsCancellationRequested)
        {
            return null;
        }
    }

    public static bool AsSwitch(this Node node) =>
        bool.TryParse(node.Text, out bool wanted) ? wanted : throw node.Expected("true or false");

    public static int AsCount(this Node node, int most) => node.AsLong() is var count && count >= 1 && count <= most
        ? (int)count
        : throw node.Expected($"a number from 1 to {most}");

    /// <summary>How long a call may be held.</summary>
    public static TimeSpan AsWait(this Node node) => node.AsDuration() is { Ticks: >= 0, TotalHours: <= 1 } time
        ? time
        : throw node.Expected("a time from 0 to 1 hour");
}
