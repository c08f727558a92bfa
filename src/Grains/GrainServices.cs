using ChaosOpt.Grains.Computing;
using ChaosOpt.Grains.Experiments;
using ChaosOpt.Grains.Health;
using ChaosOpt.Grains.Index;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Placement;
using ChaosOpt.Grains.Studies;
using ChaosOpt.Grains.Telemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;

namespace ChaosOpt.Grains;

/// <summary>Registers what the grains need of their silo, apart from storage.</summary>
internal static class GrainServices
{
    public static IServiceCollection AddStudyGrains(this IServiceCollection services, StudyHostOptions options)
    {
        services.TryAddSingleton(TimeProvider.System);
        services.AddPlacementDirector<HomePlacement>(silo => silo.GetRequiredService<IslandPlacement>());

        // An island reads its checkpoints while it is activated, and the largest are nearly a gigabyte.
        services.Configure<GrainCollectionOptions>(grains => grains.ActivationTimeout = TimeSpan.FromMinutes(5));
        return services
            .AddStudyMessages()
            .AddSingleton(options)
            .AddSingleton(_ => new ComputePool(options.Threads))
            .AddSingleton<PlanCache>()
            .AddSingleton<IslandPlacement>()
            .AddSingleton<Admission>()
            .AddSingleton<RunQueue>()
            .AddSingleton<StudyWaker>()
            .AddSingleton<ILifecycleParticipant<ISiloLifecycle>>(silo => silo.GetRequiredService<StudyWaker>())
            .AddSingleton<SiloSpans>()
            .AddSingleton<StudyMetrics>()
            .AddSingleton<IIncomingGrainCallFilter, IncomingCallTracing>()
            .AddSingleton<IIncomingGrainCallFilter, VersionFence>()
            .AddSingleton<IOutgoingGrainCallFilter, VersionFence>()
            .AddSingleton<SiloHealth>()
            .AddSingleton<ExperimentServices>()
            .AddSingleton<StudyServices>();
    }
}
