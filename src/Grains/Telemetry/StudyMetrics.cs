using System.Diagnostics.Metrics;
using ChaosOpt.Grains.Interfaces.Telemetry;
using static ChaosOpt.Grains.Interfaces.Telemetry.TelemetryNames;

namespace ChaosOpt.Grains.Telemetry;

/// <summary>A silo's instruments. Only the best value is told apart by study, for a limited number at once.</summary>
internal sealed class StudyMetrics
{
    public const int GaugedStudies = 100;

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60, 600],
    };

    private readonly Lock gate = new();
    private readonly Dictionary<string, double> bestValues = [];

    /// <summary>Studies that have left this silo. Their last value waits to be collected once.</summary>
    private readonly HashSet<string> ended = [];

    private readonly ObservableGauge<double> bestValue;

    public StudyMetrics(IMeterFactory meters)
    {
        Meter meter = meters.Create(Source, Spans.Source.Version);
        Evaluations = meter.CreateCounter<long>(
            Metric.Evaluations, "{evaluation}", "Evaluations made, with those that a recovery repeats.");
        Recoveries = meter.CreateCounter<long>(
            Metric.Recoveries, "{recovery}", "Times that a study went back to its checkpoint.");
        RoundTime = meter.CreateHistogram(Metric.RoundTime, "s", "The time of a round.", advice: Seconds);
        CheckpointTime = meter.CreateHistogram(
            Metric.CheckpointTime, "s", "The time to store and commit a checkpoint.", advice: Seconds);
        Runs = meter.CreateCounter<long>(Metric.Runs, "{run}", "Runs of experiments that this silo has computed.");
        RunTime = meter.CreateHistogram(Metric.RunTime, "s", "The time that a run held a thread.", advice: Seconds);
        bestValue = meter.CreateObservableGauge(Metric.BestValue, Collect, null, "A study's best feasible value.");
    }

    public Counter<long> Evaluations { get; }

    public Counter<long> Recoveries { get; }

    public Histogram<double> RoundTime { get; }

    public Histogram<double> CheckpointTime { get; }

    public Counter<long> Runs { get; }

    public Histogram<double> RunTime { get; }

    public void ShowBest(string study, double value)
    {
        if (!bestValue.Enabled)
        {
            return;
        }

        lock (gate)
        {
            ended.Remove(study);
            if (bestValues.Count < GaugedStudies || bestValues.ContainsKey(study) || DropEnded())
            {
                bestValues[study] = value;
            }
        }
    }

    public void Retire(string study)
    {
        lock (gate)
        {
            if (bestValues.ContainsKey(study))
            {
                ended.Add(study);
            }
        }
    }

    private bool DropEnded() => ended.FirstOrDefault() is { } study && ended.Remove(study) && bestValues.Remove(study);

    private List<Measurement<double>> Collect()
    {
        lock (gate)
        {
            List<Measurement<double>> values =
                [.. bestValues.Select(best => new Measurement<double>(best.Value, [new(Tag.Study, best.Key)]))];
            foreach (string study in ended)
            {
                bestValues.Remove(study);
            }

            ended.Clear();
            return values;
        }
    }
}
