using ChaosOpt.Comparisons.RankTests;
using ChaosOpt.Text;
using static System.FormattableString;

namespace ChaosOpt.Comparisons;

/// <summary>Who leads, and how many seeds would settle it, where no difference can be significant yet.</summary>
internal static class Outlook
{
    public static int RunsNeeded(ProblemComparison problem) => RankSumTest.SizeNeeded(problem.Pairs.Count);

    public static bool HasTooFewRuns(ProblemComparison problem) =>
        problem.Pairs.Count > 0 && problem.Algorithms.Max(each => each.Runs) < RunsNeeded(problem);

    /// <summary>The fewest seeds with which a difference on this problem can be significant.</summary>
    public static double SeedsNeeded(ProblemComparison problem) => Seeds(problem, RunsNeeded(problem));

    /// <summary>On a problem with too few runs: the leader against the next in rank.</summary>
    public static string Of(ProblemComparison problem)
    {
        AlgorithmSummary[] ranked = [.. problem.Algorithms.OrderBy(each => each.Rank)];
        (string leader, string next) = (ranked[0].Algorithm, ranked[1].Algorithm);
        PairTest pair = problem.Pairs.First(each =>
            (each.First, each.Second) == (leader, next) || (each.First, each.Second) == (next, leader));
        double chance = pair.First == leader ? pair.WinChance : 1 - pair.WinChance;
        string lead = Leader([.. ranked.Select(each => (each.Algorithm, each.Rank))]);
        if (ranked[0].Rank == ranked[1].Rank || chance <= 0.5)
        {
            return Invariant($"{lead} It takes at least {SeedsNeeded(problem):N0} seeds to settle it.");
        }

        return chance == 1
            ? Invariant($"{lead} {SeedsNeeded(problem):N0} seeds would settle it, if it always beats ")
                + $"{Wording.Quote(next)} as it has so far."
            : Invariant($"{lead} About {Seeds(problem, RankSumTest.SizeToFind(chance, problem.Pairs.Count)):N0} ")
                + Invariant($"seeds would settle it, if it keeps its win chance of {chance:0%} against ")
                + $"{Wording.Quote(next)}.";
    }

    /// <summary>Over several problems; null where a difference is significant, or could have been.</summary>
    public static string? Of(Comparison comparison)
    {
        Standings overall = comparison.Overall;
        ProblemComparison[] tested = [.. comparison.Problems.Where(problem => problem.Pairs.Count > 0)];
        bool fewRuns = tested.All(HasTooFewRuns);
        bool fewProblems = overall.Problems < 2 || overall.Problems < SignedRankTest.SizeNeeded(overall.Pairs.Count);
        if (overall.Pairs.Any(pair => pair.Better is not null) || !(fewRuns || fewProblems))
        {
            return null;
        }

        string lead = Leader([.. overall.Algorithms.Select(each => (each.Algorithm, each.MeanRank))]);
        return fewRuns
            ? Invariant($"{lead} It takes at least {tested.Max(SeedsNeeded):N0} seeds to settle it on each problem.")
            : lead;
    }

    private static string Leader((string Name, double Rank)[] algorithms)
    {
        (string leader, double rank) = algorithms.MinBy(each => each.Rank);
        int level = algorithms.Count(each => each.Rank == rank);
        return level == algorithms.Length ? "No algorithm leads so far."
            : $"{Wording.Quote(leader)} {(level > 1 ? "shares the lead" : "leads")} so far.";
    }

    /// <summary>Each seed gives a run on each instance or shift.</summary>
    private static double Seeds(ProblemComparison problem, double runs) =>
        Math.Ceiling(runs / problem.Samples.Max(sample => sample.DistinctBy(run => run.Instance).Count()));
}
