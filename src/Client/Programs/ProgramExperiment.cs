using ChaosOpt.Comparisons;
using ChaosOpt.Rounds;

namespace ChaosOpt.Client.Programs;

/// <summary>
/// Runs an experiment that has programs, in this process, since a silo never runs one. It takes one problem at a time,
/// so that the runs under way share one program and its slots.
/// </summary>
internal sealed class ProgramExperiment
{
    private readonly Experiment experiment;
    private readonly LocalExperiment local;

    /// <summary>For each problem, its program if it has one, and the most evaluations of one of its runs.</summary>
    private readonly (ProgramRunner? Runner, long Budget)[] problems;

    private int done;

    /// <param name="experiment">An experiment that has been read from a file.</param>
    /// <param name="prepare">Gives the runner of a problem's program.</param>
    /// <exception cref="StudyException">A program's files cannot be used.</exception>
    public ProgramExperiment(Experiment experiment, Func<ExperimentProblem, StudyPlan, ProgramRunner?> prepare)
    {
        (this.experiment, local) = (experiment, new LocalExperiment(experiment));
        problems = [.. experiment.Problems.Select(Prepare)];

        (ProgramRunner?, long) Prepare(ExperimentProblem problem, int place) =>
            problem.Study.Objective is CommandObjective
            && local.Runs.Plan(local.Runs.RunsOf(place).First()).Plan is var plan
                ? (prepare(problem, plan), plan.Budget!.Value)
                : (null, 0);
    }

    public string Id => local.Id;

    /// <summary>How many runs have ended. Any thread may ask.</summary>
    public int Done => Volatile.Read(ref done);

    /// <summary>Why it gave up on a program; null where it has not.</summary>
    public Exception? Fault { get; private set; }

    /// <summary>Takes over a journal's runs, and gives the most calls that the others can take.</summary>
    public double Resume(ExperimentJournal journal)
    {
        double calls = 0;
        foreach ((int place, ExperimentProblem problem) in experiment.Problems.Index())
        {
            int tries = problem.Study.Objective is CommandObjective command ? 1 + command.Retries : 0;
            foreach (int run in local.Runs.RunsOf(place))
            {
                bool hasEnded = (local.Records[run] = journal.RecordOf(run)) is not null;
                done += hasEnded ? 1 : 0;
                calls += hasEnded ? 0 : (double)tries * Math.Max(0, problems[place].Budget - journal.AnswersOf(run));
            }
        }

        return calls;
    }

    /// <summary>Computes the runs that are left, until they have ended, or there is a <see cref="Fault"/>.</summary>
    /// <param name="journal">Keeps each answer and each run.</param>
    /// <param name="threads">How many runs of a problem with no program are computed at once.</param>
    /// <param name="firstFailure">Hears why each program's first failed call did.</param>
    /// <param name="interruption">Ends it early, with a result that holds the runs that have ended.</param>
    /// <exception cref="IOException">The journal cannot be written.</exception>
    public async Task<ExperimentResult> RunAsync(
        ExperimentJournal journal, int threads, Action<string> firstFailure, CancellationToken interruption)
    {
        for (int place = 0; place < problems.Length && Fault is null; place++)
        {
            IEnumerable<int> runs = local.Runs.RunsOf(place);
            if (problems[place].Runner is not { } runner)
            {
                // Such runs can be computed again, so they are not worth a wait for the disk.
                await ComputeAsync(runs, threads, null, line => journal.Add(line, durably: false), interruption)
                    .ConfigureAwait(false);
                continue;
            }

            bool hasWorked = runs.Any(journal.Knows);
            var worker = new ExperimentWorker(runner, journal, hasWorked, firstFailure, interruption);
            await using (worker.ConfigureAwait(false))
            {
                await ComputeAsync(runs, runner.Parallel, worker, worker.Store, worker.Stopped).ConfigureAwait(false);
                Fault = worker.Fault;
            }
        }

        return local.ToResult();
    }

    private Task ComputeAsync(
        IEnumerable<int> runs, int lanes, ExperimentWorker? worker, Action<JournalLine> store, CancellationToken stop)
    {
        return local.ComputeAsync(runs, lanes, worker is null ? null : worker.WorkAsync, Ended, stop);

        void Ended(int run, RunRecord record)
        {
            store(new JournalLine(run) { Record = record });
            Interlocked.Increment(ref done);
        }
    }
}
