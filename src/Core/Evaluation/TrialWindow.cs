using ChaosOpt.Space;
using ChaosOpt.Trials;

namespace ChaosOpt.Evaluation;

/// <summary>Keeps several of an island's trials out, and tells their results to an <see cref="IProposer"/>.</summary>
/// <param name="evaluator">Confines the positions, and enters the results.</param>
/// <param name="record">The island's counts.</param>
/// <param name="workers">Gets the answers, where workers give them.</param>
/// <param name="state">The trials that are out.</param>
internal sealed class TrialWindow(Evaluator evaluator, IslandRecord record, TrialCaller? workers, WindowState state)
{
    private readonly List<PendingTrial> pending = state.Pending;

    /// <summary>How many trials are out.</summary>
    public int Count => pending.Count;

    /// <summary>The key of each. Only workers' trials have one.</summary>
    public Guid[] Keys => [.. pending.Select(trial => workers?.KeyOf(trial) ?? Guid.Empty)];

    /// <summary>Proposes for the workers that a batch would leave idle; null to let them wait.</summary>
    public IProposer? Filler { get; set; }

    private long NextNumber => Math.Max(state.Proposals, record.Used + Count) + 1;

    private bool HasRoom => Count < Math.Min(evaluator.Concurrency, record.Counters.Allowance);

    /// <summary>
    /// Fills the window with a proposer's points, waits for the next result and tells it. In the order of proposals,
    /// a point thus depends only on the results that are at least a window older, and not on timing.
    /// </summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public ValueTask<Candidate> AdvanceAsync(IProposer proposer)
    {
        for (int dropped = 0; HasRoom;)
        {
            Add(proposer.Propose(NextNumber, pending));

            // Only a proposer that has nothing else to offer may spend a place on that.
            if (workers?.WouldIdle(pending) == true && dropped++ < evaluator.Concurrency)
            {
                pending.RemoveAt(Count - 1);
            }
        }

        return CollectAsync(proposer);
    }

    /// <summary>Waits for the next result, tells it to the proposer if there is one, and proposes nothing.</summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public async ValueTask<Candidate> CollectAsync(IProposer? proposer)
    {
        (PendingTrial trial, Candidate result) = await TakeAsync();
        proposer?.Tell(trial, new Observation(result));
        return result;
    }

    /// <summary>
    /// Sends a batch through the window. The <see cref="Filler"/> takes the places that it leaves free. With none, the
    /// window is emptied first, and the batch goes out whole.
    /// </summary>
    /// <exception cref="StepCutShortException">The search must not go on.</exception>
    public async ValueTask StreamAsync(Batch batch)
    {
        // The batch may be the one that results are collected in.
        double[][] positions = [.. Enumerable.Range(0, batch.Count).Select(batch.Points.Column)];
        (string? asker, var results) = (record.Asker, new Candidate[positions.Length]);
        Dictionary<long, int> members = [];
        for (int sent = 0; Filler is null ? Count > 0 : sent < positions.Length || members.Count > 0;)
        {
            while (Filler is not null && HasRoom)
            {
                bool isMember = sent < positions.Length;
                Add(isMember ? positions[sent] : Filler.Propose(NextNumber, pending));
                record.Asker = asker;
                if (isMember)
                {
                    members[pending[^1].Number] = sent++;
                }
            }

            (PendingTrial trial, Candidate result) = await TakeAsync();
            if (members.Remove(trial.Number, out int member))
            {
                results[member] = result;
            }
            else
            {
                Filler?.Tell(trial, new Observation(result));
            }
        }

        for (int member = 0; member < positions.Length; member++)
        {
            batch.Points.WriteColumn(member, results[member]?.Position ?? positions[member]);
        }

        if (Filler is null)
        {
            await evaluator.EvaluateAsync(batch);
        }
        else
        {
            record.Show(batch, results);
        }
    }

    private void Add(double[] proposal)
    {
        double[] position = [.. proposal];
        evaluator.Confine(position);
        var trial = new PendingTrial(state.Proposals = NextNumber, position, record.Asker, record.Counters.Round);
        trial.IsRepeat = workers?.HasAsked(trial, pending) ?? false;
        pending.Add(trial);
    }

    private async ValueTask<(PendingTrial, Candidate)> TakeAsync()
    {
        (int Place, Outcome? Outcome)? next = Count == 0 ? null
            : workers is null ? (0, null)
            : await workers.AskAsync(pending);
        (int place, Outcome? outcome) = next ?? throw new StepCutShortException();
        PendingTrial trial = pending[place];
        pending.RemoveAt(place);
        return (trial, await evaluator.EnterAsync(trial, outcome));
    }
}

/// <summary>An island's pending trials. They are saved with it, and stay on offer from one round to the next.</summary>
internal sealed class WindowState
{
    public List<PendingTrial> Pending { get; init; } = [];

    /// <summary>How many proposals the island has made.</summary>
    public long Proposals { get; set; }
}
