using System.Globalization;

namespace ChaosOpt.Trials;

/// <summary>
/// A <see cref="Trial.Id"/>. It holds all that the journal needs, so an answer can be stored after a crash even before
/// the replay has asked for it again.
/// </summary>
/// <param name="Incarnation">The submission of the study to which it belongs.</param>
/// <param name="Round">The round that asked for it.</param>
/// <param name="Key">Its <see cref="TrialKey"/>.</param>
internal readonly record struct TrialId(string Incarnation, long Round, Guid Key)
{
    /// <exception cref="ArgumentException">The text is no trial's id.</exception>
    public static TrialId Parse(string trial) =>
        trial?.Split('-', 4) is [{ Length: <= 32 } incarnation, var round, var key]
        && long.TryParse(round, NumberStyles.None, CultureInfo.InvariantCulture, out long number)
        && Guid.TryParseExact(key, "N", out Guid hash)
            ? new TrialId(incarnation, number, hash)
            : throw new ArgumentException("No study has handed out a trial with that id.", nameof(trial));

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Incarnation}-{Round}-{Key:N}");
}
