using System.Collections.Concurrent;
using ChaosOpt.Client;
using ChaosOpt.Grains;
using static ChaosOpt.Silo.Tests.Studies;
using static ChaosOpt.Tests.Trials.WorkerStudies;

namespace ChaosOpt.Silo.Tests;

public sealed class TrialWindowTests : IAsyncDisposable
{
    private readonly ServedStore served = new();

    /// <summary>With no checkpoint all is replayed, and with one after every round a full window is restored.</summary>
    [Theory]
    [InlineData("auto", AnswerOrder.Proposal, 0)]
    [InlineData("auto", AnswerOrder.Arrival, 3600)]
    [InlineData("de", AnswerOrder.Proposal, 3600)]
    [InlineData("de", AnswerOrder.Arrival, 0)]
    public async Task A_crash_in_mid_window_repeats_no_acknowledged_call(
        string algorithm, AnswerOrder order, int seconds)
    {
        var options =
            new StudyHostOptions { CheckpointInterval = TimeSpan.FromSeconds(seconds), WorkersSurvive = false };
        Study study = With(Smooth(algorithm, 80), 6, order);
        List<string> acknowledged = [];
        await served.StartAsync(options);
        string id = (await served.Client.SubmitAsync(study, null, Token)).Id;
        for (int crash = 0; crash < 2; crash++)
        {
            // It answers the newer of two trials first, and dies with one in hand.
            await using (TrialSession session = await served.Client.JoinAsync(id, Token))
            {
                for (int pair = 0; pair < 13; pair++)
                {
                    Trial[] trials = [(await session.AskAsync(Token))!, (await session.AskAsync(Token))!];
                    foreach (Trial trial in Enumerable.Reverse(trials).Take(pair < 12 ? 2 : 1))
                    {
                        await session.TellAsync(trial, Steps(trial.Point), Token);
                        acknowledged.Add($"{trial.Point}");
                    }
                }
            }

            await served.StartAsync(options);
        }

        ConcurrentQueue<string> asked = [];
        StudyResult result = await served.Client.WorkAsync(id, Delayed(Steps, asked), 4, Token);

        List<TrialRecord> table = await served.Client.Trials.ReadAsync(id, Token).ToListAsync(Token);
        Assert.Equal((80, 80), (result.Evaluations, acknowledged.Union(asked).Count()));
        Assert.Equal(acknowledged.Concat(asked).Order(), table.Select(trial => $"{trial.Variables}").Order());
        if (order == AnswerOrder.Proposal)
        {
            Assert.Equal(Essence(await Optimizer.RunAsync(study, Delayed(Steps, []), 1, null, Token)), Essence(result));
        }
    }

    [Fact]
    public async Task The_status_names_the_key_while_workers_outnumber_the_window()
    {
        await served.StartAsync(new StudyHostOptions());
        string id = (await served.Client.SubmitAsync(With(Smooth("de", 50), 2), null, Token)).Id;
        await using TrialSession session = await served.Client.JoinAsync(id, Token);
        await Task.WhenAll(session.AskAsync(Token), session.AskAsync(Token));
        Assert.Null((await served.Client.GetStatusAsync(id, Token)).Advice);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));

        Task third = session.AskAsync(patience.Token);
        StudyState state;
        while ((state = await served.Client.GetStatusAsync(id, patience.Token)).Advice is null)
        {
            await Task.Delay(50, patience.Token);
        }

        Assert.Contains("concurrency = 3 under [search]", state.Advice, StringComparison.Ordinal);
        Assert.False(third.IsCompleted);
        await patience.CancelAsync();
    }

    public ValueTask DisposeAsync() => served.DisposeAsync();
}
