using System.CommandLine;
using System.Diagnostics;
using ChaosOpt.Cli.Output;
using ChaosOpt.Reproduction;
using ChaosOpt.Views;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt reproduce</c>: reruns the papers' experiments, and prints published beside measured.</summary>
internal sealed class ReproduceCommand : Command
{
    private static readonly TimeSpan BetweenNotes = TimeSpan.FromSeconds(5);

    private readonly Argument<string?> algorithm = new("ALGORITHM")
    {
        Description = "An algorithm, a paper's id (000 to 004), or bias. Default: all.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<int?> runs = Flags.Count("--runs", "Runs of each experiment. Default: the paper's.");
    private readonly Option<int?> threads = Flags.Count("--threads", "Threads that compute. Default: all processors.");
    private readonly ReportOption html;
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<bool> quiet = new("--quiet", "-q") { Description = "Show no progress." };

    public ReproduceCommand()
        : base("reproduce", "Rerun the papers' tables, and compare what they published with what is measured.")
    {
        Add(algorithm);
        html = new ReportOption(this);
        Array.ForEach<Option>([runs, threads, json, quiet], Add);
        SetAction(Reproduce);
    }

    /// <summary>Names the experiment that is running, every few seconds.</summary>
    private static Action<string> Notes(Paper paper, int place, int count)
    {
        Stopwatch? sinceNote = null;
        return experiment =>
        {
            if (sinceNote is null || sinceNote.Elapsed >= BetweenNotes)
            {
                Terminal.Note($"Running {paper.Id} ({place + 1} of {count}): {experiment}");
                sinceNote = Stopwatch.StartNew();
            }
        };
    }

    private void Reproduce(ParseResult parsed)
    {
        IReadOnlyList<Paper> papers = parsed.GetValue(algorithm) is { } name ? [Paper.Find(name)] : Paper.All;
        html.Check(parsed);
        List<PaperReport> reports = [];
        foreach ((int place, Paper paper) in papers.Index())
        {
            reports.Add(paper.Reproduce(new ReproductionRunner
            {
                Runs = parsed.GetValue(runs),
                Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
                Starting = parsed.GetValue(quiet) ? null : Notes(paper, place, papers.Count),
            }));
            if (!parsed.GetValue(json))
            {
                ReproductionText.Print(reports[^1]);
                Terminal.Out.Flush();
            }
        }

        var view = new ReproductionView(reports);
        if (parsed.GetValue(json))
        {
            Terminal.Out.WriteLine(view.ToJson());
        }
        else
        {
            ReproductionText.PrintRules();
        }

        html.Write(parsed, "reproduction", "Published beside measured · ChaosOpt", view.ToJson);
    }
}
