using ChaosOpt.Problems;
using ChaosOpt.Rounds;

namespace ChaosOpt.Trials;

/// <summary>Settles, in island order, what the islands of one round could not know of each other's trials.</summary>
internal static class RoundAudit
{
    /// <summary>
    /// The reports as they are to be logged and merged. A point that several islands asked for counts for the first.
    /// Where islands met their first valid answers in this round, the first one's number of constraints holds.
    /// </summary>
    public static IslandReport?[] Settle(Problem problem, IslandReport?[] reports)
    {
        if (problem.Objective is not WorkerObjective)
        {
            return reports;
        }

        HashSet<Guid> counted = [];
        int? rows = reports.Select(report => report?.ConstraintRows).FirstOrDefault(count => count is not null);
        return [.. reports.Select(report => report is null ? null : Settle(problem, report, counted, rows))];
    }

    private static IslandReport Settle(Problem problem, IslandReport report, HashSet<Guid> counted, int? rows)
    {
        int[] kept = [.. Enumerable.Range(0, report.Calls.Count).Where(i => counted.Add(report.Calls[i].Key))];
        int width = problem.Layout.SlotCount + 2;
        report = report with
        {
            Evaluations = kept.Length,
            Failures = kept.Count(i => report.Calls[i].HasFailed),
            Improvements =
            [
                .. report.Improvements.Select(point => point with
                {
                    Evaluations = kept.Count(i => i < point.Evaluations),
                }),
            ],
            Log = report.Log is { } log ? [.. kept.SelectMany(i => log[(i * width)..((i + 1) * width)])] : null,
        };
        if (report.ConstraintRows is not { } own || own == rows)
        {
            return report;
        }

        for (int end = width; end <= report.Log?.Length; end += width)
        {
            report.Log.AsSpan(end - 2, 2).Fill(double.NaN);
        }

        return report with
        {
            Failures = report.Evaluations,
            FirstFailure = AnswerRules.Miscount(problem, own, rows!.Value),
            Best = null,
            Improvements = [],
            Contribution = null,
        };
    }
}
