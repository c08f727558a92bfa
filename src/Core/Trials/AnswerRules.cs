using ChaosOpt.Evaluation;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using static System.FormattableString;

namespace ChaosOpt.Trials;

/// <summary>What a worker's answer is worth, together with the study's own constraints.</summary>
internal static class AnswerRules
{
    /// <summary>The member as a candidate, whose constraints are the formulas' and then the answer's.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="outputs">Holds the formulas' values.</param>
    /// <param name="batch">Holds the member's position.</param>
    /// <param name="member">The member.</param>
    /// <param name="answer">Its answer.</param>
    /// <param name="rows">How many constraints a valid point has; null until there has been one.</param>
    public static (Candidate? Valid, string? Failure) Judge(
        Problem problem, LaneMatrix outputs, Batch batch, int member, Answer answer, int? rows)
    {
        int formulas = problem.Constraints.Count;
        double[] constraints =
            [.. Enumerable.Range(1, formulas).Select(row => outputs[row, member]), .. answer.Constraints];
        double violation = constraints.Select((value, row) => Math.Max(0, problem.Excess(row, value))).Sum();
        string? failure = answer.Failure
            ?? (rows is { } usual && usual != constraints.Length ? Miscount(problem, constraints.Length, usual)
                : double.IsNaN(violation) ? "A constraint's formula is not a number."
                : null);
        if (failure is not null)
        {
            return (null, failure);
        }

        double[] position = new double[batch.Points.Rows];
        batch.Points.ReadColumn(member, position);
        var fitness = new Fitness(problem.Sign * answer.Value, Math.Min(violation, double.MaxValue));
        return (new Candidate(position, fitness, constraints), null);
    }

    public static string Miscount(Problem problem, int rows, int usual) =>
        Invariant($"The number of constraint values in an answer changed from {usual - problem.Constraints.Count} ")
        + Invariant($"to {rows - problem.Constraints.Count}.");
}
