using Orleans.Placement;

namespace ChaosOpt.Grains.Placement;

/// <summary>Names the placement that <see cref="IslandPlacement"/> carries out.</summary>
[GenerateSerializer, Immutable, Alias("home-placement")]
internal sealed class HomePlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class HomePlacementAttribute() : PlacementAttribute(new HomePlacement());
