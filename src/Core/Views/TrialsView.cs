using System.IO.Compression;
using ChaosOpt.Numerics;
using ChaosOpt.Problems;
using ChaosOpt.Rounds;

namespace ChaosOpt.Views;

/// <summary>What a view says of a study's trials. The page fetches them itself, and a report holds them.</summary>
/// <param name="Shown">Whether they are stored, or cheap enough to replay.</param>
internal sealed record TrialsView(bool Shown)
{
    /// <summary>About how many numbers a report holds: some 6 MB, where none repeats.</summary>
    public const int MostHeld = 500_000;

    /// <summary>The most numbers that a page asks a replay for.</summary>
    private const double MostReplayed = 1e6;

    /// <summary>An improvement is left out of a report only once about one in 2^16 of the others is left.</summary>
    private const int ImprovementRank = 16;

    /// <summary>In a report, how many trials there are, whether or not it holds them all.</summary>
    public long? Total { get; init; }

    /// <summary>In a report, its trials as <see cref="TrialCsv"/> writes them, in gzip and then base64.</summary>
    public string? Csv { get; init; }

    /// <summary>A running study is judged by its budget, so that its trials do not vanish as it grows.</summary>
    public static TrialsView Of(StudyPlan plan, StudyResult result)
    {
        double count = result.Status == StudyStatus.Running ? plan.Budget ?? long.MaxValue : result.Evaluations;
        return new(plan.HasWorkers
            || (count <= TrialReplay.Reach(plan) && count * (plan.Problem.Layout.SlotCount + 1) <= MostReplayed));
    }

    /// <summary>The trials for a report, with no local path and no worker's name.</summary>
    public static async Task<TrialsView> HoldAsync(
        Problem problem, IAsyncEnumerable<TrialRecord> trials, int most = MostHeld)
    {
        // Each trial has a rank, which half as many reach as the one below. Those of the lowest rank go first.
        List<(TrialRecord Trial, int Rank)> held = [];
        (long total, long size, int lowest) = (0, 0, 0);
        TrialRecord? best = null;
        await foreach (TrialRecord stored in trials.ConfigureAwait(false))
        {
            int rank = (int)ulong.TrailingZeroCount(RandomStream.Mix((ulong)++total));
            bool improves = stored.Feasible && !(problem.Sign * stored.Value >= problem.Sign * best?.Value);
            rank += improves ? ImprovementRank : 0;
            if (improves || rank >= lowest)
            {
                TrialRecord trial = Shared(stored);
                best = improves ? trial : best;
                held.Add((trial, rank));
                size += SizeOf(trial);
            }

            while (size > most && held.Count > 1)
            {
                lowest++;
                held.RemoveAll(each => each.Rank < lowest && !ReferenceEquals(each.Trial, best));
                size = held.Sum(each => SizeOf(each.Trial));
            }
        }

        using var packed = new MemoryStream();
        using (var csv = new GZipStream(packed, CompressionLevel.Optimal))
        {
            IAsyncEnumerable<TrialRecord> rows = held.Select(each => each.Trial).ToAsyncEnumerable();
            await TrialCsv.WriteTableAsync(csv, problem, rows, CancellationToken.None).ConfigureAwait(false);
        }

        return new(Shown: true) { Total = total, Csv = Convert.ToBase64String(packed.ToArray()) };

        // Sixteen characters of text pack to about the size of a number.
        long SizeOf(TrialRecord trial) =>
            problem.Layout.SlotCount + 1 + trial.Outputs.Count + ((trial.Failure?.Length ?? 0) / 16);
    }

    private static TrialRecord Shared(TrialRecord trial) => trial with
    {
        Worker = null,
        Failure = trial.Failure is { } failure ? LocalPaths.Hide(failure) : null,
        Folder = trial.Folder is { } folder ? LocalPaths.HideInArgument(folder) : null,
    };
}
