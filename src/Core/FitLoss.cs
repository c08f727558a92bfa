namespace ChaosOpt;

/// <summary>
/// A fit's loss ρ, as in SciPy's <c>least_squares</c>. With the scale C, a weighted residual r adds C²ρ(z) to the
/// value, where z = (r/C)².
/// </summary>
public enum FitLoss
{
    /// <summary>z: least squares.</summary>
    Squared,

    /// <summary>2(√(1 + z) − 1).</summary>
    SoftL1,

    /// <summary>z up to 1, and 2√z − 1 beyond.</summary>
    Huber,

    /// <summary>ln(1 + z).</summary>
    Cauchy,
}
