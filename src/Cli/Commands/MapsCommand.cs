using System.CommandLine;
using ChaosOpt.Chaos;
using ChaosOpt.Cli.Output;
using ChaosOpt.Text;
using ChaosOpt.Views;
using static System.FormattableString;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt maps</c>: measures an orbit of each chaotic map.</summary>
internal sealed class MapsCommand : Command
{
    private const int Bins = 20;
    private const string Bars = "▁▂▃▄▅▆▇█";

    private readonly Option<double?> parameter = Flags.Number("--parameter", "The parameter of MAP.");
    private readonly Option<long?> seed = Flags.Whole("--seed", "Chooses the orbits. Default: 1.");
    private readonly Option<bool> json = Flags.Json();
    private readonly ReportOption html;
    private readonly Argument<string?> name = new("MAP")
    {
        Description = "Show only this map: a name, or a formula of z such as \"4*z*(1 - z)\".",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public MapsCommand()
        : base("maps", "Show each chaotic map's histogram and measured Lyapunov exponent.")
    {
        Add(name);
        Array.ForEach<Option>([parameter, seed, json], Add);
        html = new ReportOption(this);
        SetAction(Show);
    }

    private static string[] Row(MapView map)
    {
        double most = map.Histogram.Max();
        return
        [
            map.Name,
            string.Concat(map.Histogram.Select(share => Bars[(int)Math.Round(share / most * (Bars.Length - 1))])),
            Invariant($"{100 * map.Histogram.Min():0.0}% to {100 * most:0.0}%"),
            map.Lyapunov is { } exponent ? Invariant($"{exponent:0.000;-0.000;0.000}") : "-",
            Invariant($"{map.Correlation,5:0.00;-0.00;0.00}"),
            map.Parameter is { } it ? Invariant($"{it.Symbol} = {it.Value} ({it.Min} to {it.Max})") : "-",
        ];
    }

    private static void Print(MapView[] maps)
    {
        Columns.Print(
        [
            ["map", "histogram, 0 to 1", "share of a bin", "Lyapunov", "correlation", "parameter"],
            .. maps.Select(Row),
        ]);
        Terminal.Print("");
        Terminal.Print($"One orbit of {Figures.Count(MapView.Values, "value")} each. "
            + "The correlation is that of a value with the next.");
        foreach (string note in maps.Select(map => map.Note).OfType<string>())
        {
            Terminal.Print(note);
        }

        Terminal.Print("Choose one under [search.options], as in map = \"tent\" and map_parameter = 0.6,");
        Terminal.Print("or give a formula of z, as in map = \"4*z*(1 - z)\".");
    }

    private IReadOnlyList<ChaoticMap> Choose(ParseResult parsed)
    {
        double? value = parsed.GetValue(parameter);
        if (parsed.GetValue(name) is not { } text)
        {
            return value is null ? ChaoticMap.Named : throw new StudyException(
                parameter.Name, "It needs a map, as in 'chaosopt maps tent --parameter 0.6'.");
        }

        ChaoticMap map = ChaoticMap.Parse(text) ?? throw new StudyException(
            null,
            $"There is no map {Wording.Quote(text)}.{Suggestion.For(text, ChaoticMap.Named.Select(each => each.Name))} "
            + $"A map is {ChaoticMap.Accepts}.");
        return [value is { } given ? map.WithParameter(given) : map];
    }

    private void Show(ParseResult parsed)
    {
        IReadOnlyList<ChaoticMap> maps = Choose(parsed);
        html.Check(parsed);
        long chosen = parsed.GetValue(seed) ?? 1;
        MapView[] views = [.. maps.Select(map => MapView.Of(map, Bins, chosen))];
        if (parsed.GetValue(json))
        {
            Terminal.PrintJson(views);
        }
        else
        {
            Print(views);
        }

        html.Write(parsed, "maps", "Chaotic maps · ChaosOpt", () => MapView.ReportJson(maps, chosen));
    }
}
