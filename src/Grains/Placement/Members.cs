namespace ChaosOpt.Grains.Placement;

/// <summary>Reads a view of the cluster's membership.</summary>
internal static class Members
{
    public static IEnumerable<SiloAddress> ActiveSilos(this ClusterMembershipSnapshot view) =>
        view.Members.Values.Where(each => each.Status == SiloStatus.Active).Select(each => each.SiloAddress);
}
