using System.CommandLine;
using System.Text.Json;
using ChaosOpt.Chaos;
using ChaosOpt.Cli.Output;
using static System.FormattableString;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt maps</c>: measures an orbit of each chaotic map.</summary>
internal sealed class MapsCommand : Command
{
    private const int Values = 200_000;
    private const int Bins = 20;
    private const string Bars = "▁▂▃▄▅▆▇█";

    private readonly Option<long?> seed = Flags.Whole("--seed", "Chooses the orbits. Default: 1.");
    private readonly Option<bool> json = Flags.Json();

    public MapsCommand()
        : base("maps", "Show each chaotic map's histogram and measured Lyapunov exponent.")
    {
        Add(seed);
        Add(json);
        SetAction(Show);
    }

    private static string NameOf(MapProfile profile) => JsonNamingPolicy.KebabCaseLower.ConvertName($"{profile.Map}");

    private static string[] Row(MapProfile profile)
    {
        double most = profile.Histogram.Max();
        return
        [
            NameOf(profile),
            string.Concat(profile.Histogram.Select(share => Bars[(int)Math.Round(share / most * (Bars.Length - 1))])),
            Invariant($"{100 * profile.Histogram.Min():0.0}% to {100 * most:0.0}%"),
            profile.Lyapunov is { } exponent ? Invariant($"{exponent:0.000}") : "-",
            Invariant($"{profile.Correlation,5:0.00;-0.00;0.00}"),
        ];
    }

    private void Show(ParseResult parsed)
    {
        long chosen = parsed.GetValue(seed) ?? 1;
        MapProfile[] profiles =
            [.. Enum.GetValues<ChaoticMap>().Select(map => MapProfile.Measure(map, Values, Bins, chosen))];
        if (parsed.GetValue(json))
        {
            Terminal.PrintJson(
                profiles.Select(each => new { Name = NameOf(each), each.Histogram, each.Lyapunov, each.Correlation }));
            return;
        }

        Columns.Print(
            [["map", "histogram, 0 to 1", "share of a bin", "Lyapunov", "correlation"], .. profiles.Select(Row)]);
        Terminal.Print("");
        Terminal.Print(
            $"One orbit of {Figures.Count(Values, "value")} each. The correlation is that of a value with the next.");
        Terminal.Print("Choose one under [search.options], as in map = \"skew-tent\".");
    }
}
