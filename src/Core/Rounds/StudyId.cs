using System.Security.Cryptography;
using System.Text;

namespace ChaosOpt.Rounds;

/// <summary>Makes ids such as <c>vessel-3f9a1c</c>, which are safe in a file name, a URL and a command line.</summary>
internal static class StudyId
{
    private const int LongestName = 40;

    /// <summary>The name in plain letters, and the first digits of the hash of a text that defines the study.</summary>
    public static string Create(string name, string definition, int digits = 6)
    {
        string plain = string.Concat(name.Select(c => char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-'));
        plain = string.Join('-', plain.Split('-', StringSplitOptions.RemoveEmptyEntries));
        plain = plain[..Math.Min(plain.Length, LongestName)].TrimEnd('-');
        string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(definition)));
        return $"{(plain.Length == 0 ? "study" : plain)}-{hash[..digits]}";
    }
}
