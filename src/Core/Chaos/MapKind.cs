namespace ChaosOpt.Chaos;

/// <summary>The maps that <see cref="MapCatalogue"/> describes. Stored states hold these names.</summary>
internal enum MapKind
{
    Logistic,
    ScreenedLogistic,
    Fuch,
    SkewTent,
    Sine,
    Gauss,
    Uniform,
    Chebyshev,
    Circle,
    Iterative,
    Piecewise,
    SineMap,
    Singer,
    Sinusoidal,
    Tent,
    Intermittency,
    Liebovitch,
    Formula,
}
