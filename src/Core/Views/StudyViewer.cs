using ChaosOpt.Problems;
using ChaosOpt.Rounds;

namespace ChaosOpt.Views;

/// <summary>
/// Makes the views of one study, and keeps what is costly and seldom changes. It evaluates formulas on its own account:
/// never a user's program or delegate, and never against the study's budget. Threads share it.
/// </summary>
internal sealed class StudyViewer(StudyPlan plan, TimeProvider clock)
{
    /// <summary>The arithmetic that one picture may take: some tenths of a second.</summary>
    public const double MostWork = 2e9;

    /// <summary>How long a running fit's picture serves, since each takes a pass over the data.</summary>
    private static readonly TimeSpan FitLifetime = TimeSpan.FromSeconds(3);

    private readonly Lock fitGate = new();
    private readonly ObjectiveView objective = ObjectiveView.Of(plan.Study, plan.Problem);
    private readonly VariableView[] variables = [.. plan.Problem.Variables.Select(VariableView.Of)];
    private readonly LandscapePlotter? landscape = plan.Problem.Space.Dimension == 2 ? new(plan.Problem) : null;
    private FitPlotter? plotter;
    private (double[] Slots, bool HasErrors, long Time, FitView View)? lastFit;

    public Problem Problem => plan.Problem;

    /// <param name="result">Where the study stands.</param>
    /// <param name="plotted">How it came there.</param>
    /// <param name="withSurface">Whether a landscape is to hold its surface, which never changes.</param>
    public StudyView View(StudyResult result, PlotHistory plotted, bool withSurface = true)
    {
        double[]? best = result.Best is null ? null : Slots(result.Best.Variables);
        return new StudyView
        {
            Objective = objective,
            Variables = variables,
            Islands =
            [
                .. plotted.Histories.Select((history, index) => new IslandView(
                    index, [.. history.Select(point => point with { Value = Problem.Sign * point.Value })])),
            ],
            Trials = TrialsView.Of(plan, result),
            Beliefs = plan.Beliefs is null ? null : BeliefsView.Of(plotted.Beliefs, plan),
            Fit = Problem.Fit is null || best is null ? null : FitAt(best, result),
            Landscape = landscape?.Plot(result, best, plotted, withSurface),
        };
    }

    /// <summary>A point that has been through JSON has forgotten the places of its texts.</summary>
    private double[] Slots(Point point) =>
    [
        .. Problem.Layout.Fields.SelectMany(field =>
        {
            var places = field.Texts?.Index().ToDictionary(each => each.Item, each => each.Index);
            return point.Values(field.Name).Select(value => places?[value.Text!] ?? value.Number);
        }),
    ];

    private FitView FitAt(double[] best, StudyResult result)
    {
        bool isRunning = result.Status == StudyStatus.Running, hasErrors = result.Fit?.StandardErrors.Count > 0;
        lock (fitGate)
        {
            if (lastFit is not { } last || last.HasErrors != hasErrors
                || !(last.Slots.SequenceEqual(best) || (isRunning && clock.GetElapsedTime(last.Time) < FitLifetime)))
            {
                FitView view = (plotter ??= new FitPlotter(Problem)).Plot(best, result.Fit);
                lastFit = (best, hasErrors, clock.GetTimestamp(), view);
            }

            return lastFit.Value.View;
        }
    }
}
