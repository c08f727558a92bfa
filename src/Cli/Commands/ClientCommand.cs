using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Cli.Progress;
using ChaosOpt.Client;
using ChaosOpt.Client.Programs;

namespace ChaosOpt.Cli.Commands;

/// <summary>
/// A command that talks to a cluster: it has the options that find one, and turns its faults into codes.
/// </summary>
internal abstract class ClientCommand : Command
{
    private readonly ClusterArguments cluster;

    protected ClientCommand(string name, string description, string timeoutName = "--timeout")
        : base(name, description)
    {
        cluster = new ClusterArguments(this, timeoutName);
        Add(Json);

        // The parser would quote a stray word, which is often the end of a connection string with no quotes.
        TreatUnmatchedTokensAsErrors = false;
    }

    protected Option<bool> Json { get; } = Flags.Json();

    protected static Argument<string> StudyId() => new("ID") { Description = "The id that 'submit' printed." };

    protected static StudyException IsExperiment(string id) => new(
        null, $"{id} is an experiment, which keeps no trials. 'chaosopt result {id} --csv FILE.csv' writes its runs.");

    /// <exception cref="StudyException">One of these options is given.</exception>
    protected static void Refuse(ParseResult parsed, IEnumerable<Option> options, string cause)
    {
        if (options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given)
        {
            throw new StudyException(given.Name, cause);
        }
    }

    /// <summary>A study's state, for a command that takes no experiment.</summary>
    protected static async Task<StudyState> StatusOfStudyAsync(
        ChaosOptClient client, string id, CancellationToken interruption)
    {
        try
        {
            return await client.GetStatusAsync(id, interruption);
        }
        catch (StudyNotFoundException) when (Rounds.StudyId.IsValid(id))
        {
            if (await client.Experiments.FindAsync(id, interruption) is null)
            {
                throw;
            }

            throw IsExperiment(id);
        }
    }

    /// <summary>
    /// Waits for a study's end, and prints the result as <c>run</c> does. Ctrl+C leaves the study running.
    /// </summary>
    protected static async Task<int> FollowAsync(
        ChaosOptClient client, StudyState state, bool json, bool progress, CancellationToken interruption)
    {
        StudyResult result = await (progress && !state.HasEnded
            ? ProgressDisplay.ShowAsync(state.TimeLimit, WatchAsync)
            : WatchAsync(_ => { }));
        ResultText.Print(result, json);
        if (state.HasEnded)
        {
            return ExitCode.Of(result);
        }

        Terminal.Note($"The study stays on the cluster. 'chaosopt cancel {state.Id}' ends it.");
        return ExitCode.Interrupted;

        async Task<StudyResult> WatchAsync(Action<StudyResult> show)
        {
            string? told = null;
            bool hasAdvised = false;
            try
            {
                await foreach (StudyState next in client.WatchAsync(state.Id, interruption))
                {
                    (state, string? hold) = (next, StateText.Hold(next));
                    if (hold is null && !next.HasEnded)
                    {
                        show(next.Result);
                    }
                    else if (hold is not null && hold != told && (progress || next.Fault is not null))
                    {
                        Terminal.Note(hold);
                    }

                    if (next.Advice is { } advice && !hasAdvised && progress)
                    {
                        Terminal.Note(advice);
                        hasAdvised = true;
                    }

                    told = hold;
                }
            }
            catch (OperationCanceledException) when (interruption.IsCancellationRequested)
            {
                // The last state that came is the best so far.
            }

            return state.Result;
        }
    }

    protected bool NamesCluster(ParseResult parsed) => cluster.AreGiven(parsed);

    protected void RefuseStrayWords(ParseResult parsed)
    {
        if (parsed.UnmatchedTokens.Count > 0)
        {
            throw new StudyException(
                null, $"There is an extra argument. A connection string needs quotes. See 'chaosopt {Name} --help'.");
        }
    }

    /// <summary>Follows a study to its end and meanwhile, where there is a job, answers its trials.</summary>
    protected async Task<int> WorkAndFollowAsync(
        ChaosOptClient client,
        StudyState state,
        ProgramRunner? job,
        ParseResult parsed,
        bool progress,
        CancellationToken interruption)
    {
        await using ProgramWorker? worker =
            ProgramArguments.Start(state.HasEnded ? null : job, client.Operations, state.Id, null, interruption);
        int code = await FollowAsync(client, state, parsed.GetValue(Json), progress, worker?.Stopped ?? interruption);
        Terminal.Out.Flush();
        return worker?.Fault is { } fault && code == ExitCode.Interrupted ? throw fault : code;
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="waits">Whether the work waits for a study.</param>
    /// <param name="work">What to do with the client, until the token says Ctrl+C. It gives the exit code.</param>
    protected async Task<int> UseClientAsync(
        ParseResult parsed, bool waits, Func<ChaosOptClient, CancellationToken, Task<int>> work)
    {
        RefuseStrayWords(parsed);
        using var interruption = new Interruption();
        try
        {
            await using var client = new ChaosOptClient(cluster.Read(parsed, waits));
            int code = await work(client, interruption.Token);
            Terminal.Out.Flush();
            return code;
        }
        catch (StudyNotFoundException error)
        {
            Terminal.Error($"{error.Message} 'chaosopt list' shows the ids.");
            return ExitCode.BadInput;
        }
        catch (ClusterException error)
        {
            Terminal.Error(error.Message);
            return ExitCode.Failure;
        }
        catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
    }
}
