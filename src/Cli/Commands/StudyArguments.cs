using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Files;
using ChaosOpt.Fits;
using ChaosOpt.Known;
using ChaosOpt.Rounds;
using ChaosOpt.Text;
using Option = System.CommandLine.Option;

namespace ChaosOpt.Cli.Commands;

/// <summary>The study file that a command names, and the options that override its keys.</summary>
internal sealed class StudyArguments
{
    private readonly Argument<string> file = File();
    private readonly Option<long?> seed = Flags.Whole("--seed", "The same seed gives the same result.");
    private readonly Option<long?> evaluations = Flags.Whole("--evaluations", "The budget, such as 50000 or 1e6.");
    private readonly Option<double?> target = Flags.Number("--target", "Stop at a feasible value this good.");
    private readonly Option<TimeSpan?> time = Flags.Duration("--time", "Stop after this long, such as 90s or 1h.");
    private readonly Option<long?> patience = Flags.Whole("--patience", "Stop after N evaluations with no gain.");
    private readonly Option<string> algorithm = Flags.Text("--algorithm", "NAME", "See 'chaosopt algorithms'.");
    private readonly Option<int?> islands = Flags.Count("--islands", "How many searches run in parallel.");

    private readonly Option<int?> concurrency =
        Flags.Count("--concurrency", "The most trials out at once. Set it to the number of workers.");

    private readonly Option<string> order =
        Flags.Text("--order", "ORDER", "Use answers in 'proposal' order, which is reproducible, or on 'arrival'.");

    public StudyArguments(Command command)
    {
        command.Add(file);
        Array.ForEach<Option>(
            [seed, evaluations, target, time, patience, algorithm, islands, concurrency, order], command.Add);
    }

    public static Argument<string> File() => new("STUDY") { Description = "A study file, in TOML or JSON." };

    public string PathOf(ParseResult parsed) => parsed.GetRequiredValue(file);

    public string Folder(ParseResult parsed) => ProgramArguments.FolderOf(parsed.GetRequiredValue(file));

    /// <summary>The plan of the study with its overrides.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="outputs">The options that name files to write, none of which may be an input.</param>
    /// <exception cref="StudyException">It names the option or the file's line that is at fault.</exception>
    public StudyPlan Load(ParseResult parsed, params Option<string>[] outputs) =>
        Load(Document.Load(PathOf(parsed)), parsed, outputs);

    /// <summary>The same, where the file has been read already.</summary>
    public StudyPlan Load(Document document, ParseResult parsed, params Option<string>[] outputs)
    {
        Study study = StudyFile.Read(document, document.Stem);
        (string? Path, string Role)[] inputs =
        [
            (document.Source, "the study file"),
            (((study.Objective as FitObjective)?.Data.Source as FileRows)?.FullPath, "the data file"),
            ((study.Search.Known?.Source as KnownFile)?.FullPath, "the file of known results"),
        ];
        foreach (Option<string> output in outputs)
        {
            if (Array.Find(inputs, input => IsSameFile(parsed.GetValue(output), input.Path)).Role is { } role)
            {
                throw new StudyException(output.Name, $"This is {role}, which would be overwritten.");
            }
        }

        StudyOverrides overrides = Overrides(parsed);
        try
        {
            var plan = StudyPlan.Create(Override(study, overrides));
            foreach (string note in (plan.Problem.Fit?.Data.Notes ?? []).Concat(plan.Known?.Notes ?? []))
            {
                Terminal.Note(note);
            }

            if (plan.Options.Note is { } caution)
            {
                Terminal.Note(caution);
            }

            return plan;
        }
        catch (StudyException error)
        {
            throw overrides.NameOf(error.Key) is { } name
                ? new StudyException($"--{name}", error.Cause)
                : document.Locate(error);
        }
    }

    private static bool IsSameFile(string? one, string? other) =>
        one is not null && other is not null && Path.GetFullPath(one) == Path.GetFullPath(other);

    private static Study Override(Study study, StudyOverrides overrides)
    {
        Study changed = overrides.Apply(study);
        if (study.Search.Options.Keys.Except(changed.Search.Options.Keys).ToArray() is [_, ..] foreign)
        {
            Terminal.Note(
                $"Leaving out the options that {changed.Search.Algorithm} does not have: "
                + $"{Wording.List(foreign, "and")}.");
        }

        return changed;
    }

    private StudyOverrides Overrides(ParseResult parsed) => new()
    {
        Seed = parsed.GetValue(seed),
        Evaluations = parsed.GetValue(evaluations),
        Target = parsed.GetValue(target),
        Time = parsed.GetValue(time),
        Patience = parsed.GetValue(patience),
        Algorithm = parsed.GetValue(algorithm),
        Islands = parsed.GetValue(islands),
        Concurrency = parsed.GetValue(concurrency),
        Order = parsed.GetValue(order)?.ToLowerInvariant() switch
        {
            null => null,
            "proposal" => AnswerOrder.Proposal,
            "arrival" => AnswerOrder.Arrival,
            _ => throw new StudyException(order.Name, "It is 'proposal' or 'arrival'."),
        },
    };
}
