using System.Diagnostics;
using System.Numerics;
using ChaosOpt.Experiments;
using ChaosOpt.Grains.Interfaces.Telemetry;
using ChaosOpt.Grains.Telemetry;
using static ChaosOpt.Grains.Interfaces.Telemetry.TelemetryNames;

namespace ChaosOpt.Grains.Experiments;

/// <summary>
/// Measures every run that a silo computes of an experiment, and traces a few. Those are chosen by their numbers, so
/// that there are no more of them on many silos than on one. Threads share it.
/// </summary>
internal sealed class RunTelemetry(string id, Experiment experiment, SiloSpans spans, StudyMetrics metrics)
{
    private const int TracedRuns = 64;

    /// <summary>Has no factor in common with the number of algorithms, so that the traced runs take turns.</summary>
    private readonly int stride = Enumerable.Range((experiment.Runs + TracedRuns - 1) / TracedRuns, 1000)
        .First(stride => BigInteger.GreatestCommonDivisor(stride, experiment.Algorithms.Count).IsOne);

    /// <summary>The span that opened the coordinator's epoch; null where that is not traced.</summary>
    public string? Epoch { get; set; }

    public async Task<RunRecord> RunAsync(RunList runs, int run, TimeSlices slices, CancellationToken cancellation)
    {
        using Activity? span = run % stride == 0 && Epoch is { } parent
            ? spans.StartInExperiment(Span.Run, id, Spans.Parse(parent))?.SetTag(Tag.Run, run)
            : null;
        RunRecord record = await ExperimentRun.RunAsync(runs, run, slices, cancellation);

        // Labels are users' text, of which a backend would keep a series for each.
        KeyValuePair<string, object?> algorithm = new(Tag.Algorithm, runs.AlgorithmOf(run).Search.Algorithm);
        metrics.Runs.Add(1, algorithm, new(Tag.Status, record.Message is null ? "completed" : "failed"));
        metrics.RunTime.Record(record.ElapsedSeconds, algorithm);
        metrics.Evaluations.Add(record.Evaluations, algorithm);
        span?.SetTag(algorithm.Key, algorithm.Value)
            .SetTag(Tag.Label, record.Algorithm)
            .SetTag(Tag.Problem, record.Problem)
            .SetTag(Tag.Dimension, record.Dimension)
            .SetTag(Tag.Seed, record.Seed)
            .SetTag(Tag.Evaluations, record.Evaluations)
            .SetTag(Tag.BestValue, record.Feasible ? record.Value : null)
            .SetStatus(record.Message is null ? ActivityStatusCode.Unset : ActivityStatusCode.Error, record.Message);
        return record;
    }
}
