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

    [Fact]
    public void A_lease_outlasts_an_outage_and_one_that_ends_after_it_is_not_held_against_its_point()
    {
        var leases = new Leases(null, workersSurvive: true);
        var trial = Guid.NewGuid();
        for (int n = 0; n <= Leases.MostDeaths; n++)
        {
            leases.Attend(new WorkerIdentity($"{n}", "cut off"), default);
            Assert.True(leases.TryGrant($"{n}", trial));
            Pass(10 * Leases.TicksPerLease, isOutage: true);
            Pass(2 * Leases.TicksPerLease, isOutage: false);
            Assert.Equal(1, leases.Held);
            Pass(Leases.TicksPerLease, isOutage: false);
            Assert.Equal((0, n + 1), (leases.Held, leases.Lost));
        }

        void Pass(int ticks, bool isOutage)
        {
            for (int tick = 0; tick < ticks; tick++)
            {
                if (isOutage)
                {
                    leases.Excuse();
                }

                leases.Tick(_ => false);
            }
        }
    }
}
