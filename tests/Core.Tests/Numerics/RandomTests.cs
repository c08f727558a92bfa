using ChaosOpt.Numerics;

namespace ChaosOpt.Tests.Numerics;

public sealed class RandomTests
{
    private const int Count = 200_003;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Lanes_are_uniform_and_unrelated_to_their_neighbours(bool coarse)
    {
        var lanes = new RandomLanes(new RandomStream(5));
        double[] numbers = new double[Count];
        (coarse ? (Action<Span<double>>)lanes.FillCoarse : lanes.Fill)(numbers);

        Assert.All(numbers, number => Assert.True(number is > 0 and < 1));
        Assert.All(numbers.CountBy(number => (int)(10 * number)), bin => Assert.InRange(bin.Value, 19_400, 20_600));
        Assert.All(
            [1, 8, 16, 32], lag => Assert.Equal(0.25, numbers.Zip(numbers[lag..], (a, b) => a * b).Average(), 0.003));
    }

    [Fact]
    public void Normal_numbers_have_the_normal_moments()
    {
        var stream = new RandomStream(6);
        double[] bulk = new double[Count];
        new RandomLanes(stream).FillNormal(bulk);
        float[] singles = new float[Count / 32 * 32];
        new RandomLanes(stream).FillNormal(singles);

        foreach (double[] numbers in new[] { bulk, [.. singles], [.. bulk.Select(_ => stream.NextNormal())] })
        {
            Assert.Equal(0, numbers.Average(), 0.01);
            Assert.Equal(1, numbers.Average(x => x * x), 0.015);
            Assert.Equal(3, numbers.Average(x => x * x * x * x), 0.1);
            Assert.All([1, 8, numbers.Length / 2], lag =>
            {
                Assert.Equal(0, numbers.Zip(numbers[lag..], (a, b) => a * b).Average(), 0.01);
                Assert.Equal(1, numbers.Zip(numbers[lag..], (a, b) => a * a * b * b).Average(), 0.03);
            });
        }
    }

    [Fact]
    public void Neighbouring_seeds_and_streams_share_no_numbers()
    {
        IEnumerable<RandomStream> streams =
            from seed in Enumerable.Range(0, 30)
            from stream in Enumerable.Range(0, 30)
            select new RandomStream(seed, stream);

        ulong[] numbers = [.. streams.SelectMany(s => new[] { s.NextBits(), s.Split().NextBits(), s.NextBits() })];

        Assert.Equal(numbers.Length, numbers.Distinct().Count());
    }
}
