namespace ChaosOpt.Algorithms.Models.Region;

internal static class Knob
{
    public static readonly Dictionary<string, double> Set = (Environment.GetEnvironmentVariable("K") ?? "")
        .Split(',', StringSplitOptions.RemoveEmptyEntries).Select(each => each.Split('='))
        .ToDictionary(each => each[0], each => double.Parse(each[1], System.Globalization.CultureInfo.InvariantCulture));

    public static readonly bool Trace = Of("trace", 0) > 0;

    public static double Of(string name, double usual) => Set.GetValueOrDefault(name, usual);
}
