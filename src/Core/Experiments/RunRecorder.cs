using ChaosOpt.Text;

namespace ChaosOpt.Experiments;

/// <summary>
/// Makes the record of one run. It must hear of every improvement, since a result's history is thinned.
/// </summary>
/// <param name="blank">The run's labels, seed, goal and budget, and its optimum and target where it has them.</param>
internal sealed class RunRecorder(RunRecord blank)
{
    private const int LongestMessage = 200;

    private readonly List<long> reached = [];
    private readonly RunCurve? curve = blank.Budget is { } budget ? new(budget) : null;
    private long? succeeded;

    public void Improved(HistoryPoint point)
    {
        curve?.Improved(point);
        double? error = blank.Shortfall(point.Value, blank.Optimum);
        while (reached.Count < ErrorTargets.Count && error <= ErrorTargets.All[reached.Count])
        {
            reached.Add(point.Evaluations);
        }

        if (blank.Target is null ? error <= ErrorTargets.Precision : blank.Shortfall(point.Value, blank.Target) <= 0)
        {
            succeeded ??= point.Evaluations;
        }
    }

    public RunRecord Finish(StudyResult result)
    {
        if (result.StopReason == StopReason.Error)
        {
            return Fail(result.Message!) with { Evaluations = result.Evaluations };
        }

        // The best of the known results is in the history from the start, so no improvement told of it.
        var known = new RunRecorder(blank with { Budget = null });
        HistoryPoint? start = result.History is [{ Evaluations: 0 } first, ..] ? first : null;
        if (start is not null)
        {
            known.Improved(start.Value);
        }

        return blank with
        {
            Value = result.Best?.Value,
            Violation = Math.Min(result.Best?.Violation ?? 0, double.MaxValue),
            Evaluations = result.Evaluations,
            FailedEvaluations = result.FailedEvaluations,
            Budget = result.Budget,
            EvaluationsToSuccess = known.succeeded ?? succeeded,
            EvaluationsToTargets = (long[])[.. known.reached, .. reached.Skip(known.reached.Count)],
            Curve = curve?.Finish(start?.Value),
            ElapsedSeconds = result.ElapsedSeconds,
            Message = result is { Status: StudyStatus.Failed, Message: { } message } ? Short(message) : null,
        };
    }

    /// <summary>The record of a run that an error ended. It counts as one with no valid point.</summary>
    public RunRecord Fail(string message) => blank with { Message = Short(message), Curve = [double.NaN] };

    private static string Short(string message) => Wording.Abridge(message, LongestMessage);
}
