namespace ChaosOpt.Client.Programs;

/// <summary>
/// Tells a program that has broken from one that fails at some points, so that a worker gives up before it has spent
/// the budget. Where no worker has ever had a value, the study itself stops.
/// </summary>
internal sealed class FailureStreak
{
    private const int Shortest = 10;

    private readonly Lock gate = new();
    private int length;
    private int? longestSurvived;

    /// <summary>Counts an answer, and gives the number of failures in a row that end with it.</summary>
    public int Count(Answer answer)
    {
        lock (gate)
        {
            (length, longestSurvived) =
                answer.Failure is null ? (0, Math.Max(longestSurvived ?? 0, length)) : (length + 1, longestSurvived);
            return length;
        }
    }

    /// <summary>Whether so many failures in a row are far more than this worker, or else the study, has seen.</summary>
    public async Task<bool> IsHopelessAsync(int failures, Func<Task<StudyResult>>? standing)
    {
        if (longestSurvived is not null || standing is null)
        {
            return failures >= Shortest * (Shortest + (longestSurvived ?? 0));
        }

        if (failures < Shortest || await standing().ConfigureAwait(false) is not { Best: not null } study)
        {
            return false;
        }

        // The study's counts may or may not hold this worker's failures yet.
        long others = Math.Max(0, study.FailedEvaluations - failures);
        long valid = study.Evaluations - others - failures;
        return valid > 0 && failures >= Shortest * (1 + (10.0 * others / (others + valid)));
    }
}
