using System.CommandLine;
using ChaosOpt.Benchmarks;
using ChaosOpt.Cli.Output;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt benchmarks</c>: lists the built-in test functions.</summary>
internal sealed class BenchmarksCommand : Command
{
    private readonly Option<bool> json = Flags.Json();

    public BenchmarksCommand()
        : base("benchmarks", "List the built-in test functions.")
    {
        Add(json);
        SetAction(List);
    }

    private static object Describe(Benchmark benchmark) => new
    {
        benchmark.Name,
        benchmark.Summary,
        Bounds = new[] { benchmark.Min, benchmark.Max },
        benchmark.LeastDimension,
        benchmark.GreatestDimension,
        benchmark.Minimum,
        benchmark.HasInstances,
    };

    private static string[] Row(Benchmark benchmark) =>
    [
        benchmark.Name,
        benchmark.FixedDimension is { } only ? $"{only}" : $"{benchmark.LeastDimension}+",
        $"[{Figures.Number(benchmark.Min, 6)}, {Figures.Number(benchmark.Max, 6)}]",
        $"{benchmark.Summary.TrimEnd('.')}. Minimum: {benchmark.Minimum.TrimEnd('.')}.",
    ];

    private void List(ParseResult parsed)
    {
        if (parsed.GetValue(json))
        {
            Terminal.PrintJson(BenchmarkCatalogue.All.Select(Describe));
            return;
        }

        Columns.Print([["name", "dimension", "bounds", "function"], .. BenchmarkCatalogue.All.Select(Row)]);
        Terminal.Print("");
        Terminal.Print("Under [objective]: benchmark = \"rastrigin\" and dimension = 30");
    }
}
