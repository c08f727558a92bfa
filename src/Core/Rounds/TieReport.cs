using ChaosOpt.Fits;
using ChaosOpt.Problems;
using ChaosOpt.Space;
using static System.FormattableString;

namespace ChaosOpt.Rounds;

/// <summary>What a fit's result says of minima that tie: which one it gives, and that there are others.</summary>
internal sealed class TieReport(Problem problem, Minimum[] minima, Candidate best)
{
    private const int MostNamed = 4;

    public Candidate Chosen { get; } = problem.Ties!.Choose(minima, best).Point;

    /// <summary>The history without the improvements on the chosen point, which are rounding.</summary>
    public IEnumerable<HistoryPoint> Trim(List<HistoryPoint> history)
    {
        double value = Chosen.Fitness.Value;
        int reached = history.FindIndex(point => point.Value <= value);
        return reached < 0 ? history : history.Take(reached).Append(history[reached] with { Value = value });
    }

    /// <summary>
    /// Adds the warning that a distant point fits as well, if one does. It may take passes over the data.
    /// </summary>
    public FitSummary Warn(FitSummary summary)
    {
        if (summary.NotIdentifiable.Count > 0 || summary.DegreesOfFreedom == 0
            || problem.Ties!.FindTwin(minima, best, Chosen, problem.ValueAtPosition) is not { } found)
        {
            return summary;
        }

        (SearchSpace space, double[] twin) = (problem.Space, found.Point.Position);
        string[] differences =
        [
            .. from j in space.Continuous
               where problem.Ties.Differ(twin, Chosen.Position, j)
               let value = space.Axes[j].Decode(twin[j])
               let change = Math.Abs(value - space.Axes[j].Decode(Chosen.Position[j]))
               orderby change / (Math.Abs(value) + change) descending
               select Invariant($"{NameOf(space.SlotOf(j))} = {value:G6}"),
        ];
        string named = string.Join(", ", differences.Take(found.IsEstimate ? MostNamed / 2 : MostNamed));
        string example = named is "" ? "" : $", for instance near {named}";
        string advice = space.Start is null
            ? "Choose one with a start or narrower bounds."
            : "This is the one that the start leads to, or the nearest to it.";
        return summary with
        {
            Warnings = [.. summary.Warnings, $"Distant points fit equally well{example}. {advice}"],
        };
    }

    private string NameOf(int slot)
    {
        Field field = problem.Layout.Fields.Last(each => each.Offset <= slot);
        return field.Size is null ? field.Name : Invariant($"{field.Name}[{slot - field.Offset + 1}]");
    }
}
