namespace ChaosOpt.Numerics;
internal static class Knob
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> All = new();
    public static double Get(string name, double usual) => All.GetOrAdd(name, static (n, u) => Environment.GetEnvironmentVariable("K_" + n) is { } t ? double.Parse(t) : u, usual);
}
