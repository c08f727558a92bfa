using System.Globalization;

namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>The table of a cluster's members. Every change raises its one version.</summary>
internal sealed class MemoryMembership
{
    private readonly Dictionary<SiloAddress, MembershipEntry> members = [];
    private readonly Lock sync = new();
    private int version;

    private string Tag => version.ToString(CultureInfo.InvariantCulture);

    /// <summary>Does what the votes of the other silos would.</summary>
    public void DeclareDead(SimulatedSilo silo)
    {
        lock (sync)
        {
            foreach (MembershipEntry entry in members.Values.Where(each =>
                each.SiloAddress.Endpoint.Equals(silo.EndPoint) && each.Status != SiloStatus.Dead))
            {
                entry.Status = SiloStatus.Dead;
                version++;
            }
        }
    }

    public IMembershipTable ConnectionOf(SimulatedSilo silo) => new Connection(this, silo);

    private static MembershipEntry Copy(MembershipEntry entry) => new()
    {
        SiloAddress = entry.SiloAddress,
        Status = entry.Status,
        SuspectTimes = [.. entry.SuspectTimes ?? []],
        HostName = entry.HostName,
        SiloName = entry.SiloName,
        RoleName = entry.RoleName,
        StartTime = entry.StartTime,
        IAmAliveTime = entry.IAmAliveTime,
    };

    private MembershipTableData Read() =>
        new([.. members.Values.Select(entry => Tuple.Create(Copy(entry), Tag))], new TableVersion(version, Tag));

    private bool TryWrite(MembershipEntry entry, TableVersion next)
    {
        if (next.VersionEtag != Tag)
        {
            return false;
        }

        (members[entry.SiloAddress], version) = (Copy(entry), next.Version);
        return true;
    }

    /// <summary>A copy in which all others are dead. With it a killed silo stops quickly and unseen.</summary>
    private MemoryMembership CopyFor(SimulatedSilo killed)
    {
        lock (sync)
        {
            var copy = new MemoryMembership { version = version + 1 };
            foreach (MembershipEntry entry in members.Values.Select(Copy))
            {
                entry.Status = entry.SiloAddress.Endpoint.Equals(killed.EndPoint) ? entry.Status : SiloStatus.Dead;
                copy.members[entry.SiloAddress] = entry;
            }

            return copy;
        }
    }

    private sealed class Connection(MemoryMembership shared, SimulatedSilo silo) : IMembershipTable
    {
        private readonly Lazy<MemoryMembership> own = new(() => shared.CopyFor(silo));

        public Task InitializeMembershipTable(bool tryInitTableVersion) => Task.CompletedTask;

        public Task DeleteMembershipTableEntries(string clusterId) => Task.CompletedTask;

        public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) => Task.CompletedTask;

        public Task<MembershipTableData> ReadRow(SiloAddress key) => ReadAll();

        public Task<MembershipTableData> ReadAll() => CallAsync(table => table.Read());

        public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
            CallAsync(table => table.TryWrite(entry, tableVersion));

        public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
            CallAsync(table => table.TryWrite(entry, tableVersion));

        public Task UpdateIAmAlive(MembershipEntry entry) =>
            CallAsync(table => table.members[entry.SiloAddress].IAmAliveTime = entry.IAmAliveTime);

        private async Task<T> CallAsync<T>(Func<MemoryMembership, T> call)
        {
            await silo.Informed.PassAsync().WaitAsync(silo.Killed)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            MemoryMembership table = silo.IsAlive ? shared : own.Value;
            lock (table.sync)
            {
                return call(table);
            }
        }
    }
}
