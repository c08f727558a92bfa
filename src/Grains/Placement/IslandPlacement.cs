using ChaosOpt.Grains.Interfaces;
using Orleans.Runtime.Placement;

namespace ChaosOpt.Grains.Placement;

/// <summary>
/// Deals a study's islands out like cards, to the active silos of its coordinator's version, beginning at a silo that
/// follows from the study's key. Every silo works out the same homes without asking, and no silo has two islands of a
/// study more than another. The belief space stays with the coordinator, which calls it in every round.
/// </summary>
internal sealed class IslandPlacement(IClusterMembershipService membership, ILocalSiloDetails local)
    : IPlacementDirector
{
    public const string Beliefs = "beliefs";

    private View? view;

    /// <summary>Whether an island that is on this silo belongs on another.</summary>
    public bool IsAway(StudyKey study, int island) =>
        Homes() is [_, ..] homes && !Deal(homes, study, island).Equals(local.SiloAddress);

    public Task<SiloAddress> OnAddActivation(
        PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        (StudyKey study, int island) = GrainKeys.ReadPartKey(target.GrainIdentity.Key.ToString()!);
        ClusterMembershipSnapshot now = membership.CurrentSnapshot;
        SiloAddress[] homes = VersionFence.IsForeign(target.RequestContextData, out string version)
            ? [.. now.ActiveSilos().Where(silo => now.VersionOf(silo) == version).Order()]
            : Homes();

        // A silo that has only just joined may not have said yet which grains it can host.
        SiloAddress[] able = context.GetCompatibleSilos(target);
        SiloAddress[] fit = homes.Intersect(able).ToArray() is [_, ..] both ? both : able;
        SiloAddress? home = target.GrainIdentity.Type.ToString() == Beliefs
            ? IPlacementDirector.GetPlacementHint(target.RequestContextData, fit) ?? local.SiloAddress
            : homes is [] ? null : Deal(homes, study, island);
        return Task.FromResult(home is not null && fit.Contains(home) ? home : Deal(fit, study, island));
    }

    private static SiloAddress Deal(SiloAddress[] silos, StudyKey study, int island) =>
        silos[(StableHash.ComputeHash(study.Incarnation) + (long)island) % silos.Length];

    private SiloAddress[] Homes()
    {
        ClusterMembershipSnapshot now = membership.CurrentSnapshot;
        if (view is not { } known || known.Source != now)
        {
            view = known = new View(now, [.. now.ActiveSilosLike(local.SiloAddress).Order()]);
        }

        return known.Homes;
    }

    private sealed record View(ClusterMembershipSnapshot Source, SiloAddress[] Homes);
}
