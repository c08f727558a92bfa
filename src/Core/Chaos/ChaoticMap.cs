namespace ChaosOpt.Chaos;

/// <summary>The sources of the sequences that drive the chaos algorithms. <see cref="Orbits"/> runs them.</summary>
internal enum ChaoticMap
{
    /// <summary>z ← 4z(1 − z), which crowds towards both ends.</summary>
    Logistic,

    /// <summary>The logistic map without its values outside [0.1, 0.9], stretched back over (0, 1).</summary>
    ScreenedLogistic,

    /// <summary>u ← cos(1/u²) on [−1, 1], with z = |u|.</summary>
    Fuch,

    /// <summary>The skew tent on the integers, which is exact and uniform.</summary>
    SkewTent,

    /// <summary>The high-dimensional <see cref="SineSequence"/>, folded into (0, 1).</summary>
    Sine,

    /// <summary>z ← the fractional part of 1/z.</summary>
    Gauss,

    /// <summary>Plain random numbers: the control.</summary>
    Uniform,
}
