using System.Security.Cryptography;
using System.Text.Unicode;
using ChaosOpt.Fits;

namespace ChaosOpt.Rounds;

/// <summary>
/// Makes ids such as <c>vessel-3f9a1c07b2e4</c>, which are safe in a file name, a URL and a command line.
/// </summary>
internal static class StudyId
{
    public const int Longest = 64;

    private const int LongestName = 40;

    /// <summary>Enough that 100,000 studies of one name share an id with a chance of 1 in 50,000.</summary>
    private const int Digits = 12;

    /// <summary>
    /// The id of a study that has its seed: the same in process, in a local store and on a cluster. There, the study
    /// that it continues counts too.
    /// </summary>
    public static string Of(Study study, FitRows? rows = null, string? parent = null)
    {
        string hash = StudyFile.Hash(study with { Objective = WithText(study.Objective, "") }, rows);
        return Create(study.Name, parent is null ? hash : Hash($"{hash}/{parent}"), Digits);
    }

    /// <summary>A C# function has no text, so that formula takes its place. All around it stays.</summary>
    public static Objective WithText(Objective given, string formula) =>
        given is not FunctionObjective ? given : new FormulaObjective(formula)
        {
            Goal = given.Goal,
            Constraints = given.Constraints,
            Let = given.Let,
            StatedTolerance = given.StatedTolerance,
        };

    /// <summary>The name in plain letters, and the first digits of the hash of what defines the study.</summary>
    public static string Create(string name, string hash, int digits)
    {
        string plain = string.Concat(name.Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-'));
        plain = string.Join('-', plain.Split('-', StringSplitOptions.RemoveEmptyEntries));
        plain = plain[..Math.Min(plain.Length, LongestName)].TrimEnd('-');
        return $"{(plain.Length == 0 ? "study" : plain)}-{hash[..digits]}";
    }

    /// <summary>The SHA-256 of a text's UTF-8, which it never holds whole.</summary>
    public static string Hash(string definition)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Span<byte> bytes = stackalloc byte[4096];
        for (ReadOnlySpan<char> rest = definition; !rest.IsEmpty;)
        {
            Utf8.FromUtf16(rest, bytes, out int read, out int written);
            hash.AppendData(bytes[..written]);
            rest = rest[read..];
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>Whether a text has the form of an id, made here or chosen by a user.</summary>
    public static bool IsValid(string id) =>
        id.Length is > 0 and <= Longest
        && char.IsAsciiLetterOrDigit(id[0])
        && id.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.');

    public static StudyException Invalid() => new(
        "id", $"An id has 1 to {Longest} letters, digits, '-', '_' and '.', and starts with a letter or a digit.");
}
