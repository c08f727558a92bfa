using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace ChaosOpt.Trials;

/// <summary>
/// A <see cref="Trial.Id"/>. It holds all that the journal needs, so an answer can be stored after a crash even before
/// the replay has asked for it again. No list says then which trials were handed out, so each id shows it by its seal.
/// </summary>
/// <param name="Seal">A hash of the rest, and of the submission of the study to which it belongs.</param>
/// <param name="Round">The round that asked for it.</param>
/// <param name="Key">Its <see cref="TrialKey"/>.</param>
internal readonly record struct TrialId(string Seal, long Round, Guid Key)
{
    private const int SealBytes = 6;

    public static TrialId Of(string incarnation, long round, Guid key)
    {
        string text = string.Create(CultureInfo.InvariantCulture, $"{incarnation}-{round}-{key:N}");
        return new(Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, SealBytes), round, key);
    }

    /// <exception cref="ArgumentException">The text is no trial's id.</exception>
    public static TrialId Parse(string trial) =>
        trial?.Split('-', 4) is [{ Length: 2 * SealBytes } seal, var round, var key]
        && long.TryParse(round, NumberStyles.None, CultureInfo.InvariantCulture, out long number)
        && Guid.TryParseExact(key, "N", out Guid hash)
            ? new TrialId(seal, number, hash)
            : throw new ArgumentException("No study has handed out a trial with that id.", nameof(trial));

    /// <summary>Whether that submission has handed it out, just so.</summary>
    public bool BelongsTo(string incarnation) => this == Of(incarnation, Round, Key);

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Seal}-{Round}-{Key:N}");
}
