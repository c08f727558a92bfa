using ChaosOpt.Client.Operations;
using ChaosOpt.Silo.Reports;
using ChaosOpt.Views;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace ChaosOpt.Silo.Http.Routes;

/// <summary>The routes that give the numbers behind a study's pictures, and its report.</summary>
internal static class ViewRoutes
{
    public static void MapViews(this RouteGroupBuilder studies)
    {
        studies.MapGet("{id}/view", ViewAsync)
            .Named("view", "Gives a study's state, with the numbers behind its pictures.")
            .WithMetadata(new QueryParameter(
                "surface", typeof(bool), "False leaves out a landscape's surface, which never changes."))
            .Produces<StudyView>();
        studies.MapGet("{id}/report", ReportAsync)
            .Named("report", "Gives a study's report as it stands, as one HTML file to save.")
            .Produces<string>(contentType: "text/html");
    }

    /// <summary>Makes the response a file that a browser saves under that name.</summary>
    public static void SaveAs(this HttpResponse response, string name)
    {
        var download = new ContentDispositionHeaderValue("attachment");
        download.SetHttpFileName(name);
        response.Headers.ContentDisposition = download.ToString();
    }

    private static async Task<IResult> ViewAsync(string id, HttpContext context, Viewers viewers)
    {
        bool withSurface = Query.Read(context)["surface"]?.AsSwitch() ?? true;
        string json =
            await viewers.DrawAsync(id, report => Task.FromResult(report.Json(withSurface)), context.RequestAborted);
        return Results.Text(json, "application/json; charset=utf-8");
    }

    private static async Task<IResult> ReportAsync(
        string id, HttpContext context, Viewers viewers, StudyOperations studies)
    {
        CancellationToken gone = context.RequestAborted;
        string html = await viewers.DrawAsync(id, report => report.HtmlAsync(studies.Trials.ReadAsync(id, gone)), gone);
        context.Response.SaveAs($"{id}.html");
        return Results.Text(html, "text/html; charset=utf-8");
    }
}
