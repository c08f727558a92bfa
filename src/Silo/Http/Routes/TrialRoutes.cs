using System.ComponentModel;
using System.Globalization;
using ChaosOpt.Client.Operations;
using ChaosOpt.Files;
using ChaosOpt.Problems;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Reports;
using ChaosOpt.Trials;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace ChaosOpt.Silo.Http.Routes;

/// <summary>The routes that give a study's trials: from its table, or by a replay where it has none.</summary>
internal static class TrialRoutes
{
    private const int UsualPage = 100;

    public static void MapTrials(this RouteGroupBuilder studies)
    {
        studies.MapGet("{id}/trials", ListAsync)
            .Named("trials", "Lists a study's evaluations so far, in order.")
            .WithMetadata(
                new QueryParameter("limit", typeof(int), $"How many, up to {TrialPage.Largest}. Default: {UsualPage}"),
                new QueryParameter("cursor", typeof(string), "The 'next' of the page before: the trials to skip."));
        studies.MapGet("{id}/trials.csv", DownloadAsync)
            .Named("trialsCsv", "Gives all of a study's evaluations so far, as the CSV of 'chaosopt trials'.")
            .Produces<string>(contentType: "text/csv");
    }

    private static async Task<TrialList> ListAsync(
        string id, HttpContext context, StudyOperations studies, Replays replays)
    {
        Node query = Query.Read(context);
        int most = query["limit"]?.AsCount(TrialPage.Largest) ?? UsualPage;
        long after = query["cursor"] is not { } cursor ? 0
            : long.TryParse(cursor.Text, NumberStyles.None, CultureInfo.InvariantCulture, out long count) ? count
            : throw cursor.Expected("the 'next' of the page before, or how many trials to skip");
        TrialPage page = await studies.Trials.ReadStoredAsync(id, after, most, context.RequestAborted)
            ?? await replays.ReadAsync(id, after, most, context.RequestAborted);

        // Unsettled trials may change places between two pages, so they start a page unless they end the list.
        long end = after + page.Trials.Count;
        if (end >= page.Total || page.Trials is [])
        {
            return new(page.Trials, null, page.Total, page.Settled);
        }

        end = after < page.Settled ? Math.Min(end, page.Settled) : end;
        string next = end.ToString(CultureInfo.InvariantCulture);
        return new([.. page.Trials.Take((int)(end - after))], next, page.Total, page.Settled);
    }

    private static async Task DownloadAsync(string id, HttpContext context, StudyOperations studies, Replays replays)
    {
        CancellationToken gone = context.RequestAborted;
        Study study = await studies.GetStudyAsync(id, gone);
        using IDisposable? place = study.Objective is WorkerObjective ? null : replays.AdmitDownload();
        Problem problem = await Task.Run(() => StudyPlan.ProblemOf(study), gone);
        context.Response.ContentType = "text/csv; charset=utf-8";
        context.Response.SaveAs($"{id}.csv");
        try
        {
            await TrialCsv.WriteTableAsync(
                context.Response.Body,
                problem,
                place is null ? studies.Trials.ReadAsync(id, gone) : replays.ReadAllAsync(id, gone),
                gone);
        }
        catch when (context.Response.HasStarted)
        {
            // A file that is cut short must not look whole.
            context.Abort();
            throw;
        }
    }
}

/// <summary>A page of a study's trials.</summary>
internal sealed record TrialList(
    IReadOnlyList<TrialRecord> Trials,
    [property: Description("The next page's cursor; null after the last trial so far.")] string? Next,
    [property: Description("How many trials the study has so far.")] long Total,
    [property: Description("How many have their final numbers. The others may still change places.")] long Settled);
