using System.Text.Json;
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
    public string Json(bool withSurface) => (viewer.View(Result, snapshot.PlotHistory, withSurface) with
    {
        State = JsonElement.Parse(snapshot.State.ToJson()),
        TraceUrl = snapshot.TraceUrl,
    }).ToJson();

    public string Html() => ReportFile.Html(Kind, Title, SharedJson());

    /// <inheritdoc cref="ReportFile.Write" path="/exception"/>
    public void Write(string path) => ReportFile.Write(path, Kind, Title, SharedJson());

    private string SharedJson()
    {
        StudyResult shared = Result with { Message = Result.Message is { } message ? LocalPaths.Hide(message) : null };
        return new StudyReport(viewer, snapshot with { State = snapshot.State with { Result = shared } }).Json(true);
    }
}
