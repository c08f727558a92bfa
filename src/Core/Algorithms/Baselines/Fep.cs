using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Baselines;

/// <summary>Fast evolutionary programming: Cauchy mutation with self-adapting step sizes.</summary>
internal sealed class Fep(SearchContext context, FepOptions options, EvolutionState? saved) : ISearch
{
    private readonly EvolvingPopulation population = new(context, options, saved);
    private readonly StepSizes steps = new(context, options, options.Population);

    public static Algorithm Algorithm { get; } =
        new Algorithm<FepOptions, EvolutionState>((context, options, saved) => new Fep(context, options, saved))
        {
            Name = "fep",
            Summary = "Fast evolutionary programming: Cauchy mutation with self-adapting step sizes.",
        };

    public object State => population.State;

    public async ValueTask<StepOutcome> StepAsync()
    {
        if (population.IsNew)
        {
            await population.BeginAsync();
        }
        else
        {
            Mutate();
            await context.Evaluator.EvaluateAsync(population.Children);
            population.Select();
        }

        return population.EndGeneration();
    }

    public void Receive(Candidate migrant) => population.Receive(migrant);

    /// <summary>x′ = x + σ′·C.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mutate()
    {
        steps.Mutate(population.Steps, population.ChildSteps);
        context.RandomLanes.FillCoarse(population.Children.Points.Data);
        for (int j = 0; j < context.Dimension; j++)
        {
            Span<Vector<double>> x = population.Parents.Points.Vectors(j), sigma = population.ChildSteps.Vectors(j);
            Span<Vector<double>> child = population.Children.Points.Vectors(j);
            for (int v = 0; v < child.Length; v++)
            {
                child[v] = x[v] + (sigma[v] * StepSizes.Cauchy(child[v]));
            }
        }
    }
}

internal sealed record FepOptions : EvolutionOptions, IStepSizeOptions
{
    [Option(IStepSizeOptions.InitialSummary, Above = 0, Max = Limits.Bound)]
    public double? InitialStep { get; init; }

    [Option(IStepSizeOptions.SmallestSummary, Min = 0, Max = Limits.Bound)]
    public double SmallestStep { get; init; } = 1e-3;
}
