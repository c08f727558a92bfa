using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Cli.Progress;
using ChaosOpt.Client;
using ChaosOpt.Client.Programs;
using ChaosOpt.Files;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt compare</c>: runs an experiment, on this machine or a cluster, and reports on it.</summary>
internal sealed class CompareCommand : ClientCommand
{
    private readonly Argument<string> file = new("EXPERIMENT") { Description = "An experiment file, in TOML or JSON." };
    private readonly StoreArguments local;
    private readonly ProgramArguments program;
    private readonly ReportArguments report;
    private readonly Option<bool> quiet = new("--quiet", "-q") { Description = "Show no progress." };

    private readonly Option<bool> onCluster =
        new("--cluster") { Description = "Run on a cluster, found as 'submit' finds it. Its options imply this." };

    public CompareCommand()
        : base("compare", "Run algorithms on problems with many seeds, and report with statistics.")
    {
        Add(file);
        local = new StoreArguments(this);
        program = new ProgramArguments(this);
        report = new ReportArguments(this, Json, new ReportOption(this));
        Array.ForEach<Option>([quiet, onCluster], Add);
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private void Announce(Job job, ExperimentState state, bool isNew)
    {
        if (isNew && job.Parsed.GetValue(quiet))
        {
            return;
        }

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
        Experiment experiment = ExperimentFile.Load(Document.Load(parsed.GetRequiredValue(file)), inputs);
        report.Check(parsed, inputs);
        string definition = ExperimentFile.ToJson(experiment);
        var job = new Job(experiment, definition, ExperimentFile.IdOf(experiment, definition), parsed);
        if (!remote && experiment.Problems.Any(problem => problem.Study.Objective is CommandObjective))
        {
            return RunProgramsAsync(job);
        }

        experiment.CheckForSilos();
        program.NoteIfGiven(parsed, "no problem has a command");
        return remote
            ? UseClientAsync(parsed, waits: true, (client, stop) => RunOnClusterAsync(job, client.Experiments, stop))
            : RunHereAsync(job);
    }

    private Task<int> RunProgramsAsync(Job job)
    {
        EmbeddedRunOptions options = local.Read(job.Parsed);
        var runs = new ProgramExperiment(
            job.Experiment, (problem, plan) => program.JobFor(plan, problem.Folder!, job.Parsed, options.Store));
        return new ProgramComparison(job.Experiment, runs, options)
        {
            IsQuiet = job.Parsed.GetValue(quiet),
            Announce = (state, isNew) => Announce(job, state, isNew),
            Show = result => report.Show(job.Parsed, result),
        }.RunAsync();
    }

    private async Task<int> RunHereAsync(Job job)
    {
        using var interruption = new Interruption();
        try
        {
            await using EmbeddedExperiment host =
                await EmbeddedExperiment.StartAsync(job.Experiment.Name, job.Definition, local.Read(job.Parsed));
            var experiments = new ExperimentClient(host.Grains, ExperimentFollower.Patience);
            ExperimentState? earlier = await experiments.FindAsync(job.Id, CancellationToken.None);
            if (earlier is null)
            {
                ExperimentFollower.NoteNamesake(host.Namesakes);
            }

            ExperimentState state = await experiments.SubmitAsync(job.Id, job.Definition, CancellationToken.None);
            Announce(job, state, isNew: earlier is null);
            ExperimentFollower follower = Follower(job, experiments);
            state = await follower.WaitAsync(state, !job.Parsed.GetValue(quiet), interruption.Token);
            if (state.Status == StudyStatus.Running)
            {
                state = await experiments.CancelAsync(job.Id, CancellationToken.None);
            }

            int code = await follower.ReportAsync(state, CancellationToken.None);
            if (state.Status == StudyStatus.Completed)
            {
                host.Finish();
                return code;
            }

            return ExperimentFollower.Unfinished(state.Status);
        }
        catch (Exception error) when (error is StoreException or ClusterException)
        {
            Terminal.Error(
                error is StoreException ? error.Message : $"The store fails: {error.GetBaseException().Message}");
            return ExitCode.Failure;
        }
    }

    private async Task<int> RunOnClusterAsync(Job job, ExperimentClient experiments, CancellationToken interruption)
    {
        bool isNew = await experiments.FindAsync(job.Id, interruption) is null;
        if (!isNew && local.Read(job.Parsed).Fresh)
        {
            await experiments.DeleteAsync(job.Id, interruption);
            isNew = true;
        }

        ExperimentState state = await experiments.SubmitAsync(job.Id, job.Definition, interruption);
        state = state.Status == StudyStatus.Paused ? await experiments.ResumeAsync(job.Id, interruption) : state;
        Announce(job, state, isNew);
        return await Follower(job, experiments).FollowAsync(state, !job.Parsed.GetValue(quiet), interruption);
    }

    private ExperimentFollower Follower(Job job, ExperimentClient experiments) =>
        new(experiments, result => report.Show(job.Parsed, result));

    private sealed record Job(Experiment Experiment, string Definition, string Id, ParseResult Parsed);
}
