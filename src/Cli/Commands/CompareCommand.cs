using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Cli.Progress;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Experiments;
using ChaosOpt.Grains.Interfaces;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt compare</c>: runs an experiment, on an embedded silo or a cluster, and reports on it.</summary>
internal sealed class CompareCommand : ClientCommand
{
    /// <summary>How long a call is repeated where the local store fails, and runs are read after Ctrl+C.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Argument<string> file = new("EXPERIMENT") { Description = "An experiment file, in TOML or JSON." };
    private readonly StoreArguments local;
    private readonly ReportArguments report;
    private readonly Option<bool> quiet = new("--quiet", "-q") { Description = "Show no progress." };

    private readonly Option<bool> onCluster =
        new("--cluster") { Description = "Run on a cluster, found as 'submit' finds it. Its options imply this." };

    public CompareCommand()
        : base("compare", "Run algorithms on problems with many seeds, and report with statistics.")
    {
        Add(file);
        local = new StoreArguments(this);
        report = new ReportArguments(this, Json);
        Array.ForEach<Option>([quiet, onCluster], Add);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private static void Announce(Job job, ExperimentState state, bool isNew)
    {
        Experiment all = job.Experiment;
        string algorithms = Figures.Count(all.Algorithms.Count, "algorithm");
        string problems = Figures.Count(all.Problems.DistinctBy(problem => problem.Label).Count(), "problem");
        Terminal.Note(
            isNew ? $"{job.Id}: {Figures.Count(state.Runs, "run")} of {algorithms} on {problems}."
            : state.Status == StudyStatus.Completed ? "All runs are stored already. --fresh would compute them again."
            : $"Resuming {job.Id} after {new ExperimentStanding(state).Runs}. --fresh would start over.");
    }

    private Task<int> RunAsync(ParseResult parsed)
    {
        RefuseStrayWords(parsed);
        bool remote = parsed.GetValue(onCluster) || NamesCluster(parsed);
        if (remote)
        {
            local.RefuseLocalOptions(parsed);
        }

        List<string> inputs = [];
        Experiment experiment = ExperimentFile.Load(parsed.GetRequiredValue(file), inputs);
        report.Check(parsed, inputs);
        string definition = ExperimentFile.ToJson(experiment);
        var job = new Job(experiment, definition, ExperimentFile.IdOf(experiment, definition), parsed);
        return remote
            ? UseClientAsync(parsed, waits: true, (client, stop) => RunOnClusterAsync(job, client.Experiments, stop))
            : RunHereAsync(job);
    }

    private async Task<int> RunHereAsync(Job job)
    {
        using var interruption = new Interruption();
        try
        {
            await using EmbeddedExperiment host =
                await EmbeddedExperiment.StartAsync(job.Experiment.Name, job.Definition, local.Read(job.Parsed));
            var experiments = new ExperimentOperations(host.Grains, Patience);
            ExperimentState? earlier = await experiments.FindAsync(job.Id, CancellationToken.None);
            if (earlier is null && host.Namesakes.FirstOrDefault() is { } other)
            {
                Terminal.Note($"Starting over: the experiment differs from the unfinished one in {other}.");
            }

            ExperimentState state = await experiments.SubmitAsync(job.Id, job.Definition, CancellationToken.None);
            state = await FollowAsync(job, experiments, state, earlier is null, interruption.Token);
            if (state.Status == StudyStatus.Running)
            {
                state = (await experiments.CancelAsync(job.Id, CancellationToken.None))!;
            }

            int code = Report(job, state, await experiments.ReadAsync(state, CancellationToken.None));
            if (state.Status == StudyStatus.Completed)
            {
                host.Finish();
                return code;
            }

            Terminal.Note("Run the same command to resume.");
            return state.Status == StudyStatus.Cancelled ? ExitCode.Interrupted : ExitCode.Failure;
        }
        catch (Exception error) when (error is StoreException or ClusterException)
        {
            Terminal.Error(
                error is StoreException ? error.Message : $"The store fails: {error.GetBaseException().Message}");
            return ExitCode.Failure;
        }
    }

    private async Task<int> RunOnClusterAsync(Job job, ExperimentOperations experiments, CancellationToken interruption)
    {
        if (local.Read(job.Parsed).Fresh)
        {
            await experiments.DeleteAsync(job.Id, interruption);
        }

        bool isNew = await experiments.FindAsync(job.Id, interruption) is null;
        ExperimentState state = await experiments.SubmitAsync(job.Id, job.Definition, interruption);
        state = await FollowAsync(job, experiments, state, isNew, interruption);
        if (state.Status != StudyStatus.Running)
        {
            return Report(job, state, await experiments.ReadAsync(state, interruption));
        }

        Terminal.Note($"The experiment stays on the cluster. 'chaosopt cancel {job.Id}' stops it.");
        using var limit = new CancellationTokenSource(Patience);
        try
        {
            Report(job, state, await experiments.ReadAsync(state, limit.Token));
        }
        catch (OperationCanceledException)
        {
            Terminal.Note("The cluster has not sent the runs so far.");
        }

        return ExitCode.Interrupted;
    }

    private Task<ExperimentState> FollowAsync(
        Job job, ExperimentOperations experiments, ExperimentState state, bool isNew, CancellationToken interruption)
    {
        bool shows = !job.Parsed.GetValue(quiet);
        if (shows || !isNew)
        {
            Announce(job, state, isNew);
        }

        return shows && state.Status == StudyStatus.Running
            ? ProgressDisplay.ShowAsync(show =>
                experiments.WaitAsync(state, now => show(new ExperimentStanding(now)), interruption))
            : experiments.WaitAsync(state, null, interruption);
    }

    /// <summary>Shows what the stored runs say, and gives the exit code, unless Ctrl+C has another.</summary>
    private int Report(Job job, ExperimentState state, IReadOnlyList<RunRecord> runs)
    {
        report.Show(job.Parsed, job.Experiment.Name, runs, state.Runs);
        if (state.Status == StudyStatus.Failed)
        {
            Terminal.Error($"The experiment cannot continue: {state.Fault}");
        }

        if (runs.Count < state.Runs)
        {
            string why = state.Status == StudyStatus.Cancelled ? "was stopped" : "is not complete";
            string share = new ExperimentStanding(state with { Done = runs.Count }).Runs;
            Terminal.Note($"The experiment {why}: the report covers {share}.");
        }

        return runs.Count == state.Runs && runs.Any(run => run.Feasible) ? ExitCode.Success : ExitCode.Failure;
    }

    private sealed record Job(Experiment Experiment, string Definition, string Id, ParseResult Parsed);
}
