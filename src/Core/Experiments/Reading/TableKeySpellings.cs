using ChaosOpt.Files;

namespace ChaosOpt.Experiments.Reading;

/// <summary>The keys of one table, in any letter case and with or without '_' or '-' between their words.</summary>
internal sealed class TableKeySpellings
{
    private readonly Dictionary<string, string> usual = [];

    /// <param name="place">Where the table is, to finish the sentence "It belongs ...".</param>
    /// <param name="keys">For each key its spellings, with spaces between them. Messages use the first.</param>
    /// <param name="advice">What to add about a key that resembles no known one.</param>
    public TableKeySpellings(string place, string[] keys, string advice = "")
    {
        string[][] groups = [.. keys.Select(key => key.Split(' '))];
        Keys = new TableKeys(place, [.. groups.Select(group => group[0])], advice);
        foreach (string[] group in groups)
        {
            Array.ForEach(group, spelling => usual.Add(Plain(spelling), group[0]));
        }
    }

    public TableKeys Keys { get; }

    /// <summary>The usual spelling of a key; null where it is none of this table's.</summary>
    public string? Usual(string key) => usual.GetValueOrDefault(Plain(key));

    private static string Plain(string key) => string.Concat(key.Where(c => c is not ('_' or '-'))).ToLowerInvariant();
}
