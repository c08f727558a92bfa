using System.CommandLine;
using System.Globalization;
using ChaosOpt.Cli.Output;
using ChaosOpt.Files;
using ChaosOpt.Problems;
using ChaosOpt.Rounds;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt eval</c>: prints the objective's value at given points.</summary>
internal sealed class EvalCommand : Command
{
    private readonly Argument<string> file = StudyArguments.File();
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<string> points = Flags.Path(
        "--points", "FILE", "A JSON object on each line, such as {\"x\": 1.5}. '-' is standard input.");

    public EvalCommand()
        : base("eval", "Print the objective's value at given points, one a line.")
    {
        points.Required = true;
        Add(file);
        Add(points);
        Add(json);
        SetAction(Evaluate);
    }

    private void Evaluate(ParseResult parsed)
    {
        (Study study, Document document) = StudyFile.Open(parsed.GetRequiredValue(file));
        Problem problem = document.Locating(() => StudyPlan.ProblemOf(study));
        string path = parsed.GetRequiredValue(points);
        using Stream input = path == "-" ? Console.OpenStandardInput() : InputFile.Open(path);
        IEnumerable<double> values = new PointsReader(problem.Layout)
            .Read(input, path == "-" ? "<stdin>" : path)
            .Select(slots => problem.ValueAt(slots));

        if (parsed.GetValue(json))
        {
            Terminal.PrintJson(values.Select(value => double.IsFinite(value) ? value : (double?)null).ToList());
            return;
        }

        // A program at the other end of a pipe may wait for each answer before it sends the next point.
        Terminal.Stream(values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)), !input.CanSeek);
    }
}
