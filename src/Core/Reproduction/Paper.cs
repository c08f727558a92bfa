using ChaosOpt.Reproduction.Papers;
using ChaosOpt.Text;

namespace ChaosOpt.Reproduction;

/// <summary>A set of experiments that can be rerun.</summary>
internal abstract class Paper
{
    public static IReadOnlyList<Paper> All { get; } =
    [
        new VilocPaper(),
        new ChaosBfgsPaper(),
        new CaammPaper(),
        new ChaosPsoPaper(),
        new SkewTentPaper(),
        new BiasSurvey(),
    ];

    public abstract string Id { get; }

    /// <summary>The algorithm that it proposes, and then the baselines that only it uses.</summary>
    public abstract IReadOnlyList<string> Algorithms { get; }

    /// <summary>The paper with that id, or with that algorithm.</summary>
    /// <exception cref="StudyException">There is none.</exception>
    public static Paper Find(string name)
    {
        string plain = name.Replace('_', '-').ToLowerInvariant();
        IEnumerable<string> names = All.SelectMany(paper => paper.Algorithms.Append(paper.Id));
        IEnumerable<string> choices =
            All.Select(paper => paper.Algorithms is [var own, ..] ? $"{own} ({paper.Id})" : paper.Id);
        return All.FirstOrDefault(paper => paper.Id == plain || paper.Algorithms.Contains(plain))
            ?? throw new StudyException(
                null,
                $"No paper has the algorithm or id '{name}'.{Suggestion.For(name, names)} "
                + $"There are: {string.Join(", ", choices)}.");
    }

    public abstract PaperReport Reproduce(ReproductionRunner runner);
}
