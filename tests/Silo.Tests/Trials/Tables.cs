using ChaosOpt.Client.Operations;
using ChaosOpt.Grains;
using static ChaosOpt.Silo.Tests.Studies;

namespace ChaosOpt.Silo.Tests.Trials;

/// <summary>Fills and reads trial tables as a client does.</summary>
internal static class Tables
{
    public static readonly StudyHostOptions Eager = new()
    {
        Threads = 2,
        LeaseTime = TimeSpan.FromMinutes(1),
        CheckpointInterval = TimeSpan.Zero,
    };

    public static Task<List<TrialRecord>> TableAsync(this StudyOperations client, string id) =>
        client.Trials.ReadAsync(id, Token).ToListAsync(Token).AsTask();

    /// <summary>Answers up to so many trials, and then leaves. Gives those whose answers were acknowledged.</summary>
    public static async Task<List<Trial>> AnswerAsync(
        this StudyOperations client, string id, Func<Point, Answer> objective, int most = int.MaxValue)
    {
        List<Trial> answered = [];
        await using TrialSession session = await client.JoinAsync(id, Token);
        while (answered.Count < most
            && await session.AskAsync(Math.Min(64, most - answered.Count), Token) is [_, ..] trials)
        {
            await Task.WhenAll(trials.Reverse().Select(each => session.TellAsync(each, objective(each.Point), Token)));
            answered.AddRange(trials);
        }

        return answered;
    }

    /// <summary>The table has each of those trials once, and no other.</summary>
    public static void AssertHolds(IEnumerable<Trial> answered, IReadOnlyList<TrialRecord> table)
    {
        Assert.Equal(Enumerable.Range(1, table.Count), table.Select(row => (int)row.Number));
        Assert.Equal(
            answered.Select(trial => $"{trial.Point}").Order(StringComparer.Ordinal),
            table.Select(row => $"{row.Variables}").Order(StringComparer.Ordinal));
    }

    /// <summary>A row without what depends on the workers and the clock.</summary>
    public static string Describe(TrialRecord row) => FormattableString.Invariant(
        $"{row.Number} {row.Island} {row.Variables} {row.Value} {row.Violation} {row.Failure} {row.Proposer}");
}
