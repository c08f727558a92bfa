using System.Text.RegularExpressions;
using ChaosOpt.Comparisons.RankTests;

namespace ChaosOpt.Comparisons;

/// <summary>
/// Whether one option matters to one algorithm: Friedman's test, over the problems, of the algorithms whose labels
/// differ only in that option's value, as those of a list of values do.
/// </summary>
/// <param name="Algorithm">What their labels have in common.</param>
/// <param name="Option">The option's name.</param>
/// <param name="Values">Its values, from the best mean rank among them to the worst.</param>
/// <param name="P">With Holm's correction for all the comparison's effects.</param>
internal sealed partial record OptionEffect(string Algorithm, string Option, IReadOnlyList<string> Values, double P)
{
    /// <summary>Empty with one problem, over which there is no test.</summary>
    public static OptionEffect[] Of(Comparison comparison)
    {
        ProblemComparison[][] blocks = Standings.Blocks(comparison.Algorithms.Count, comparison.Problems);
        if (blocks.Length < 2)
        {
            return [];
        }

        OptionEffect[] effects =
        [
            .. from label in comparison.Algorithms.Index()
               from mark in Mark().Matches(label.Item)
               group (label.Index, mark.Groups["value"].Value)
                   by (Stem: label.Item.Remove(mark.Index, mark.Length), Option: mark.Groups["option"].Value)
                   into family
               where family.Count() > 1
               select Test(family.Key.Stem, family.Key.Option, [.. family], blocks),
        ];
        double[] adjusted = Significance.Holm(Array.ConvertAll(effects, effect => effect.P));
        return [.. effects.Zip(adjusted, (effect, p) => effect with { P = p })];
    }

    private static OptionEffect Test(
        string algorithm, string option, (int Place, string Value)[] family, ProblemComparison[][] blocks)
    {
        Ranking[] ranks = Array.ConvertAll(blocks, block =>
            Ranking.Of(family.Select(member => block.Sum(problem => problem.Algorithms[member.Place].Rank))));
        IEnumerable<string> values = family.Index()
            .OrderBy(member => ranks.Sum(block => block.Ranks[member.Index]))
            .Select(member => member.Item.Value);
        return new OptionEffect(algorithm, option, [.. values], FriedmanTest.Of(ranks)!.P);
    }

    /// <summary>A value may be a formula, with spaces in it.</summary>
    [GeneratedRegex(@" (?<option>\w+)=(?<value>.+?)(?= \w+=|$)")]
    private static partial Regex Mark();
}
