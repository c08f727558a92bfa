using ChaosOpt.Grains.Interfaces;
using Orleans.Runtime.Placement;

namespace ChaosOpt.Grains.Placement;

/// <summary>
/// Deals a study's islands out to the active silos like cards, beginning at a silo that follows from the study's key.
/// Every silo works out the same homes without asking, and no silo has two islands of a study more than another.
/// </summary>
internal sealed class IslandPlacement(IClusterMembershipService membership, ILocalSiloDetails local)
    : IPlacementDirector
{
    private View? view;

    /// <summary>Whether an island that is on this silo belongs on another.</summary>
    public bool IsAway(StudyKey study, int island) =>
        Home(study, island) is { } home && !home.Equals(local.SiloAddress);

    public Task<SiloAddress> OnAddActivation(
        PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        (StudyKey study, int island) = GrainKeys.ReadPartKey(target.GrainIdentity.Key.ToString()!);

        // A silo that has only just joined may not have said yet which grains it can host.
        SiloAddress[] able = context.GetCompatibleSilos(target);
        return Task.FromResult(
            Home(study, island) is { } home && able.Contains(home) ? home : Deal(able, study, island));
    }

    private static SiloAddress Deal(SiloAddress[] silos, StudyKey study, int island) =>
        silos[(StableHash.ComputeHash(study.Incarnation) + (long)island) % silos.Length];

    private SiloAddress? Home(StudyKey study, int island)
    {
        ClusterMembershipSnapshot now = membership.CurrentSnapshot;
        if (view is not { } known || known.Source != now)
        {
            view = known = new View(now, [.. now.ActiveSilos().Order()]);
        }

        return known.Active.Length == 0 ? null : Deal(known.Active, study, island);
    }

    private sealed record View(ClusterMembershipSnapshot Source, SiloAddress[] Active);
}
