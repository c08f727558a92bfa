using ChaosOpt.Space;

namespace ChaosOpt.Beliefs;

/// <summary>
/// The beliefs at evenly spaced rounds, to be plotted. The spacing doubles whenever the list is full.
/// </summary>
internal sealed class BeliefHistory
{
    public const int Length = 128;

    /// <summary>Of how many coordinates a point keeps the bounds.</summary>
    public const int Coordinates = 16;

    public List<BeliefPoint> Points { get; init; } = [];

    public long Spacing { get; set; } = 1;

    public BeliefHistory Copy() => new() { Points = [.. Points], Spacing = Spacing };

    public void Add(BeliefUpdate update, Knowledge knowledge, SearchSpace space)
    {
        if (update.Round % Spacing != 0)
        {
            return;
        }

        (double[] lower, double[] upper) = knowledge.Norms;
        double widths = 0;
        for (int j = 0; j < lower.Length; j++)
        {
            widths += (upper[j] - lower[j]) / space.Width[j];
        }

        int shown = Math.Min(Coordinates, lower.Length);
        Points.Add(new BeliefPoint(
            update.Round,
            update.Evaluations,
            knowledge.Era,
            knowledge.CauchyShare,
            widths / Math.Max(1, lower.Length),
            new Box(lower[..shown], upper[..shown])));
        if (Points.Count > Length)
        {
            Spacing *= 2;
            Points.RemoveAll(point => point.Round % Spacing != 0);
        }
    }
}

/// <summary>The beliefs after one round.</summary>
/// <param name="Round">The round's number.</param>
/// <param name="Evaluations">The study's evaluations by then.</param>
/// <param name="Era">How often the culture had started anew.</param>
/// <param name="CauchyShare">The Cauchy operator's share. It stays even where there is only one operator.</param>
/// <param name="Width">The normative box's mean width, as a share of the ranges.</param>
/// <param name="Norms">The normative box in the first coordinates of the <see cref="SearchSpace"/>.</param>
internal sealed record BeliefPoint(long Round, long Evaluations, int Era, double CauchyShare, double Width, Box Norms);
