using ChaosOpt.Rounds;
using ChaosOpt.Views;

namespace ChaosOpt.Tests.Views;

/// <summary>A study that has run in process, with its view.</summary>
internal sealed record Viewed(StudyResult Result, PlotHistory PlotHistory, StudyView View)
{
    public static Task<Viewed> RunAsync(Objective objective, params Variable[] variables) => RunAsync(
        new Study { Seed = 1, Objective = objective, Variables = variables, Stop = new() { Evaluations = 300 } });

    public static async Task<Viewed> RunAsync(Study study)
    {
        var plan = StudyPlan.Create(study);
        var rounds = new LocalRounds(plan, null);
        StopReason? reason;
        do
        {
            await rounds.RunAsync(log: false, TestContext.Current.CancellationToken);
        }
        while ((reason = rounds.Coordinator.Verdict(null)) is null);

        // A result reaches a viewer through JSON, which forgets the places of texts.
        var result = StudyResult.FromJson(rounds.Coordinator.ToResult("id", reason, TimeSpan.Zero).ToJson());
        PlotHistory plotted = rounds.Coordinator.State.PlotHistory;
        return new Viewed(result, plotted, new StudyViewer(plan, TimeProvider.System).View(result, plotted));
    }
}
