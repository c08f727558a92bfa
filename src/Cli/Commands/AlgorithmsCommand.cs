using System.CommandLine;
using ChaosOpt.Algorithms;
using ChaosOpt.Cli.Output;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt algorithms</c>: lists the algorithms with their options and defaults.</summary>
internal sealed class AlgorithmsCommand : Command
{
    private readonly Option<bool> json = Flags.Json();
    private readonly Argument<string?> name = new("NAME")
    {
        Description = "Show only this algorithm.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public AlgorithmsCommand()
        : base("algorithms", "List the algorithms, with their options and defaults.")
    {
        Add(name);
        Add(json);
        SetAction(List);
    }

    private static Algorithm Find(string name)
    {
        try
        {
            return AlgorithmCatalogue.Find(name);
        }
        catch (StudyException error)
        {
            // The name did not come from a study's key.
            throw new StudyException(null, error.Cause);
        }
    }

    private static object Describe(Algorithm algorithm) => new
    {
        algorithm.Name,
        algorithm.Summary,
        Topology = algorithm.Topology.ToString().ToLowerInvariant(),
        Options = algorithm.Options.Select(option =>
            new { option.Name, option.Default, option.Accepts, option.Choices, option.Summary }),
    };

    private static void Print(Algorithm algorithm)
    {
        Columns.Print([[algorithm.Name, algorithm.Summary]]);
        Columns.Print(
            algorithm.Options.Select(option => new[] { Setting(option), $"{option.Summary} Takes {option.Accepts}." }),
            indent: 4);
        Terminal.Print("");
    }

    /// <summary>The option with its default, as a study file would spell them.</summary>
    private static string Setting(Algorithms.Option option) => option.Default switch
    {
        null => option.Name,
        string text => $"{option.Name} = \"{text}\"",
        var value => $"{option.Name} = {value}".ToLowerInvariant(),
    };

    private void List(ParseResult parsed)
    {
        IReadOnlyList<Algorithm> algorithms = parsed.GetValue(name) is { } one ? [Find(one)] : AlgorithmCatalogue.All;
        if (parsed.GetValue(json))
        {
            Terminal.PrintJson(algorithms.Select(Describe));
            return;
        }

        foreach (Algorithm algorithm in algorithms)
        {
            Print(algorithm);
        }

        Terminal.Print("Under [search]: algorithm = \"pso\" and options = { particles = 50 }");
    }
}
