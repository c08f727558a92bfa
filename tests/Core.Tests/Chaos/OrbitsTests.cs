using System.Numerics;
using ChaosOpt.Chaos;
using ChaosOpt.Numerics;
using ChaosOpt.Text;

namespace ChaosOpt.Tests.Chaos;

public sealed class OrbitsTests
{
    public static TheoryData<string> Maps =>
        [.. ChaoticMap.Named.Select(map => map.Name), "4*z*(1 - z)", "if(z < 0.7, z/0.7, (1 - z)/0.3)"];

    [Fact]
    public void The_skew_tent_gives_its_test_vectors()
    {
        Assert.Equal([4, 7, 10, 9, 8, 6, 5, 3, 2, 1], Enumerable.Range(1, 10).Select(x => SkewTent.Next(x, 10, 3)));
        Assert.Equal(
            [260264454, 548674450, 1156683702, 1884909062],
            From(ChaoticMap.SkewTent, 123456789.0 / SkewTent.States, 4).Select(z => Math.Round(z * SkewTent.States)));
    }

    [Fact]
    public void The_skew_tent_is_a_bijection()
    {
        for (int states = 2; states <= 128; states++)
        {
            for (int peak = 1; peak < states; peak++)
            {
                IEnumerable<int> all = Enumerable.Range(1, states);
                Assert.True(all.Select(x => (int)SkewTent.Next(x, states, peak)).Order().SequenceEqual(all));
            }
        }
    }

    [Fact]
    public void The_logistic_and_Fuch_maps_follow_their_formulas()
    {
        Assert.Equal([0.64, 0.9216, 0.28901376], From(ChaoticMap.Logistic, 0.2, 3).Select(z => Math.Round(z, 12)));

        Orbits fuch = Make(ChaoticMap.Fuch, 1);
        fuch.Seed(0, 0.5);
        double[] u = new double[1];
        fuch.NextSigned(u);
        Assert.Equal(Math.Cos(4), u[0], 1e-14);
        fuch.Next(u);
        Assert.Equal(Math.Abs(Math.Cos(1 / Math.Pow(Math.Cos(4), 2))), u[0], 1e-13);
    }

    [Theory]
    [InlineData("logistic", 0.1)]
    [InlineData("logistic", 0.3)]
    [InlineData("fuch", 0.2)]
    [InlineData("skew-tent", 0.25)]
    public void Screening_keeps_the_values_between_its_bounds_and_stretches_them(string name, double r)
    {
        ChaoticMap map = ChaoticMap.Parse(name)!;
        double[] kept = [.. From(map, r + (0.3 * (1 - (2 * r))), 2000).Where(z => z >= r && z <= 1 - r)];
        Assert.InRange(kept.Length, 300, 1500);
        Assert.Equal(kept.Select(z => (z - r) / (1 - (2 * r))), From(map, 0.3, kept.Length, r));
    }

    [Theory]
    [MemberData(nameof(Maps))]
    public void No_seed_leads_to_a_fixed_point_or_out_of_the_interval(string name)
    {
        double[] seeds = [0, 0.25, 0.5, 0.75, 1, 0.5 + 1e-9, 1e-300, -3, double.NaN, (2 + Math.Sqrt(3)) / 4];
        foreach (double seed in seeds)
        {
            double[] orbit = From(ChaoticMap.Parse(name)!, seed, 500);
            Assert.All(orbit, z => Assert.True(z is > 0 and < 1));
            Assert.Equal(orbit.Length, orbit.Distinct().Count());
        }
    }

    [Theory]
    [MemberData(nameof(Maps))]
    public void The_narrowest_screen_still_gives_values(string name) =>
        Assert.InRange(From(ChaoticMap.Parse(name)!, 0.3, 50, 0.499999).Distinct().Count(), 45, 50);

    [Theory]
    [InlineData(5, 128)]
    [InlineData(1000, 20_000)]
    public void An_orbit_leaves_a_cycle_that_it_falls_into_late(int length, int within)
    {
        var orbits = new IteratedOrbits { Count = 1, Key = 1, States = [0.3, 0, 0, 0, 0, 0, 0, 0] };
        double[] z = new double[8];
        for (int step = 0; step < 5000; step++)
        {
            orbits.Advance(default(LogisticRecurrence), 0, z);
        }

        orbits.States[0] = length + 0.5;
        int steps = 0;
        do
        {
            orbits.Advance(default(Carousel), 0, z);
        }
        while (orbits.States[0] > 1 && ++steps < 100_000);

        Assert.InRange(steps, length, within);
    }

    [Theory]
    [MemberData(nameof(Maps))]
    public void Saved_orbits_go_on_bit_for_bit(string name)
    {
        Orbits orbits = Make(ChaoticMap.Parse(name)!, 11);
        LaneMatrix expected = new(11, 100), actual = new(11, 100);
        orbits.Fill(expected, 100);
        Orbits restored = StateJson.Read<Orbits>(StateJson.Write(orbits));
        orbits.Fill(expected, 100);
        restored.Fill(actual, 100);
        Assert.Equal(expected.Data, actual.Data);
        Assert.Equal(StateJson.Write(orbits), StateJson.Write(restored));
        Assert.Equal(1100, actual.Data.Where(z => z is > 0 and < 1).Distinct().Count());
    }

    [Fact]
    public void Saved_orbits_keep_their_parameter()
    {
        Orbits orbits = Make(ChaoticMap.Logistic.WithParameter(3.9), 1);
        Orbits restored = StateJson.Read<Orbits>(StateJson.Write(orbits));
        double[] z = new double[1];
        restored.Seed(0, 0.25);
        restored.Next(z);

        const double High = 3.9 / 4, Low = 3.9 * High * (1 - High), X = Low + (0.25 * (High - Low));
        Assert.Equal(((3.9 * X * (1 - X)) - Low) / (High - Low), z[0], 1e-12);
    }

    [Fact]
    public void The_sine_direction_is_equation_8()
    {
        double[] d = new double[11];
        SineSequence.Direction(4.2, 5.5, 10, d);
        for (int j = 1; j <= 11; j++)
        {
            Assert.Equal(1.1 * Math.Sin(Math.PI * ((9.7 * (2.3 + (1.69 * j / 11))) + (j / 11.0))), d[j - 1], 1e-12);
        }
    }

    [Theory, InlineData(1), InlineData(7), InlineData(1000)]
    public void Sine_directions_in_bulk_are_the_single_ones_to_twelve_places(int dimension)
    {
        SineSequence singly = new(10, new RandomStream(1)), bulk = new(10, new RandomStream(1));
        var directions = new LaneMatrix(dimension, 13);
        bulk.Fill(directions, 13);
        double[] expected = new double[dimension], actual = new double[dimension];
        for (int i = 0; i < 13; i++)
        {
            singly.Next(expected);
            directions.ReadColumn(i, actual);
            Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-12);
        }
    }

    private static Orbits Make(ChaoticMap map, int count, double? r = null) => new(map, count, new RandomStream(7), r);

    private static double[] From(ChaoticMap map, double seed, int steps, double? r = null)
    {
        Orbits orbits = Make(map, 1, r);
        orbits.Seed(0, seed);
        var values = new LaneMatrix(1, steps);
        orbits.Fill(values, steps);
        return values.Data[..steps];
    }

    /// <summary>A state of n + ½ + k/4096 goes round a cycle of n states.</summary>
    private readonly struct Carousel : IRecurrence
    {
        public double Floor => 0;

        public Vector<double> Step(Vector<double> state)
        {
            double length = Math.Floor(state[0]);
            return new(length + 0.5 + ((((state[0] - length - 0.5) * 4096) + 1) % length / 4096));
        }

        public Vector<double> Value(Vector<double> state) =>
            state - Vector.Floor(state);

        public Vector<double> State(Vector<double> z) => z;
    }
}
