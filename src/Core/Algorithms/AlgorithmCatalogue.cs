using ChaosOpt.Algorithms.Auto;
using ChaosOpt.Algorithms.Baselines;
using ChaosOpt.Algorithms.Cma;
using ChaosOpt.Algorithms.Custom;
using ChaosOpt.Algorithms.Models.Bayes;
using ChaosOpt.Algorithms.Models.Region;
using ChaosOpt.Algorithms.Papers.Caamm;
using ChaosOpt.Algorithms.Papers.ChaosAlopex;
using ChaosOpt.Algorithms.Papers.ChaosBfgs;
using ChaosOpt.Algorithms.Papers.ChaosPso;
using ChaosOpt.Algorithms.Papers.Viloc;
using ChaosOpt.Algorithms.Shade;
using ChaosOpt.Text;

namespace ChaosOpt.Algorithms;

/// <summary>Every algorithm that a study can name. To be listed here is to face the conformance suite.</summary>
internal static class AlgorithmCatalogue
{
    public static IReadOnlyList<Algorithm> All { get; } =
    [
        PortfolioSearch.Algorithm,
        GpSearch.Algorithm,
        Viloc.Algorithm,
        ChaosBfgs.Algorithm,
        ChaosPso.Algorithm,
        ChaosAlopex.Algorithm,
        Alopex.Algorithm,
        ChaosSearch.Algorithm,
        ChaoticFirefly.Algorithm,
        ChaoticTlbo.Algorithm,
        Caamm.Algorithm,
        Pso.Algorithm,
        ShadeSearch.Algorithm,
        CmaEs.Algorithm,
        TrustRegionSearch.Algorithm,
        DifferentialEvolution.Algorithm,
        Fep.Algorithm,
        Cultural.Algorithm,
        RandomSearch.Algorithm,
    ];

    /// <summary>The algorithm that those settings name or bring along.</summary>
    /// <exception cref="StudyException">There is none, or the settings do not suit it.</exception>
    public static Algorithm Find(SearchSettings settings) =>
        settings.Proposer is null ? Find(settings.Algorithm) : CustomSearch.AlgorithmOf(settings);

    /// <exception cref="StudyException">There is none of that name.</exception>
    public static Algorithm Find(string name)
    {
        IEnumerable<string> names = All.Select(each => each.Name);
        return All.FirstOrDefault(each => each.Name.Equals(name.Replace('_', '-'), StringComparison.OrdinalIgnoreCase))
            ?? throw new StudyException(
                "search.algorithm",
                $"There is no algorithm '{name}'.{Vocabulary.Algorithms.For(name, names)} "
                + $"There are: {string.Join(", ", names)}.");
    }
}
