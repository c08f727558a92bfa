using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Comparisons;
using ChaosOpt.Files;
using ChaosOpt.Silo.Reports;
using ChaosOpt.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChaosOpt.Silo.Http.Routes;

/// <summary>The routes of experiments, which mirror those of studies. Their JSON is what the commands print.</summary>
internal static class ExperimentRoutes
{
    public const string Submit = "submitExperiment";

    public static void MapExperiments(this RouteGroupBuilder routes)
    {
        routes.MapPost("", SubmitAsync)
            .Named(Submit, "Submits an experiment. A repeat gives its state, and resumes it if it is cancelled.")
            .WithMetadata(
                new QueryParameter("id", typeof(string), "An id of your own."),
                new QueryParameter("name", typeof(string), "The experiment's name, where its text states none."))
            .Produces<ExperimentState>(StatusCodes.Status201Created);
        routes.MapGet("", ListAsync)
            .Named("listExperiments", "Lists experiments, the one that was last submitted or resumed first.")
            .WithMetadata(StudyRoutes.ListParameters("experiments"));
        routes.MapGet("{id}", (string id, ExperimentClient all, CancellationToken gone) => all.GetStatusAsync(id, gone))
            .Named("experimentStatus", "Gives an experiment's state.");
        routes.MapGet("{id}/result", ResultAsync)
            .Named("experimentResult", "Gives the statistics and the records of the runs that have ended.")
            .WithMetadata(new QueryParameter("wait", typeof(string), "How long to wait for its end, such as 90s."));
        routes.MapGet("{id}/events", EventStream.OfExperimentAsync)
            .Named("experimentEvents", "Streams an experiment's state as server-sent events, until it ends.")
            .Produces<string>(contentType: EventStream.MediaType)
            .Produces(StatusCodes.Status204NoContent);
        routes.MapGet("{id}/view", ViewAsync)
            .Named("experimentView", "Gives the numbers behind an experiment's pictures.")
            .WithMetadata(new QueryParameter("problems", typeof(bool), "False leaves out each problem's figures."));
        routes.MapGet("{id}/report", ReportAsync)
            .Named("experimentReport", "Gives an experiment's report as it stands, as one HTML file to save.")
            .Produces<string>(contentType: "text/html");
        routes.MapDelete("{id}", DeleteAsync)
            .Named("deleteExperiment", "Stops an experiment, and removes all its runs.")
            .Produces(StatusCodes.Status204NoContent);
        MapOrder("pause", all => all.PauseAsync, "Pauses an experiment, if it is running.");
        MapOrder("resume", all => all.ResumeAsync, "Resumes an experiment, if it is paused.");
        MapOrder("cancel", all => all.CancelAsync, "Ends an experiment, and keeps the runs that have ended.");

        void MapOrder(
            string verb,
            Func<ExperimentClient, Func<string, CancellationToken, Task<ExperimentState>>> call,
            string what) => routes
                .MapPost($"{{id}}/{verb}", (string id, ExperimentClient all, CancellationToken gone) =>
                    call(all)(id, gone))
                .Named($"{verb}Experiment", what);
    }

    private static async Task<IResult> SubmitAsync(HttpContext context, Submissions submissions)
    {
        ExperimentState state = await submissions.SubmitExperimentAsync(context);
        return Results.Created($"{HttpSite.Experiments}/{state.Id}", state);
    }

    private static async Task<ExperimentPage> ListAsync(HttpContext context, ExperimentClient experiments)
    {
        Node query = Query.Read(context);
        int size = query["limit"]?.AsCount(StudyPage.Largest) ?? StudyRoutes.UsualPage;
        ExperimentState[] states = await experiments
            .ListAsync(query["status"]?.AsEnum<StudyStatus>(), query["cursor"]?.Text, context.RequestAborted)
            .Take(size + 1)
            .ToArrayAsync(context.RequestAborted);
        return new ExperimentPage([.. states.Take(size)], states.Length > size ? states[size - 1].Id : null);
    }

    private static async Task<ComparisonDocument> ResultAsync(
        string id, HttpContext context, ExperimentClient experiments, ExperimentViewers viewers)
    {
        await Query.WaitAsync(context, patience => experiments.WatchAsync(id, patience).LastAsync(patience).AsTask());
        return new ComparisonDocument(await viewers.CompareAsync(id, context.RequestAborted));
    }

    private static async Task<ComparisonView> ViewAsync(string id, HttpContext context, ExperimentViewers viewers)
    {
        bool withProblems = Query.Read(context)["problems"]?.AsSwitch() ?? true;
        ExperimentResult result = await viewers.CompareAsync(id, context.RequestAborted);
        return ComparisonView.Of(result.Comparison, result.PlannedRuns, withProblems);
    }

    private static async Task<IResult> ReportAsync(string id, HttpContext context, ExperimentViewers viewers)
    {
        ExperimentResult result = await viewers.CompareAsync(id, context.RequestAborted);
        string json = ComparisonView.Of(result.Comparison, result.PlannedRuns).ToJson();
        context.Response.SaveAs($"{id}.html");
        string html = ReportFile.Html("comparison", $"{result.Name} · ChaosOpt", json);
        return Results.Text(html, "text/html; charset=utf-8");
    }

    private static async Task<IResult> DeleteAsync(string id, ExperimentClient experiments, CancellationToken gone)
    {
        await experiments.DeleteAsync(id, gone);
        return Results.NoContent();
    }
}

/// <summary>A page of the list of experiments.</summary>
/// <param name="Experiments">Their states.</param>
/// <param name="Next">The cursor of the next page; null after the last.</param>
internal sealed record ExperimentPage(IReadOnlyList<ExperimentState> Experiments, string? Next);
