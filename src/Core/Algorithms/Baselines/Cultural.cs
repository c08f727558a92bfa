using System.Numerics;
using System.Runtime.CompilerServices;
using ChaosOpt.Algorithms.Parts;

namespace ChaosOpt.Algorithms.Baselines;

/// <summary>The plain cultural algorithm: the normative box sets the size and the direction of mutations.</summary>
internal sealed class Cultural(SearchContext context, CulturalOptions options, EvolutionState? saved)
    : CulturalProgram(context, options, saved)
{
    private readonly double insideStep = options.InsideStep;

    public static Algorithm Algorithm { get; } = new Algorithm<CulturalOptions, EvolutionState>(
        (context, options, saved) => new Cultural(context, options, saved))
    {
        Name = "cultural",
        Summary = "The plain cultural algorithm: mutation guided by a shared normative box.",
        Topology = Topology.Full,

        // The box sets every step's size, and stays wide for as long as any two islands disagree.
        Islands = (_, _) => 1,
    };

    /// <summary>
    /// With w = u − l, a coordinate below l gains |w·N|, one above u loses it, and one inside gains 0.2·w·N.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Mutate()
    {
        Context.RandomLanes.FillNormal(Children.Points.Data);
        for (int j = 0; j < Context.Dimension; j++)
        {
            Vector<double> l = new(Knowledge.Norms.Lower[j]), u = new(Knowledge.Norms.Upper[j]);
            Span<Vector<double>> x = Population.Parents.Points.Vectors(j), child = Children.Points.Vectors(j);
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
