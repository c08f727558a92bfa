using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Grains.Trials;

namespace ChaosOpt.Silo.Tests;

public sealed class LeaseTests
{
    [Fact]
    public void The_name_of_a_worker_that_has_left_is_free_after_one_lease_however_often_it_calls()
    {
        var ann = new WorkerIdentity("ann", "ann");
        var leases = new Leases(null, workersSurvive: true);
        leases.Attend(ann, default);
        leases.Tick(_ => false);
        leases.Dismiss(ann.Id);

        List<bool> granted = [];
        for (int tick = 0; tick <= Leases.TicksPerLease; tick++)
        {
            leases.Tick(_ => false);
            leases.Attend(ann, default);
            leases.Renew(ann.Id, []);
            granted.Add(leases.TryGrant(ann.Id, Guid.NewGuid()));
        }

        Assert.Equal([.. new bool[Leases.TicksPerLease], true], granted);
    }
}
