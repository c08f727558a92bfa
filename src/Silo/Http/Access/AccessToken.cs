using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace ChaosOpt.Silo.Http.Access;

/// <summary>The secret that opens a silo's site. Only its hash is kept, so nothing can print it.</summary>
internal sealed class AccessToken
{
    private const int Shortest = 16;
    private const int Longest = 1024;

    private readonly byte[] hash;

    /// <exception cref="StudyException">It could be guessed, or not be sent in a header.</exception>
    public AccessToken(string text)
    {
        text = text.Trim();
        hash = text.Length is >= Shortest and <= Longest && !text.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? Hash(text)
            : throw new StudyException(
                null,
                $"A token has {Shortest} to {Longest} ASCII letters, digits and signs, and no space. "
                + "Make one with 'openssl rand -hex 32'.");
    }

    /// <summary>Takes a time that tells nothing of the token, not even its length.</summary>
    public bool Is(string text) => CryptographicOperations.FixedTimeEquals(hash, Hash(text));

    /// <summary>
    /// What a browser keeps in place of the token: a signed time, which every silo with this token accepts until then.
    /// </summary>
    public string Pass(DateTimeOffset until) => Sign(until.ToUnixTimeSeconds());

    public bool Signed(string pass, DateTimeOffset now) =>
        long.TryParse(pass.Split('.', 2)[0], NumberStyles.None, CultureInfo.InvariantCulture, out long until)
        && until > now.ToUnixTimeSeconds()
        && CryptographicOperations.FixedTimeEquals(Hash(Sign(until)), Hash(pass));

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private string Sign(long until)
    {
        string time = until.ToString(CultureInfo.InvariantCulture);
        return $"{time}.{Convert.ToHexStringLower(HMACSHA256.HashData(hash, Encoding.UTF8.GetBytes(time)))}";
    }
}
