using System.Net;
using System.Reflection;
using ChaosOpt.Grains.Health;
using ChaosOpt.Grains.Interfaces;
using Orleans.Placement;

namespace ChaosOpt.Silo.Tests;

/// <summary>What silos make of faults, second by second. Silos are numbered from the oldest.</summary>
public sealed class HealthTests
{
    [Fact]
    public void Whatever_links_are_cut_some_silos_stay_and_none_of_them_waits_on_a_peer_that_another_reaches()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            int count = random.Next(3, 8);
            HashSet<(int, int)> cut =
                [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => (random.Next(count), random.Next(count)))];
            bool Linked(int one, int other) => one == other || !cut.Overlaps([(one, other), (other, one)]);

            int[] stay = Run(count, (second, one, other) => second < 5 || Linked(one, other));

            Assert.NotEmpty(stay);
            Assert.Empty(
                from one in stay
                from other in stay
                where !Linked(one, other) && stay.Any(third => Linked(one, third) && Linked(third, other))
                select (seed, one, other));
            int[] all = [.. Enumerable.Range(0, count)];
            Assert.All(all.Except(stay), gone => Assert.Contains(all, other => !Linked(gone, other)));
        }
    }

    [Fact]
    public void Of_a_cut_link_the_end_with_fewer_links_leaves_or_else_the_younger()
    {
        Assert.Equal([0, 2], Run(3, (_, one, other) => one + other != 1));
        Assert.Equal([1, 2, 3], Run(4, (_, one, other) => Math.Min(one, other) > 0 || one + other == 3));
    }

    [Fact]
    public void A_short_cut_and_a_silo_that_answers_nobody_are_left_to_Orleans()
    {
        Assert.Equal([0, 1, 2], Run(3, (second, one, other) => second % 20 < 12 || one + other != 1));
        Assert.Equal([0, 1, 2], Run(3, (second, one, other) => second < 5 || (one != 0 && other != 0)));
    }

    [Theory]
    [InlineData(0, 0, 5, 200, new[] { 0 })]
    [InlineData(0, 0, 5, 12, new[] { 0, 1 })]
    [InlineData(5, 200, 5, 200, new[] { 0, 1 })]
    [InlineData(8, 30, 5, 65, new[] { 0, 1 })]
    [InlineData(8, 30, 5, 200, new[] { 0 })]
    public void A_silo_with_no_store_leaves_only_if_a_peer_has_it(int from0, int to0, int from1, int to1, int[] stay)
    {
        bool HasStore(int second, int silo) =>
            silo == 0 ? second < from0 || second >= to0 : second < from1 || second >= to1;

        Assert.Equal(stay, Run(2, (_, _, _) => true, HasStore));
    }

    [Fact]
    public void Failures_are_an_outage_only_while_they_keep_coming()
    {
        var clock = new SetClock();
        (var streak, DateTimeOffset start) = (new FaultStreak(clock), clock.GetUtcNow());
        streak.Add("first");
        clock.Now += TimeSpan.FromSeconds(3);
        Assert.Null(streak.Current);

        streak.Add("second");
        Assert.Equal(new Outage("second", start), streak.Current);

        clock.Now += TimeSpan.FromSeconds(40);
        Assert.Null(streak.Current);
        streak.Add("slow", took: TimeSpan.FromSeconds(35));
        clock.Now += TimeSpan.FromSeconds(35);
        Assert.Equal(new Outage("slow", start), streak.Current);

        streak.End();
        Assert.Null(streak.Current);
    }

    /// <summary>A silo that stops would otherwise try to send their state along, which has no codec.</summary>
    [Fact]
    public void No_grain_migrates()
    {
        Type[] grains = [.. typeof(PeerTable).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Grain)))];

        Assert.NotEmpty(grains);
        Assert.All(grains, grain => Assert.NotNull(grain.GetCustomAttribute<ImmovableAttribute>()));
    }

    /// <summary>Gives the silos that have not left after two minutes.</summary>
    private static int[] Run(int count, Func<int, int, int, bool> linked, Func<int, int, bool>? hasStore = null)
    {
        SiloAddress[] silos = [.. Enumerable.Range(1, count).Select(n => SiloAddress.New(IPAddress.Loopback, 1, n))];
        PeerTable[] tables = [.. silos.Select(silo => new PeerTable(silo))];
        List<int> active = [.. Enumerable.Range(0, count)];
        for (int second = 0; second < 120; second++)
        {
            foreach (int one in active)
            {
                int[] others = [.. active.Except([one])];
                tables[one].Step([.. others.Select(other => silos[other])], hasStore?.Invoke(second, one) ?? true);
                foreach (int other in others.Where(other => linked(second, one, other)))
                {
                    tables[one].Hear(silos[other], tables[other].Report);
                }
            }

            active.RemoveAll(one => (tables[one].HasStore ?? tables[one].Outranks) is not null);
        }

        return [.. active];
    }

    private sealed class SetClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
