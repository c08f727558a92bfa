using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Files;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChaosOpt.Silo.Http.Routes;

/// <summary>The routes that submit, read and steer studies. Their JSON is what the commands print.</summary>
internal static class StudyRoutes
{
    public const string Submit = "submit";

    public const int UsualPage = 50;

    public static void MapStudies(this RouteGroupBuilder studies)
    {
        studies.MapPost("", SubmitAsync)
            .Named(Submit, "Submits a study. A repeat is answered as the first call was, with the present state.")
            .WithMetadata([.. Submissions.Parameters])
            .Produces<StudyState>(StatusCodes.Status201Created);
        studies.MapGet("", ListAsync)
            .Named("list", "Lists studies, the newest first.")
            .WithMetadata(ListParameters("studies"));
        studies.MapGet("{id}/result", ResultAsync)
            .Named("result", "Gives a study's result, or its best so far.")
            .WithMetadata(new QueryParameter("wait", typeof(string), "How long to wait for its end, such as 90s."));
        studies.MapGet("{id}/events", EventStream.OfStudyAsync)
            .Named("events", "Streams a study's state as server-sent events, until the study ends.")
            .Produces<string>(contentType: EventStream.MediaType)
            .Produces(StatusCodes.Status204NoContent);
        studies.MapDelete("{id}", DeleteAsync)
            .Named("delete", "Stops a study, and removes all its stored data.")
            .Produces(StatusCodes.Status204NoContent);
        MapState("GET", "{id}", all => all.GetStatusAsync).Named("status", "Gives a study's state.");
        MapState("POST", "{id}/pause", all => all.PauseAsync).Named("pause", "Pauses a study, if it is running.");
        MapState("POST", "{id}/resume", all => all.ResumeAsync).Named("resume", "Resumes a study, if it is paused.");
        MapState("POST", "{id}/cancel", all => all.CancelAsync).Named("cancel", "Ends a study, and keeps its best.");

        RouteHandlerBuilder MapState(
            string verb, string route, Func<StudyOperations, Func<string, CancellationToken, Task<StudyState>>> call) =>
            studies.MapMethods(
                route,
                [verb],
                async (string id, StudyOperations all, CancellationToken gone) => Json(await call(all)(id, gone)))
            .Produces<StudyState>();
    }

    public static object[] ListParameters(string noun) =>
    [
        new QueryParameter("status", typeof(StudyStatus), $"Only the {noun} with this status."),
        new QueryParameter("limit", typeof(int), $"How many, up to {StudyPage.Largest}. Default: {UsualPage}"),
        new QueryParameter("cursor", typeof(string), "The 'next' of the page before."),
    ];

    /// <summary>Gives a route its name and its sentence in the OpenAPI document.</summary>
    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary);

    private static IResult Json(StudyState state, int status = StatusCodes.Status200OK) =>
        Results.Text(state.ToJson(), "application/json; charset=utf-8", statusCode: status);

    private static async Task<IResult> SubmitAsync(HttpContext context, Submissions submissions)
    {
        StudyState state = await submissions.SubmitAsync(context);
        context.Response.Headers.Location = $"{HttpSite.Studies}/{state.Id}";
        return Json(state, StatusCodes.Status201Created);
    }

    private static Task<StudyPage> ListAsync(HttpContext context, StudyOperations studies)
    {
        Node query = Query.Read(context);
        return studies.ListAsync(
            query["status"]?.AsEnum<StudyStatus>(),
            query["cursor"]?.Text,
            query["limit"]?.AsCount(StudyPage.Largest) ?? UsualPage,
            context.RequestAborted);
    }

    private static async Task<StudyResult> ResultAsync(string id, HttpContext context, StudyOperations studies) =>
        await Query.WaitAsync(context, patience => studies.WaitForResultAsync(id, patience))
        ?? (await studies.GetStatusAsync(id, context.RequestAborted)).Result;

    private static async Task<IResult> DeleteAsync(string id, StudyOperations studies, CancellationToken gone)
    {
        await studies.DeleteAsync(id, gone);
        return Results.NoContent();
    }
}
