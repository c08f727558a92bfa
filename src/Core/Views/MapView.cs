using System.Text.Json;
using ChaosOpt.Chaos;

namespace ChaosOpt.Views;

/// <summary>A map as <c>maps</c> prints it in JSON, and with its figures as the report draws it.</summary>
/// <param name="Name">Its name, or its formula.</param>
/// <param name="Histogram">The share of its values in each of equal parts of (0, 1).</param>
/// <param name="Lyapunov">Its exponent. Null for random numbers.</param>
/// <param name="Correlation">Between each value and the next.</param>
/// <param name="Rule">Its definition, in words.</param>
/// <param name="Parameter">Its parameter, if it has one.</param>
/// <param name="Note">What a reader might otherwise get wrong.</param>
internal sealed record MapView(
    string Name,
    double[] Histogram,
    double? Lyapunov,
    double Correlation,
    string Rule,
    MapParameterView? Parameter,
    string? Note)
{
    /// <summary>The length of the orbit that is measured.</summary>
    public const int Values = 200_000;

    private const int ReportBins = 100;
    private const int ReturnPoints = 2000;

    /// <summary>An exponent below this is 0, as far as the measurement can tell.</summary>
    private const double LeastChaos = 0.005;

    public static MapView Of(ChaoticMap map, int bins, long seed)
    {
        MapProfile profile = MapProfile.Measure(map, Values, bins, seed);
        MapEntry entry = MapCatalogue.Of(map.Kind);
        MapParameterView? parameter = entry.Family is { } family
            ? new(family.Symbol, map.Parameter ?? family.Usual, family.Valid.Min, family.Valid.Max)
            : null;
        string? note = (map.Parameter is null ? entry.Note : null) ?? (profile.Lyapunov < LeastChaos
            ? $"{map.Name} is not chaotic{(parameter is null ? "" : " at this parameter")}."
            : null);
        return new(
            map.Name, profile.Histogram, profile.Lyapunov, profile.Correlation, entry.Definition, parameter, note);
    }

    /// <summary>The data of the report.</summary>
    public static string ReportJson(IEnumerable<ChaoticMap> maps, long seed) => JsonSerializer.Serialize(
        new
        {
            Values,
            Maps = maps.Select(map => new
            {
                Map = Of(map, ReportBins, seed),
                Orbit = MapProfile.Orbit(map, ReturnPoints + 1, seed).Select(z => Math.Round(z, 4)),
                Sweep = MapSweepView.Of(map, seed),
            }),
        },
        StudyResult.JsonOptions);
}

/// <summary>A map's parameter: its letter, its value, and the least and the greatest that it takes.</summary>
internal sealed record MapParameterView(string Symbol, double Value, double Min, double Max);
