namespace ChaosOpt.Measurements.Speed;

/// <summary>One timed run.</summary>
/// <param name="Rate">Evaluations a second, or answers a second.</param>
/// <param name="Best">The best value found, which shows whether a fast run is still a good search.</param>
/// <param name="PeakBytes">The peak of resident memory, where the run is a process.</param>
internal sealed record Sample(double Rate, double Best, double PeakBytes = double.NaN);

/// <summary>Runs something once with a seed, and times it.</summary>
internal delegate Task<Sample> TimedSolver(int seed);
