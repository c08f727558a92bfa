using ChaosOpt.Rounds;

namespace ChaosOpt.Grains.Placement;

/// <summary>Reads a view of the cluster's membership. A silo's name there ends in its version.</summary>
internal static class Members
{
    public static string NewName() => $"{Guid.NewGuid().ToString("N")[..5]}@{ProductVersion.Current}";

    public static IEnumerable<SiloAddress> ActiveSilos(this ClusterMembershipSnapshot view) =>
        view.Members.Values.Where(each => each.Status == SiloStatus.Active).Select(each => each.SiloAddress);

    /// <summary>The active silos that compute the same bits as this one, itself included.</summary>
    public static IEnumerable<SiloAddress> ActiveSilosLike(this ClusterMembershipSnapshot view, SiloAddress silo) =>
        view.ActiveSilos().Where(each => view.VersionOf(each) == view.VersionOf(silo));

    public static string VersionOf(this ClusterMembershipSnapshot view, SiloAddress silo) =>
        view.Members.GetValueOrDefault(silo)?.Name.Split('@') is [_, var version] ? version : ProductVersion.Unmarked;
}
