using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Algorithms.Parts;

namespace ChaosOpt.Algorithms.Baselines;

/// <summary>Fast evolutionary programming: Cauchy mutation with self-adapting step sizes.</summary>
internal sealed class Fep(SearchContext context, FepOptions options, EvolutionState? saved)
    : EvolutionaryProgram(context, options, saved)
{
    private readonly StepSizes steps = new(context, options, options.Population);

    public static Algorithm Algorithm { get; } =
        new Algorithm<FepOptions, EvolutionState>((context, options, saved) => new Fep(context, options, saved))
        {
            Name = "fep",
            Summary = "Fast evolutionary programming: Cauchy mutation with self-adapting step sizes.",
        };

    /// <summary>x′ = x + σ′·C.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Mutate()
    {
        steps.Mutate(Population.Steps, ChildSteps);
        Context.RandomLanes.FillCoarse(Children.Points.Data);
        for (int j = 0; j < Context.Dimension; j++)
        {
            Span<Vector<double>> x = Population.Parents.Points.Vectors(j), sigma = ChildSteps.Vectors(j);
            Span<Vector<double>> child = Children.Points.Vectors(j);
            for (int v = 0; v < child.Length; v++)
            {
                child[v] = x[v] + (sigma[v] * StepSizes.Cauchy(child[v]));
            }
        }
    }
}

internal sealed record FepOptions : EvolutionOptions, IStepSizeOptions
{
    [Option(IStepSizeOptions.InitialSummary, Above = 0, Max = Space.Limits.Bound)]
    public double? InitialStep { get; init; }

    [Option(IStepSizeOptions.SmallestSummary, Min = 0, Max = Space.Limits.Bound)]
    public double SmallestStep { get; init; } = 1e-3;
}
