using ChaosOpt.Grains.Computing;
using ChaosOpt.Grains.Health;
using ChaosOpt.Grains.Telemetry;
using Microsoft.Extensions.Logging;

namespace ChaosOpt.Grains.Studies;

/// <summary>What a coordinator uses of its silo.</summary>
internal sealed record StudyServices(
    IGrainFactory Grains,
    IClusterMembershipService Membership,
    PlanCache Plans,
    ComputePool Pool,
    StudyHostOptions Options,
    TimeProvider Clock,
    ILogger<StudyGrain> Logger,
    SiloHealth Health,
    SiloSpans Spans,
    StudyMetrics Metrics);
