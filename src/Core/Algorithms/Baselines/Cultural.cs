using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Algorithms.Parts;
using ChaosOpt.Beliefs;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Baselines;

/// <summary>The plain cultural algorithm: the normative box sets the size and the direction of mutations.</summary>
internal sealed class Cultural : ICulturalSearch
{
    private readonly SearchContext context;
    private readonly EvolvingPopulation population;
    private readonly BeliefExchange beliefs;
    private readonly double insideStep;

    public Cultural(SearchContext context, CulturalOptions options, EvolutionState? saved)
    {
        (this.context, insideStep) = (context, options.InsideStep);
        population = new EvolvingPopulation(context, options, saved);
        beliefs = new BeliefExchange(context, options, population.State);
    }

    public static Algorithm Algorithm { get; } = new Algorithm<CulturalOptions, EvolutionState>(
        (context, options, saved) => new Cultural(context, options, saved))
    {
        Name = "cultural",
        Summary = "The plain cultural algorithm: mutation guided by a shared normative box.",
        Topology = Topology.Full,

        // The box sets every step's size, and stays wide for as long as any two islands disagree.
        Islands = (_, _) => 1,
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
            MutateByNorms();
            await context.Evaluator.EvaluateAsync(population.Children);
            population.Select();
        }

        return beliefs.Judge(population.EndGeneration());
    }

    public void Receive(Candidate migrant) => population.Receive(migrant);

    public void Learn(Knowledge knowledge) => beliefs.Knowledge = knowledge;

    public Contribution Contribute() => beliefs.Contribute();

    /// <summary>
    /// With w = u − l, a coordinate below l gains |w·N|, one above u loses it, and one inside gains 0.2·w·N.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MutateByNorms()
    {
        context.RandomLanes.FillNormal(population.Children.Points.Data);
        for (int j = 0; j < context.Dimension; j++)
        {
            Vector<double> l = new(beliefs.Knowledge.Norms.Lower[j]), u = new(beliefs.Knowledge.Norms.Upper[j]);
            Span<Vector<double>> x = population.Parents.Points.Vectors(j);
            Span<Vector<double>> child = population.Children.Points.Vectors(j);
            for (int v = 0; v < child.Length; v++)
            {
                Vector<double> step = (u - l) * child[v], size = Vector.Abs(step);
                step = Vector.ConditionalSelect(Vector.GreaterThan(x[v], u), -size, insideStep * step);
                child[v] = x[v] + Vector.ConditionalSelect(Vector.LessThan(x[v], l), size, step);
            }
        }
    }
}

internal sealed record CulturalOptions : CultureOptions
{
    [Option("The step inside the normative box, as a fraction of its width.", Above = 0, Max = 10)]
    public double InsideStep { get; init; } = 0.2;

    protected override int LongestInterval => 10;
}
