using ChaosOpt.Algorithms.Local;
using ChaosOpt.Evaluation;
using ChaosOpt.Space;

namespace ChaosOpt.Tests.Algorithms;

public sealed class OrderingTests
{
    [Fact]
    public void A_batch_of_any_size_is_ranked_as_a_stable_sort_would()
    {
        var random = new Random(1);
        for (int count = 1; count < 300; count += 7)
        {
            var batch = new Batch(1, count + 3) { Count = count };
            for (int i = 0; i < count; i++)
            {
                batch[i] = Draw(random);
            }

            int[] order = new int[random.Next(1, count + 1)];
            batch.Rank(order);

            Assert.Equal(Enumerable.Range(0, count).OrderBy(i => batch[i]).Take(order.Length), order);
        }
    }

    [Fact]
    public void A_line_that_grew_point_by_point_offers_what_one_made_at_once_does()
    {
        var random = new Random(2);
        for (int count = 1; count < 150; count += 4)
        {
            (SweptLine grown, SweptLine whole, Fitness best) = (new(count + 1), new(count + 1), Draw(random));
            grown.Start(0, 1, 0.5, best);
            whole.Start(0, 1, 0.5, best);
            for (int i = 0; i < count; i++)
            {
                (double x, Fitness fitness) = (random.NextDouble(), Draw(random));
                best = fitness.Beats(best) ? fitness : best;
                whole.Add(x, fitness);
                grown.Add(x, fitness);
                grown.Review(best);
            }

            whole.Review(best);
            List<double> offers = TakeAll(whole);

            Assert.InRange(offers.Count, count + 2, (2 * count) + 2);
            Assert.Equal(offers, TakeAll(grown));
        }
    }

    /// <summary>Some tie, some are infeasible, and some have failed.</summary>
    private static Fitness Draw(Random random) =>
        random.Next(10) == 0 ? Fitness.Failed : new(random.Next(40), Math.Max(0, random.Next(-9, 4)));

    private static List<double> TakeAll(SweptLine line)
    {
        List<double> offers = [];
        while (line.TryTake(out double x))
        {
            offers.Add(x);
        }

        return offers;
    }
}
