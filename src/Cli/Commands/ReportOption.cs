using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Reports;
using ChaosOpt.Views;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>--report FILE.html</c>, for every command that has it.</summary>
internal sealed class ReportOption
{
    /// <summary>A report follows Ctrl+C too, and must not then wait for ever on a cluster that has gone.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public ReportOption(Command command) => command.Add(Option);

    public Option<string> Option { get; } =
        Flags.Path("--report", "FILE.html", "Write a report with charts, as one file that works offline.");

    /// <summary>Refuses, before any work, a report that could not be written or would replace another file.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="others">The files that the command reads, or writes otherwise.</param>
    /// <exception cref="StudyException">It names the option and the cause.</exception>
    public void Check(ParseResult parsed, params IEnumerable<string?> others)
    {
        if (parsed.GetValue(Option) is not { } path)
        {
            return;
        }

        string full = Path.GetFullPath(path);
        string? fault = Directory.Exists(full) ? "is a folder, not a file"
            : others.Any(other => other is not null && Path.GetFullPath(other) == full)
                ? "is used by the command itself, and would be overwritten"
            : Path.GetExtension(full).ToUpperInvariant() is not (".HTML" or ".HTM")
                ? "does not end in .html, which browsers need to open it"
            : null;
        try
        {
            ReportFile.Probe(fault is null ? path : throw new StudyException(Option.Name, $"{path} {fault}."));
        }
        catch (IOException error)
        {
            throw new StudyException(Option.Name, error.Message);
        }
    }

    /// <summary>Writes the report, if one was asked for, after all that has been printed.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="kind">Names the module <c>report/KIND.js</c>, which draws it.</param>
    /// <param name="title">The title of the browser's tab.</param>
    /// <param name="json">Gives its data.</param>
    /// <exception cref="IOException">It cannot be written.</exception>
    public void Write(ParseResult parsed, string kind, string title, Func<string> json)
    {
        if (parsed.GetValue(Option) is { } path)
        {
            Terminal.Out.Flush();
            ReportFile.Write(path, kind, title, json());
            Announce(path);
        }
    }

    /// <summary>Writes a study's report, if one was asked for, after all that has been printed.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="studies">Where the study is.</param>
    /// <param name="id">Its id.</param>
    /// <param name="plan">The study where it is at hand, which spares fetching its data.</param>
    /// <param name="shown">The result that was printed, where it may differ from the stored one.</param>
    /// <exception cref="IOException">It cannot be written.</exception>
    public async Task WriteAsync(
        ParseResult parsed, StudyOperations studies, string id, StudyPlan? plan = null, StudyResult? shown = null)
    {
        if (parsed.GetValue(Option) is not { } path)
        {
            return;
        }

        Terminal.Out.Flush();
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            StudySnapshot snapshot = await studies.GetSnapshotAsync(id, patience.Token);
            plan ??= StudyPlan.Create(await studies.GetStudyAsync(id, patience.Token));
            snapshot = snapshot with { State = snapshot.State with { Result = shown ?? snapshot.State.Result } };
            IAsyncEnumerable<TrialRecord> trials = studies.Trials.ReadAsync(id, patience.Token).Select(trial =>
            {
                // A long table may take its time, as long as it keeps coming.
                patience.CancelAfter(Patience);
                return trial;
            });
            await new StudyReport(new StudyViewer(plan, TimeProvider.System), snapshot).WriteAsync(path, trials);
        }
        catch (Exception error) when (error is ClusterException or OperationCanceledException)
        {
            string cause = error is ClusterException ? error.Message : "The cluster does not answer.";
            throw new IOException($"The report {path} cannot be written: {cause}", error);
        }

        Announce(path);
    }

    /// <summary>Writes the report of a computed study that no silo holds.</summary>
    /// <exception cref="IOException">It cannot be written.</exception>
    public static async Task WriteAsync(string path, StudyPlan plan, StudySnapshot snapshot)
    {
        StudyResult result = snapshot.State.Result;
        plan = plan.Reseed(result.Seed);
        await new StudyReport(new StudyViewer(plan, TimeProvider.System), snapshot)
            .WriteAsync(path, TrialReplay.Read(plan, result.Evaluations).ToAsyncEnumerable());
        Announce(path);
    }

    private static void Announce(string path) => Terminal.Note($"Wrote the report to {path}.");
}
