using System.CommandLine;
using System.Globalization;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client.Programs;
using ChaosOpt.Files;
using ChaosOpt.Problems;
using ChaosOpt.Rounds;
using ChaosOpt.Text;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt eval</c>: prints the objective's value at given points.</summary>
internal sealed class EvalCommand : Command
{
    private readonly Argument<string> file = StudyArguments.File();
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<string> points = Flags.Path(
        "--points", "FILE", "A JSON object on each line, such as {\"x\": 1.5}. '-' is standard input.");

    public EvalCommand()
        : base("eval", "Print the objective's value at given points, one per line.")
    {
        points.Required = true;
        Add(file);
        Add(points);
        Add(json);
        SetAction((parsed, _) => EvaluateAsync(parsed));
    }

    private static double Compute(Problem problem, double[] slots)
    {
        double value = problem.ValueAt(slots);
        if (!double.IsFinite(value) && problem.ExplainFailure(slots) is { } cause)
        {
            Terminal.Notes($"The evaluation failed: {cause}");
        }

        return value;
    }

    /// <summary>Ctrl+C ends this process at once, and the program's watchdog then ends the program.</summary>
    private static double Call(ProgramRunner runner, Problem problem, double[] slots)
    {
        Task<Answer> call = runner.CallAsync(new Point(problem.Layout, slots), CancellationToken.None);
        Answer answer = problem.Answers!.Complete(slots, call.GetAwaiter().GetResult());
        if (answer.Failure is { } cause)
        {
            Terminal.Notes(cause);
        }

        return answer.Value;
    }

    private async Task EvaluateAsync(ParseResult parsed)
    {
        (Study study, Document document) = StudyFile.Open(parsed.GetRequiredValue(file));
        Problem problem = document.Locating(() => StudyPlan.ProblemOf(study));
        if (study.Objective is ExternalObjective)
        {
            throw document.Locate(new StudyException("objective.external", "Only its workers know its values."));
        }

        if (problem.Fit is { } fit)
        {
            FitText.NoteSkippedRows(fit);
        }

        await using ProgramRunner? runner = study.Objective is CommandObjective command
            ? document.Locating(() => new ProgramRunner(
                command,
                ProgramArguments.FolderOf(parsed.GetRequiredValue(file)),
                ProgramArguments.SettingsFor(study, problem)))
            : null;
        string path = parsed.GetRequiredValue(points);
        using Stream input = path == "-" ? Console.OpenStandardInput() : InputFile.Open(path);
        IEnumerable<double> values = new PointsReader(problem.Layout)
            .Read(input, path == "-" ? "<stdin>" : path)
            .Select(slots => runner is null ? Compute(problem, slots) : Call(runner, problem, slots));

        if (parsed.GetValue(json))
        {
            Terminal.PrintJson(values.Select(value => double.IsFinite(value) ? value : (double?)null).ToList());
            return;
        }

        // A program at the other end of a pipe may wait for each answer before it sends the next point.
        bool flushEach = !input.CanSeek || runner is not null;
        Terminal.Stream(values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)), flushEach);
    }
}
