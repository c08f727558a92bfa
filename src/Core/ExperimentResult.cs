using System.Globalization;
using ChaosOpt.Comparisons;

namespace ChaosOpt;

/// <summary>What the finished runs of an experiment show.</summary>
public sealed class ExperimentResult
{
    internal ExperimentResult(string id, StudyStatus status, int plannedRuns, Comparison comparison) =>
        (Id, Status, PlannedRuns, Comparison) = (id, status, plannedRuns, comparison);

    /// <summary>The experiment's id.</summary>
    public string Id { get; }

    /// <inheritdoc cref="Experiment.Name"/>
    public string Name => Comparison.Name;

    /// <summary>Unless it is completed, the figures cover only the runs that have ended.</summary>
    public StudyStatus Status { get; }

    /// <summary>How many runs the whole experiment has.</summary>
    public int PlannedRuns { get; }

    /// <summary>The runs that have ended, by problem, instance, seed and algorithm.</summary>
    public IReadOnlyList<RunRecord> Runs => Comparison.Runs;

    /// <summary>The algorithms over all problems, from the best mean rank to the worst.</summary>
    public IReadOnlyList<AlgorithmStanding> Standings =>
        field ??= [.. Comparison.Overall.Algorithms.OrderBy(each => each.MeanRank)];

    /// <summary>The test of each pair over the problems or, where there is only one problem, over its runs.</summary>
    public IReadOnlyList<PairTest> Pairs => Comparison.PairsOf(Comparison.Overall);

    /// <summary>What the tests show, in sentences whose wording may change.</summary>
    public IReadOnlyList<string> Findings => field ??= Comparisons.Findings.Of(Comparison);

    /// <summary>What a reader must know before trusting the figures, likewise.</summary>
    public IReadOnlyList<string> Caveats => field ??= [.. Comparisons.Findings.Caveats(Comparison)];

    internal Comparison Comparison { get; }

    /// <summary>The result as <c>compare --json</c> prints it, with the figures of each problem.</summary>
    public string ToJson()
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        ComparisonJson.Write(this, text);
        return text.ToString().TrimEnd();
    }

    /// <summary>Writes the runs to this file and the statistics to three beside it, as <c>--csv</c> does.</summary>
    /// <exception cref="IOException">A file cannot be written.</exception>
    public void SaveCsv(string path) => ComparisonCsv.Save(Comparison, path);
}
