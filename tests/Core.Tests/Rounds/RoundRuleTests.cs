using ChaosOpt.Rounds;
using ChaosOpt.Space;

namespace ChaosOpt.Tests.Rounds;

public sealed class RoundRuleTests
{
    [Theory]
    [InlineData(Topology.Ring, "4,,1,2")]
    [InlineData(Topology.Full, "1,,1,1")]
    [InlineData(Topology.Star, "1,,,")]
    [InlineData(Topology.None, ",,,")]
    public void An_island_gets_its_best_neighbour_where_that_beats_it(Topology topology, string expected)
    {
        Candidate[] bests = [.. new[] { 5.0, 1, 2, 4 }.Select(value => new Candidate([], new Fitness(value), []))];

        Assert.Equal(expected, string.Join(',', Migration.Route(topology, bests).Select(each => each?.Fitness.Value)));
    }

    [Fact]
    public void The_hub_of_a_star_reaches_every_island()
    {
        var hub = new Candidate([], new Fitness(1), []);
        var infeasible = new Candidate([], new Fitness(-9, 0.5), []);

        Assert.Equal([null, hub, hub], Migration.Route(Topology.Star, [hub, null, infeasible]));
    }

    [Fact]
    public void A_long_history_stays_short_and_keeps_its_ends_and_every_decade()
    {
        var history = new List<HistoryPoint>();
        for (int i = 1; i <= 1_000_000; i++)
        {
            History.Add(history, new HistoryPoint(i, -i));
        }

        Assert.InRange(history.Count, 100, History.Length);
        Assert.Equal((1, 1_000_000), (history[0].Evaluations, history[^1].Evaluations));
        Assert.Equal(7, history.Select(point => (int)Math.Log10(point.Evaluations)).Distinct().Count());
    }
}
