namespace ChaosOpt.Fits;

/// <summary>The keys that errors about a fit name.</summary>
internal static class FitKeys
{
    public const string Fit = "objective.fit";
    public const string Data = "objective.data";
    public const string Weights = "objective.weights";
    public const string Loss = "objective.loss";
    public const string LossScale = "objective.loss_scale";
}
