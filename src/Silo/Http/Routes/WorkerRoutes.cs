using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Files;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Trials;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChaosOpt.Silo.Http.Routes;

/// <summary>The routes of a study's workers. They keep no state, so each call may go to another silo.</summary>
internal static class WorkerRoutes
{
    public static void MapWorkers(this RouteGroupBuilder studies)
    {
        studies.MapPost("{id}/lease", LeaseAsync)
            .Named("lease", "Waits for trials, and leases them to a worker.")
            .WithMetadata(new JsonBody(typeof(LeaseRequest)));
        studies.MapPost("{id}/heartbeat", HeartbeatAsync)
            .Named("heartbeat", "Renews a worker's leases.")
            .WithMetadata(new JsonBody(typeof(HeartbeatRequest)));
        studies.MapPost("{id}/answer", AnswerAsync)
            .Named("answer", "Stores a trial's answer. Only the first one counts.")
            .WithMetadata(new JsonBody(typeof(AnswerRequest)));
        studies.MapPost("{id}/leave", LeaveAsync)
            .Named("leave", "Takes a worker off the list, and offers its trials to the others at once.")
            .WithMetadata(new JsonBody(typeof(LeaveRequest)))
            .Produces(StatusCodes.Status204NoContent);
    }

    private static async Task<LeaseReply> LeaseAsync(
        string id, HttpContext context, StudyOperations studies, TimeProvider clock)
    {
        LeaseRequest request = await ReadAsync<LeaseRequest>(context);
        long start = clock.GetTimestamp();
        bool wasAbsent = false;
        while (true)
        {
            Lease lease = await studies.Workers.LeaseAsync(
                id, WorkerFields.Card(request.Worker), request.Count, Left(), context.RequestAborted);
            if (lease.Trials is not [])
            {
                return new LeaseReply(lease.Trials, lease.Time.TotalSeconds, Ended: false);
            }

            // A lease lists any worker but one that has left. One miss may be a queue that has just forgotten it.
            StudyState state = await StateAsync(id, studies, context.RequestAborted);
            bool isAbsent = !state.HasEnded && !lease.IsClosed && state.Workers!.All(it => it.Name != request.Worker);
            if (isAbsent && wasAbsent)
            {
                throw new ProblemException(
                    StatusCodes.Status409Conflict,
                    "worker",
                    "This worker has just left. To come back, use a new name, or wait for as long as a lease lasts.");
            }

            if (!isAbsent && (state.HasEnded || Left().TotalMilliseconds < 1))
            {
                return new LeaseReply([], lease.Time.TotalSeconds, state.HasEnded);
            }

            wasAbsent = isAbsent;
        }

        TimeSpan Left() => TimeSpan.FromSeconds(request.Wait) - clock.GetElapsedTime(start);
    }

    private static async Task<HeartbeatReply> HeartbeatAsync(string id, HttpContext context, StudyOperations studies)
    {
        HeartbeatRequest request = await ReadAsync<HeartbeatRequest>(context);
        TimeSpan time = await studies.Workers.HeartbeatAsync(
            id, WorkerFields.Card(request.Worker), request.Trials, context.RequestAborted);
        return new HeartbeatReply(time.TotalSeconds, (await StateAsync(id, studies, context.RequestAborted)).HasEnded);
    }

    private static async Task<AnswerReply> AnswerAsync(string id, HttpContext context, StudyOperations studies)
    {
        AnswerRequest request = await ReadAsync<AnswerRequest>(context);
        bool accepted = await studies.Workers.AnswerAsync(
            id, request.Worker, request.Trial, request.ToAnswer(), context.RequestAborted);
        if (!accepted)
        {
            await StateAsync(id, studies, context.RequestAborted);
        }

        return new AnswerReply(accepted);
    }

    private static async Task<IResult> LeaveAsync(string id, HttpContext context, StudyOperations studies)
    {
        LeaveRequest request = await ReadAsync<LeaveRequest>(context);
        await StateAsync(id, studies, context.RequestAborted);
        await studies.Workers.LeaveAsync(id, request.Worker, context.RequestAborted);
        return Results.NoContent();
    }

    /// <summary>Throws where the study is missing or takes no workers, of which a queue says nothing.</summary>
    private static async Task<StudyState> StateAsync(string id, StudyOperations studies, CancellationToken gone)
    {
        StudyState state = await studies.GetStatusAsync(id, gone);
        return state.Workers is null
            ? throw new ProblemException(StatusCodes.Status409Conflict, "id", WorkLoop.NoWorkers().Cause)
            : state;
    }

    private static async Task<T> ReadAsync<T>(HttpContext context)
        where T : IWorkerRequest<T>
    {
        string text = await RequestBody.ReadAsync(context, RequestBody.Small);
        Document document = RequestBody.IsJsonObject(text)
            ? RequestBody.Parse(text)
            : throw new StudyException(null, "The body must be a JSON object, such as {\"worker\": \"lab-1\"}.");
        return document.Locating(() => T.Read(document.Root));
    }
}

/// <summary>A route's metadata that tells the OpenAPI document what the route reads for itself.</summary>
internal sealed record JsonBody(Type Type);
