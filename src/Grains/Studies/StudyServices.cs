using ChaosOpt.Grains.Computing;
using Microsoft.Extensions.Logging;

namespace ChaosOpt.Grains.Studies;

/// <summary>What a coordinator uses of its silo.</summary>
internal sealed record StudyServices(
    IGrainFactory Grains, PlanCache Plans, StudyHostOptions Options, TimeProvider Clock, ILogger<StudyGrain> Logger);
