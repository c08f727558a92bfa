using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client;
using ChaosOpt.Client.Programs;
using ChaosOpt.Files;
using ChaosOpt.Files.Sections;
using ChaosOpt.Rounds;

namespace ChaosOpt.Cli.Commands;

/// <summary><c>chaosopt submit</c>: hands a study or an experiment to a cluster, and prints its id or result.</summary>
internal sealed class SubmitCommand : ClientCommand
{
    private readonly StudyArguments arguments;
    private readonly ProgramArguments program;
    private readonly ReportOption report;
    private readonly ReportArguments comparison;
    private readonly Option<string> id =
        Flags.Text("--id", "ID", "An id of your own, in place of the generated one.");
    private readonly Option<string> parent =
        Flags.Text("--continue", "ID", "Go on from that study's trials. They count towards the budget.");

    private readonly Option<bool> wait = new("--wait") { Description = "Wait, and print the result as 'run' does." };
    private readonly Option<bool> quiet = new("--quiet", "-q") { Description = "Show no progress." };

    public SubmitCommand()
        : base("submit", "Submit a study or an experiment to a cluster and print its id.")
    {
        int common = Options.Count;
        arguments = new StudyArguments(this);
        program = new ProgramArguments(this);
        Option[] ofStudies = [.. Options.Skip(common), parent];
        report = new ReportOption(this);
        comparison = new ReportArguments(this, Json, report);
        Array.ForEach<Option>([id, parent, wait, quiet], Add);
        SetAction((parsed, _) =>
        {
            var document = Document.Load(arguments.PathOf(parsed));
            if (StudySection.IsExperiment(document.Root))
            {
                Refuse(parsed, ofStudies, "It goes with a study. An experiment's settings are in its file.");
                return SubmitExperimentAsync(document, parsed);
            }

            Refuse(parsed, comparison.OfExperiments, "It goes with an experiment.");
            StudyPlan plan = arguments.Load(document, parsed, report.Option);
            RefuseUnlessWaiting(parsed);
            report.Check(parsed);
            return UseClientAsync(
                parsed, parsed.GetValue(wait),
                (client, interruption) => SubmitAsync(client, plan, parsed, interruption));
        });
    }

    private void RefuseUnlessWaiting(ParseResult parsed)
    {
        foreach (Option option in parsed.GetValue(wait) ? [] : comparison.OfExperiments.Prepend(report.Option))
        {
            Refuse(parsed, [option], $"It needs --wait. Or write it later, with 'chaosopt result ID {option.Name}'.");
        }
    }

    private Task<int> SubmitExperimentAsync(Document file, ParseResult parsed)
    {
        List<string> inputs = [];
        Experiment experiment = ExperimentFile.Load(file, inputs);
        experiment.CheckForSilos();
        RefuseUnlessWaiting(parsed);
        comparison.Check(parsed, inputs);
        return UseClientAsync(parsed, parsed.GetValue(wait), async (client, interruption) =>
        {
            ExperimentState state =
                await client.Experiments.SubmitSettledAsync(experiment, parsed.GetValue(id), interruption);
            if (state.Status != StudyStatus.Running)
            {
                Terminal.Note($"{state.Id} was submitted before, and is {ExperimentText.Word(state)}.");
            }
            else if (parsed.GetValue(wait) && !parsed.GetValue(quiet))
            {
                Terminal.Note($"Submitted as {state.Id}.");
            }

            if (parsed.GetValue(wait))
            {
                return await new ExperimentFollower(client.Experiments, result => comparison.Show(parsed, result))
                    .FollowAsync(state, !parsed.GetValue(quiet), interruption);
            }

            Terminal.Out.WriteLine(parsed.GetValue(Json) ? state.ToJson() : state.Id);
            return ExitCode.Success;
        });
    }

    private async Task<int> SubmitAsync(
        ChaosOptClient client, StudyPlan plan, ParseResult parsed, CancellationToken interruption)
    {
        Study study = plan.Given;

        // A program's files need to be only where it runs.
        bool namesFiles = study.Objective is CommandObjective { NamesFiles: true };
        ProgramRunner? job =
            namesFiles && !parsed.GetValue(wait) ? null : program.JobFor(plan, arguments.Folder(parsed), parsed);
        StudyState state =
            await client.Operations.SubmitAsync(study, parsed.GetValue(id), parsed.GetValue(parent), interruption);
        if (state.Result.Status != StudyStatus.Running)
        {
            Terminal.Note(
                $"{state.Id} was submitted before, and is {StateText.Word(state)}. Delete it to run it again.");
        }
        else if (parsed.GetValue(wait) && !parsed.GetValue(quiet))
        {
            Terminal.Note($"Submitted as {state.Id}.");
        }

        if (state.Capacity is var (silos, threads) && !parsed.GetValue(quiet)
            && plan.AdviseOnIdleThreads(silos, threads) is { } advice)
        {
            Terminal.Note(advice);
        }

        bool works = job is not null && parsed.GetValue(wait);
        if (study.Objective is WorkerObjective && !works && !state.HasEnded && !parsed.GetValue(quiet))
        {
            string what = namesFiles ? "--study FILE" : "-- PROGRAM";
            Terminal.Note($"It waits for workers, such as 'chaosopt work {state.Id} {what}'.");
        }

        if (parsed.GetValue(wait))
        {
            int code;
            try
            {
                code = await WorkAndFollowAsync(client, state, job, parsed, !parsed.GetValue(quiet), interruption);
            }
            catch (ProgramException fault)
            {
                // The best so far has been printed, and deserves its report too.
                Terminal.Error(fault.Message);
                code = ExitCode.Failure;
            }

            await report.WriteAsync(parsed, client.Operations, state.Id, plan);
            return code;
        }

        Terminal.Out.WriteLine(parsed.GetValue(Json) ? state.ToJson() : state.Id);
        return ExitCode.Success;
    }
}
