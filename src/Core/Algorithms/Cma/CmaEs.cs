using System.Text.Json.Serialization;
using ChaosOpt.Numerics;
using ChaosOpt.Space;

namespace ChaosOpt.Algorithms.Cma;

/// <summary>CMA-ES with its restart strategies: IPOP (Auger and Hansen, 2005) and BIPOP (Hansen, 2009).</summary>
internal sealed class CmaEs(SearchContext context, CmaOptions options, CmaEsState? saved) : ISearch
{
    private readonly CmaEsState state = saved ?? new();

    public static Algorithm Algorithm { get; } =
        new Algorithm<CmaOptions, CmaEsState>((context, options, saved) => new CmaEs(context, options, saved))
        {
            Name = "cma-es",
            Summary = "Active covariance matrix adaptation with restarts: for rotated and ill-conditioned problems.",
            Islands = Algorithm.FewIslands,
            FillsWindow = true,
            NeedsBounds = false,
        };

    public object State => state;

    public async ValueTask<StepOutcome> StepAsync()
    {
        CmaSolver run = state.Solver ??= NextRun();
        StepOutcome outcome = await run.StepAsync(context);
        state.LargeLead += state.IsSmall ? -run.Population : run.Population;
        state.Allowance -= run.Population;
        if (outcome == StepOutcome.Converged || (state.IsSmall && state.Allowance <= 0))
        {
            state.Solver = null;
            return options.Restart ? StepOutcome.Searching : StepOutcome.Converged;
        }

        return StepOutcome.Searching;
    }

    public void Receive(Candidate migrant) => (state.Solver ??= NextRun()).InjectedPoint = migrant.Position;

    /// <summary>
    /// An update needs its whole generation, so in an asynchronous study a generation fills every worker.
    /// </summary>
    private int WholeWindows(int population)
    {
        int window = context.IsAsynchronous ? context.Evaluator.Concurrency : 1;
        int rounded = (population + window - 1) / window * window;
        return Math.Max(population, Math.Min(rounded, CmaOptions.LargestPopulation(context.Dimension)));
    }

    private CmaSolver NextRun()
    {
        int usual = options.Population ?? WholeWindows(CmaParameters.UsualPopulation(context.Dimension));
        bool first = state.LargePopulation == 0;
        double sigma = options.Sigma;
        int population;

        // BIPOP gives small runs, of random size and step, as many evaluations as the large ones have had.
        state.IsSmall = options.Restarts == CmaRestarts.Bipop && state.LargeLead > 0 && state.LargePopulation > usual;
        if (state.IsSmall)
        {
            double u = context.Random.NextDouble();
            population = (int)(usual * PortableMath.Pow((double)state.LargePopulation / usual, u * u));
            sigma *= PortableMath.Pow(0.01, context.Random.NextDouble());
            state.Allowance = Math.Max(state.LargeLead / 2, 100L * context.Dimension);
        }
        else
        {
            int doubled = Math.Min(2 * state.LargePopulation, CmaOptions.LargestPopulation(context.Dimension));
            population = options.Restarts == CmaRestarts.Same ? usual : Math.Max(usual, doubled);
            state.LargePopulation = population;
        }

        double[] start = first && context.Start is not null ? context.Start.Position : context.RandomPoint(0.8);
        return CmaSolver.Start(context.Space, start, sigma, population, options.IsDiagonal(context.Dimension));
    }
}

internal sealed class CmaEsState
{
    [JsonPropertyName("Run")]
    public CmaSolver? Solver { get; set; }

    /// <summary>Whether the run is one of BIPOP's small ones.</summary>
    public bool IsSmall { get; set; }

    /// <summary>The evaluations that a small run has left.</summary>
    public long Allowance { get; set; }

    public int LargePopulation { get; set; }

    /// <summary>How many more evaluations the large runs have had than the small ones.</summary>
    public long LargeLead { get; set; }
}
