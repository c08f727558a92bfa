namespace ChaosOpt.Algorithms.Auto;

/// <summary>The members of the portfolio. Each has a row in <see cref="MemberKind.All"/>.</summary>
internal enum Member
{
    /// <summary>Descents from the best of a few chaotic samples.</summary>
    Descent,

    /// <summary>Searches of each coordinate's whole range, from the best point.</summary>
    Sweep,

    /// <summary>Descents from the best point with a few coordinates changed.</summary>
    Hop,

    /// <summary>CMA-ES with a small population and a random step size.</summary>
    SmallCma,

    /// <summary>CMA-ES with a population that doubles from run to run.</summary>
    LargeCma,

    Shade,

    /// <summary>A descent from a new best point that another member found.</summary>
    Finish,

    /// <summary>Gaussian processes and a trust region, where the objective is expensive.</summary>
    Models,

    /// <summary>Descents by local models, where the budget is short.</summary>
    TrustRegion,

    /// <summary>A fit's own search, which solves the linear parameters exactly.</summary>
    LeastSquares,

    /// <summary>Tabu search over the discrete variables.</summary>
    Tabu,

    /// <summary>Descents from the box that the best local minima span.</summary>
    BeliefBox,
}
