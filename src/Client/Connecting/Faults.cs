using System.Net.Sockets;
using System.Security.Authentication;
using Npgsql;
using Orleans.Runtime.Messaging;

namespace ChaosOpt.Client.Connecting;

/// <summary>Puts a failed call or connection into a sentence for users, who know nothing of Orleans.</summary>
internal static class Faults
{
    public static string Tell(Exception error)
    {
        Exception[] chain = [.. Chain(error)];
        string inmost = chain[^1].Message.TrimEnd('.');
        return chain.OfType<PostgresException>().FirstOrDefault() is { } refusal ? Tell(refusal)
            : chain[^1] is NpgsqlException { IsTransient: false } ? $"The database cannot be used: {inmost}."
            : IsOfDatabase(error) ? $"The database does not answer: {inmost}."
            : chain.Any(each => each is AuthenticationException) ? $"The TLS handshake failed: {inmost}."
            : chain[^1] is SocketException ? $"{inmost}."
            : error is TimeoutException ? "No answer came in time."
            : chain.Any(each => each is ConnectionFailedException or SiloUnavailableException) ? "No silo answers."
            : $"{inmost}.";
    }

    /// <summary>Whether trying again cannot help, since the settings are at fault.</summary>
    public static bool IsFinal(Exception error) => Chain(error).Any(each => each is StudyException or PostgresException
    {
        SqlState: PostgresErrorCodes.InvalidPassword or PostgresErrorCodes.InvalidAuthorizationSpecification,
    });

    public static bool IsOfDatabase(Exception error) => Chain(error).Any(each => each is NpgsqlException);

    private static string Tell(PostgresException refusal) => refusal.SqlState == PostgresErrorCodes.UndefinedTable
        ? "No silo has used that database yet."
        : $"The database says: {refusal.MessageText}.";

    private static IEnumerable<Exception> Chain(Exception error)
    {
        for (Exception? each = error; each is not null; each = each.InnerException)
        {
            yield return each;
        }
    }
}
