namespace ChaosOpt.Numerics;

/// <summary>A vector that lists only some of its entries. The others are 0.</summary>
/// <param name="Values">The entries.</param>
/// <param name="Places">Where each stands, in rising order; null where they are the first ones.</param>
internal readonly record struct SparseVector(double[] Values, int[]? Places = null)
{
    public double this[int place] =>
        (Places is null ? place : Array.BinarySearch(Places, place)) is >= 0 and int entry && entry < Values.Length
            ? Values[entry]
            : 0;

    public static implicit operator SparseVector(double[] values) => new(values);

    /// <summary>The vector with those entries, in any order. Where they are most of it, it is kept whole.</summary>
    public static SparseVector Of(List<(int Place, double Value)> entries, int size, bool isWhole = false)
    {
        (double[] values, int[] places) = (new double[entries.Count], new int[entries.Count]);
        for (int entry = 0; entry < places.Length; entry++)
        {
            (places[entry], values[entry]) = entries[entry];
        }

        Array.Sort(places, values);
        var vector = new SparseVector(values, places);
        return isWhole || 2 * places.Length > size ? vector.ToDense(size) : vector;
    }

    public int PlaceOf(int entry) => Places?[entry] ?? entry;

    public double Dot(ReadOnlySpan<double> other)
    {
        if (Places is null)
        {
            return Dense.Dot(Values, other);
        }

        double sum = 0;
        for (int entry = 0; entry < Places.Length; entry++)
        {
            sum += Values[entry] * other[Places[entry]];
        }

        return sum;
    }

    /// <summary>y ← y + factor·this.</summary>
    public void AddTo(Span<double> y, double factor)
    {
        if (Places is null)
        {
            Dense.AddScaled(y[..Values.Length], factor, Values);
            return;
        }

        for (int entry = 0; entry < Places.Length; entry++)
        {
            y[Places[entry]] += factor * Values[entry];
        }
    }

    public double[] ToDense(int size)
    {
        double[] dense = new double[size];
        for (int entry = 0; entry < Values.Length; entry++)
        {
            dense[PlaceOf(entry)] = Values[entry];
        }

        return dense;
    }

    /// <summary>The vector with one more entry, after all that it has.</summary>
    public SparseVector With(int place, double value) =>
        new([.. Values, value], [.. Places ?? Enumerable.Range(0, Values.Length), place]);

    public SparseVector Times(double factor)
    {
        double[] values = [.. Values];
        Dense.Scale(values, factor);
        return this with { Values = values };
    }
}
