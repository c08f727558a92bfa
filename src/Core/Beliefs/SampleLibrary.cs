using ChaosOpt.Space;

namespace ChaosOpt.Beliefs;

/// <summary>The best distinct individuals that have been accepted.</summary>
internal sealed class SampleLibrary
{
    /// <summary>From the best on; of equals, the older first.</summary>
    public List<Sample> Samples { get; init; } = [];

    public void Merge(IEnumerable<Sample> accepted, int capacity)
    {
        foreach (Sample sample in accepted)
        {
            int place = Samples.Count;
            while (place > 0 && sample.Fitness.Beats(Samples[place - 1].Fitness))
            {
                place--;
            }

            if (place < capacity && !Holds(sample.Position))
            {
                Samples.Insert(place, sample);
                if (Samples.Count > capacity)
                {
                    Samples.RemoveAt(capacity);
                }
            }
        }
    }

    /// <summary>
    /// The mean value and violation, summed from the best sample's so that equals give exactly their own.
    /// </summary>
    public Fitness Mean()
    {
        Fitness best = Samples[0].Fitness;
        (double value, double violation) = best;
        foreach (Sample sample in Samples)
        {
            value += (sample.Fitness.Value / Samples.Count) - (best.Value / Samples.Count);
            violation += (sample.Fitness.Violation - best.Violation) / Samples.Count;
        }

        return new Fitness(value, violation);
    }

    private bool Holds(double[] position) => Samples.Exists(each => each.Position.AsSpan().SequenceEqual(position));
}
