using System.Text.Json;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Views;

namespace ChaosOpt.Silo.Reports;

/// <summary>A study at one moment, as the page draws it and as a file to pass on.</summary>
internal sealed class StudyReport(StudyViewer viewer, StudySnapshot snapshot)
{
    private const string Kind = "study";

    private StudyResult Result => snapshot.State.Result;

    private string Title => $"{Result.Name} · ChaosOpt";

    /// <summary>The JSON of its <see cref="StudyView"/>.</summary>
    public string Json(bool withSurface) => View(snapshot.State, withSurface).ToJson();

    /// <param name="trials">The study's trials, which are read only where they are shown.</param>
    public async Task<string> HtmlAsync(IAsyncEnumerable<TrialRecord> trials) =>
        ReportFile.Html(Kind, Title, await SharedJsonAsync(trials));

    /// <inheritdoc cref="ReportFile.Write" path="/exception"/>
    public async Task WriteAsync(string path, IAsyncEnumerable<TrialRecord> trials) =>
        ReportFile.Write(path, Kind, Title, await SharedJsonAsync(trials));

    private StudyView View(StudyState state, bool withSurface) =>
        viewer.View(state.Result, snapshot.PlotHistory, withSurface) with
        {
            State = JsonElement.Parse(state.ToJson()),
            TraceUrl = snapshot.TraceUrl,
        };

    private async Task<string> SharedJsonAsync(IAsyncEnumerable<TrialRecord> trials)
    {
        StudyResult shared = Result with { Message = Result.Message is { } message ? LocalPaths.Hide(message) : null };
        StudyView view = View(snapshot.State with { Result = shared }, withSurface: true);

        // A computed study may have gone on since, beyond what is cheap to replay.
        trials = viewer.Problem.Objective is WorkerObjective
            ? trials
            : trials.TakeWhile(trial => trial.Number <= Result.Evaluations);
        TrialsView held = view.Trials.Shown ? await TrialsView.HoldAsync(viewer.Problem, trials) : view.Trials;
        return (view with { Trials = held }).ToJson();
    }
}
