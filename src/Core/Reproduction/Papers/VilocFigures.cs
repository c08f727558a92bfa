namespace ChaosOpt.Reproduction.Papers;

/// <summary>A row of the VILOC paper's Table 1, for VILOC, chaotic firefly, chaotic TLBO, DE and PSO in turn.</summary>
/// <param name="Id">The paper's name for the function. It gives no formulas.</param>
/// <param name="Benchmark">The function that its figures point to; null where they point to none.</param>
/// <param name="Means">The mean final values.</param>
/// <param name="Deviations">Their standard deviations.</param>
internal sealed record VilocFigures(string Id, string? Benchmark, double[] Means, double[] Deviations)
{
    /// <summary>The box that the baselines' figures point to, where it is not the function's usual one.</summary>
    public (double Min, double Max)? Bounds { get; private init; }

    public static IReadOnlyList<VilocFigures> Table { get; } =
    [
        new("F1", "sphere", [0, 1.53e-5, 3.94e-85, 2.9e-6, 0.000253],
            [0, 1.41e-6, 2.75e-85, 3.73e-6, 0.000303]),
        new("F2", "schwefel-2.26", [-418.0743, -209, -178, -193, -248],
            [1.112, 21, 48.1, 30.1, 24.3]),
        new("F3", "ackley", [8.8818e-16, 0.000775, 4.44e-15, 0.279, 0.307],
            [0, 1.85e-5, 0, 0.45, 0.62]),
        new("F4", "rosenbrock", [21.4321, 121, 46, 182, 135],
            [10.3254, 143, 1, 93.7, 56.7]),
        new("F5", "rastrigin", [0, 63.9, 0, 329, 81.3],
            [0, 13.9, 0, 32.1, 17.5]),
        new("F6", "griewank", [0, 0.00101, 0, 0.0118, 0.00955],
            [0, 0.00312, 0, 0.0196, 0.0113]),
        new("F7", "noisy-quartic", [1.0934e-5, 0.0394, 0.00189, 0.111, 0.14],
            [1.002e-5, 0.0132, 0.000522, 0.0517, 0.0343]),
        new("F8", "schwefel-1.2", [1.5274e-15, 193, 1.72e-34, 360, 35.5],
            [2.2411e-13, 61.7, 2.31e-34, 82, 9.52]) { Bounds = (-5.12, 5.12) },
        new("F9", "step", [0.007939, 1.1, 0, 11.7, 0.933],
            [0.0041734, 0.994, 0, 20.6, 1.08]),
        new("F10", null, [-49, -48.7, -49, -31.5, -48.8],
            [0, 0.985, 0, 6.36, 0.79]),
        new("F11", "penalized-1", [0.0005545, 2.54e-8, 0.015, 0.119, 0.0777],
            [0.00021697, 3.2e-9, 0.016, 0.314, 0.256]),
        new("F12", "penalized-2", [0.061471, 1.01e-6, 4.92, 0.0011, 0.00881],
            [0.071508, 1.06e-6, 0.00175, 0.00347, 0.0194]),
        new("F13", "styblinski-tang", [-68.138, -67.136, -67.1468, -74.0342, -66.7],
            [1.5472, 1.76, 1.67, 1.36, 2.01]),
        new("F14", null, [0.027133, 0.028325, 10500, 3710, 0.31],
            [0.051247, 0.033521, 17100, 9030, 0.52]),
        new("F15", null, [0, 5.34e-21, 0, 4.37e-20, 5.43e-18],
            [0, 1.14e-21, 0, 1.28e-19, 2.24e-17]),
        new("F16", "alpine-1", [0, 0.0787, 5.37e-44, 0.00121, 0.000594],
            [0, 0.0713, 1.78e-44, 0.00119, 0.000626]),
        new("F17", "cosine-mixture", [-5, -4.7042, -5, -4.38, -4.0467],
            [0, 0.287, 0, 0.366, 0.273]),
        new("F18", "schwefel-2.22", [0, 0.00228, 4.88e-43, 0.000303, 0.00199],
            [0, 7.75e-5, 3.04e-43, 0.000251, 0.00235]),
        new("F19", null, [-0.38234, 0, -1.65e-26, 0, -0.213],
            [0.5235, 0, 5.22e-26, 0, 0.43]),
        new("F20", "dixon-price", [0.49448, 1.09, 0.667, 4.39, 4.44],
            [0.019312, 0.646, 1.79e-10, 3.55, 3.39]),
        new("F21", null, [0, 2.71e-132, 0, 0, 2.11e-87],
            [0, 5.72e-132, 0, 0, 1.16e-86]),
        new("F22", "inverted-cosine-wave", [-49, -3.35, -47.84, -0.0114, -0.253],
            [0, 1.57, 2.68, 0.00135, 0.0305]),
    ];

    /// <summary>The function, if it is identified, in its own box or another.</summary>
    public PaperFunction Function(int dimension, (double Min, double Max)? bounds = null) =>
        PaperFunction.Benchmark(Benchmark!, dimension, bounds ?? Bounds) with { Name = $"{Id} {Benchmark}" };
}
