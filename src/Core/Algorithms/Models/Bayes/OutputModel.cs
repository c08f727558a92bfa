using System.Text.Json.Serialization;
using ChaosOpt.Numerics;

namespace ChaosOpt.Algorithms.Models.Bayes;

/// <summary>
/// The model of one output: the objective or a constraint. Only its hyperparameters are saved. They are fitted again
/// now and then from where they stand, and from the priors' centre too whenever the results have grown by half.
/// </summary>
internal sealed class OutputModel
{
    public double[]? Parameters { get; set; }

    /// <summary>The counts of results at which the next fit, and the next fresh start, are due.</summary>
    public long NextFit { get; set; }

    public long NextFreshFit { get; set; }

    /// <summary>The posterior of the warped output, as of the last update.</summary>
    [JsonIgnore]
    public GaussianProcess Process { get; private set; } = null!;

    [JsonIgnore]
    public OutputWarp.Curve Curve { get; private set; }

    /// <summary>The posterior mean at each point of the last update.</summary>
    [JsonIgnore]
    public double[] Smoothed { get; private set; } = [];

    /// <summary>Learns the output's values at those points.</summary>
    public void Update(IReadOnlyList<double[]> points, OutputWarp values, FitSettings settings)
    {
        if (Parameters is null || settings.Told >= NextFit)
        {
            Fit(new HyperparameterFit(settings.Cube, points, values, settings.IsNoisy), settings);
            NextFit = settings.Told + Math.Max(settings.Effort.LeastFitInterval, points.Count / 10);
        }

        var parameters = new Hyperparameters(Parameters!);
        Process ??= new GaussianProcess(new Kernel(parameters));
        if (Process.Kernel.Parameters != parameters)
        {
            Process.Kernel = new Kernel(parameters);
        }

        Curve = values.With(parameters.LogKnee);
        Smoothed = Curve.Images();
        Process.Place(points);
        Process.Observe(Smoothed);
        Dense.AddScaled(Smoothed, -Process.Kernel.Noise, Process.Weights);
    }

    private void Fit(HyperparameterFit fit, FitSettings settings)
    {
        double[]? warm = Parameters is null ? null : [.. Parameters];
        double cost = warm is null ? double.PositiveInfinity : fit.Improve(warm, settings.Effort.FittingSteps);
        Parameters = warm;
        if (warm is null || settings.Told >= NextFreshFit)
        {
            double[] fresh = fit.Usual;
            Parameters = fit.Improve(fresh, 2 * settings.Effort.FittingSteps) < cost ? fresh : warm ?? fresh;
            NextFreshFit = settings.Told * 3 / 2;
        }
    }
}

/// <summary>What a model must know beside its data.</summary>
/// <param name="Cube">The space.</param>
/// <param name="Effort">How much it may compute.</param>
/// <param name="IsNoisy">Whether the study says that its output is.</param>
/// <param name="Told">How many results there have been.</param>
internal sealed record FitSettings(UnitCube Cube, Effort Effort, bool IsNoisy, long Told);
