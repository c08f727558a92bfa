namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>Names the parts of the vector that a Gaussian process is fitted by, or of a gradient by it.</summary>
internal readonly record struct Hyperparameters(double[] Values)
{
    public int Dimension => (Values.Length - 3) / 2;

    public Span<double> LogLengths => Values.AsSpan(0, Dimension);

    /// <summary>The logarithm of the factor by which <see cref="Kernel.Warp"/> multiplies each one's odds.</summary>
    public Span<double> Skews => Values.AsSpan(Dimension, Dimension);

    /// <summary>The log-odds of <see cref="Kernel.MaternShare"/>.</summary>
    public ref double Roughness => ref Values[^3];

    /// <summary>The logarithm of <see cref="Kernel.Noise"/>.</summary>
    public ref double LogNoise => ref Values[^2];

    /// <summary>The logarithm of the <see cref="OutputWarp"/>'s knee.</summary>
    public ref double LogKnee => ref Values[^1];

    public static Hyperparameters Of(
        int dimension, double roughness, double logLength = 0, double logNoise = 0, double logKnee = 0) =>
        new([.. Enumerable.Repeat(logLength, dimension), .. new double[dimension], roughness, logNoise, logKnee]);
}
