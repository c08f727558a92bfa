using ChaosOpt.Algorithms;
using ChaosOpt.Space;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Rounds;

/// <summary>Refuses a search that would not fit in memory or in a checkpoint, and says what would.</summary>
internal static class MemoryRules
{
    public static void Check(StudyPlan plan)
    {
        int dimension = plan.Problem.Space.Dimension;
        double numbers = plan.Options.Numbers(dimension);
        if (numbers > Limits.IslandNumbers)
        {
            string[] fitting =
                [.. AlgorithmCatalogue.All.Where(each => Fits(each, dimension)).Select(each => each.Name)];
            string others = fitting.Contains(plan.Algorithm.Name)
                ? ""
                : $", or another algorithm: {Wording.List(fitting, "or")}";
            throw TooLarge("One island", numbers, Limits.IslandNumbers, $"a smaller population{others}");
        }

        if (plan.Islands * numbers > Limits.SearchNumbers)
        {
            string remedy = Invariant($"at most {Math.Floor(Limits.SearchNumbers / numbers):N0} islands");
            throw TooLarge("The search", plan.Islands * numbers, Limits.SearchNumbers, remedy);
        }
    }

    private static bool Fits(Algorithm algorithm, int dimension) =>
        algorithm.Bind(new Dictionary<string, object>()).Numbers(dimension) <= Limits.IslandNumbers;

    private static StudyException TooLarge(string what, double numbers, long limit, string remedy)
    {
        string need = Invariant($"about {8e-6 * numbers:N0} MB, and the limit is {8e-6 * limit:N0}");
        return new StudyException("search", $"{what} would need {need}. Use {remedy}.");
    }
}
