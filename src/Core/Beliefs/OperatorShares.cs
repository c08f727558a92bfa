namespace ChaosOpt.Beliefs;

/// <summary>How the two mutation operators share the children.</summary>
internal static class OperatorShares
{
    public const double Even = 0.5;

    /// <summary>Equation 4: P = α + (1 − 2α)·s1/(s1 + s2). P stays as it is where no child survived.</summary>
    public static double Next(double share, double floor, long cauchySurvivors, long localSurvivors) =>
        cauchySurvivors + localSurvivors == 0
            ? share
            : floor + ((1 - (2 * floor)) * cauchySurvivors / (cauchySurvivors + localSurvivors));
}
