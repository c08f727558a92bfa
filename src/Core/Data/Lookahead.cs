using System.Diagnostics.CodeAnalysis;

namespace ChaosOpt.Data;

/// <summary>A sequence whose items can be had again by their position, until it is told to keep no more.</summary>
internal sealed class Lookahead<T>(IEnumerable<T> items) : IDisposable
{
    private readonly IEnumerator<T> rest = items.GetEnumerator();
    private readonly List<T> kept = [];

    /// <summary>Once false, positions past those that were kept must be asked for in order, once each.</summary>
    public bool Keeps { get; set; } = true;

    public bool TryGet(int position, [MaybeNullWhen(false)] out T item)
    {
        while (position >= kept.Count)
        {
            if (!rest.MoveNext())
            {
                item = default;
                return false;
            }

            if (!Keeps)
            {
                item = rest.Current;
                return true;
            }

            kept.Add(rest.Current);
        }

        item = kept[position];
        return true;
    }

    public void Dispose() => rest.Dispose();
}
