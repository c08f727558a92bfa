using ChaosOpt.Comparisons.RankTests;
using static System.FormattableString;

namespace ChaosOpt.Reproduction;

/// <summary>The rules that turn runs into verdicts.</summary>
internal static class Verdicts
{
    /// <summary>Differences below this are rounding, and errors below it are 0.</summary>
    public const double Negligible = 1e-8;

    /// <summary>The normal score of a two-sided test at 1%.</summary>
    private const double Significant = 2.5758;

    /// <summary>With fewer runs a side, not even a clean sweep is significant.</summary>
    private const int FewestTelling = 5;

    public static IReadOnlyList<string> Rules { get; } =
    [
        "A figure agrees when its 95% interval meets the published one's, give or take 0.1% and 1e-8. Otherwise it is "
        + "better or worse; fewer steps or generations count as better.",
        "A claim that one search beats another holds when a rank test at the 1% level favours it in most cases and its "
        + "rival in none. It fails when the test favours the rival in any. A claim about most cases goes by the "
        + "majority. Errors below 1e-8 are ties.",
        "A claim that one search is as good as another fails when that test favours the rival in any case.",
        "A claim of a factor or a rate holds when its 95% interval lies above that, and fails when it lies below.",
        "A claim of an overall lead holds when that test gives more wins than losses. It fails when there are more "
        + "losses than wins, not counting losses that the paper's own table shows.",
        "A claim against published figures holds when most of them come out as claimed and none is worse. It fails "
        + "when any is worse.",
    ];

    public static Agreement Compare(Estimate? measured, Estimate published, bool higherIsBetter)
    {
        // Papers print about three digits.
        double slack = Negligible + (1e-3 * Math.Abs(published.Value));
        return measured is null ? Agreement.Worse
            : measured.Low > published.High + slack ? (higherIsBetter ? Agreement.Better : Agreement.Worse)
            : measured.High < published.Low - slack ? (higherIsBetter ? Agreement.Worse : Agreement.Better)
            : Agreement.Agrees;
    }

    public static Claim Beats(string statement, params IReadOnlyList<PairedScores> contests)
    {
        (int wins, int losses, string evidence) = Score(contests);
        Support verdict = losses > 0 ? Support.Fails : 2 * wins > contests.Count ? Support.Holds : Support.NotShown;
        return new Claim(statement, verdict, evidence);
    }

    public static Claim MostlyBeats(string statement, IReadOnlyList<PairedScores> contests)
    {
        (int wins, int losses, string evidence) = Score(contests);
        Support verdict = 2 * wins > contests.Count ? Support.Holds
            : 2 * losses > contests.Count ? Support.Fails
            : Support.NotShown;
        return new Claim(statement, verdict, evidence);
    }

    /// <param name="statement">The claim.</param>
    /// <param name="contests">All the cases.</param>
    /// <param name="conceded">The names of those that the paper itself shows as losses.</param>
    public static Claim Leads(string statement, IReadOnlyList<PairedScores> contests, IReadOnlyList<string> conceded)
    {
        (int wins, int losses, string evidence) = Score(contests);
        int unforeseen = Score([.. contests.ExceptBy(conceded, each => each.Name)]).Losses;
        return new Claim(
            statement,
            wins > losses ? Support.Holds : unforeseen > wins ? Support.Fails : Support.NotShown,
            conceded is [] ? evidence : $"{evidence}. The paper has it behind on {string.Join(", ", conceded)}");
    }

    /// <param name="statement">The claim.</param>
    /// <param name="claimed">How the measured figures stand to the published ones, if it is true.</param>
    /// <param name="rows">The figures.</param>
    public static Claim AgainstPublished(string statement, Agreement claimed, params IReadOnlyList<ResultRow> rows)
    {
        ResultRow[] telling = [.. rows.Where(row => row is { Runs: >= FewestTelling, Measured: not null })];
        Support verdict = telling.Any(row => row.Verdict == Agreement.Worse) ? Support.Fails
            : 2 * telling.Count(row => row.Verdict == claimed) > rows.Count ? Support.Holds
            : Support.NotShown;
        IEnumerable<string> evidence = rows.Select(row => row.Measured is { } figure
            ? Invariant($"{row.Function}: {figure.Value:g3} against the paper's {row.Published!.Value:g4}")
            : $"{row.Function}: too few runs to tell");
        return new Claim(statement, verdict, string.Join("; ", evidence));
    }

    public static Claim IsAsGood(string statement, params IReadOnlyList<PairedScores> contests)
    {
        (_, int losses, string evidence) = Score(contests);
        bool canFail = contests.All(each => Math.Min(each.Own.Count, each.Rival.Count) >= FewestTelling);
        return new Claim(statement, losses > 0 ? Support.Fails : canFail ? Support.Holds : Support.NotShown, evidence);
    }

    /// <param name="statement">The claim.</param>
    /// <param name="least">What each figure is claimed to reach.</param>
    /// <param name="figures">The figures by name; null where the runs do not give one.</param>
    public static Claim AtLeast(
        string statement, double least, params IReadOnlyList<(string Name, Estimate? Figure)> figures)
    {
        Support verdict = figures.Any(each => each.Figure?.High < least) ? Support.Fails
            : figures.All(each => each.Figure?.Low >= least) ? Support.Holds
            : Support.NotShown;
        IEnumerable<string> evidence = figures.Select(each => each.Figure is { } figure
            ? Invariant($"{each.Name}: {figure.Value:g3} ({figure.Low:g3} to {figure.High:g3})")
            : $"{each.Name}: too few runs to tell");
        return new Claim(statement, verdict, string.Join("; ", evidence));
    }

    private static (int Wins, int Losses, string Evidence) Score(IReadOnlyList<PairedScores> contests)
    {
        ILookup<int, string> outcomes = contests.ToLookup(
            each => new RankSumTest(each.Own, each.Rival).Score switch
                { < -Significant => 0, > Significant => 2, _ => 1 },
            each => each.Name);
        string[] words = ["better", "no difference", "worse"];
        IEnumerable<string> evidence = outcomes.OrderBy(each => each.Key).Select(each => each.Count() > 6
            ? $"{words[each.Key]} in {each.Count()} of {contests.Count} cases"
            : $"{words[each.Key]} on {string.Join(", ", each)}");
        return (outcomes[0].Count(), outcomes[2].Count(), string.Join("; ", evidence));
    }
}

/// <summary>The scores of two searches' runs in one case. Lower is better.</summary>
internal sealed record PairedScores(string Name, IReadOnlyList<double> Own, IReadOnlyList<double> Rival);
