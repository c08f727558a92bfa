using ChaosOpt.Grains;
using ChaosOpt.Grains.Telemetry;

namespace ChaosOpt.Silo.Embedded;

/// <summary>Where and how an embedded run works. None of it changes the result.</summary>
internal sealed record EmbeddedRunOptions
{
    /// <summary>The folder of the local store.</summary>
    public string Store { get; init; } = ".chaosopt";

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether to drop an interrupted run of the same study, and start over.</summary>
    public bool Fresh { get; init; }

    /// <summary>The study file, of which this becomes the latest run; null where there is none.</summary>
    public string? Source { get; init; }

    /// <summary>The run whose trials this one takes over.</summary>
    public StoredRun? Parent { get; init; }

    /// <summary>The CSV file that receives every evaluation.</summary>
    public string? Log { get; init; }

    /// <summary>The loopback port of the site, or 0 for any free one; null for no site, and so no socket.</summary>
    public int? HttpPort { get; init; }

    /// <summary>Whether the study runs on a silo even where it needs none, as for the silo's telemetry.</summary>
    public bool UsesSilo { get; init; }

    /// <summary>The clock of a run without a silo.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <inheritdoc cref="StudyHostOptions.TraceLink"/>
    public TraceLink? TraceLink { get; init; }
}
