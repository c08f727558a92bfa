using System.Globalization;
using Npgsql;

namespace ChaosOpt.Client.Connecting;

/// <summary>
/// What <c>--database</c> names, for silos and clients alike. No message here repeats any of the user's text, since a
/// slip of one character can put the password into any part of it.
/// </summary>
internal sealed class DatabaseAddress
{
    /// <summary>libpq's names for what Npgsql calls otherwise.</summary>
    private static readonly Dictionary<string, string> LibpqNames = new(StringComparer.OrdinalIgnoreCase)
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    /// <summary>libpq's variables that guard a connection, and that Npgsql alone would not honour here.</summary>
    private static readonly (string Variable, string Key)[] Guards =
        [("PGSSLMODE", "SSL Mode"), ("PGCHANNELBINDING", "Channel Binding"), ("PGGSSENCMODE", "GSS Encryption Mode")];

    private readonly NpgsqlConnectionStringBuilder settings;

    private DatabaseAddress(NpgsqlConnectionStringBuilder settings) => this.settings = settings;

    /// <summary>
    /// Reads Npgsql's <c>key=value;...</c>, libpq's <c>key=value ...</c> or a <c>postgres://</c> URL.
    /// </summary>
    /// <param name="text">The text.</param>
    /// <param name="environment">Gives a variable's value; by default, this process's.</param>
    /// <exception cref="StudyException">It is none of these.</exception>
    public static DatabaseAddress Parse(string text, Func<string, string?>? environment = null)
    {
        text = text.Trim();
        NpgsqlConnectionStringBuilder settings;
        try
        {
            settings = text.Split("://", 2) is ["postgres" or "postgresql", var rest] ? FromUrl(rest)
                : !text.Contains(';') && text.Count(each => each == '=') > 1 ? FromWords(text)
                : new NpgsqlConnectionStringBuilder(text);
        }
        catch (Exception error)
            when (error is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            throw Unreadable();
        }

        foreach ((string variable, string key) in Guards.Where(guard => !settings.ShouldSerialize(guard.Key)))
        {
            if ((environment ?? Environment.GetEnvironmentVariable)(variable)?.Trim() is [_, ..] mode)
            {
                SetMode(settings, key, mode, variable);
            }
        }

        // Such a host or name has swallowed the setting after it, which may be the password.
        string shown = $"{settings.Host}{settings.Database}{settings.Username}";
        return string.IsNullOrEmpty(settings.Host) || shown.Contains('=') || !settings.Host.Split(',').All(IsHost)
            ? throw Unreadable()
            : new DatabaseAddress(settings);
    }

    /// <summary>
    /// A connection string, password and all, for a pool of at most that size unless the user chose one.
    /// </summary>
    /// <param name="connections">The pool's size. With 0 there is no pool, and no connection stays open.</param>
    /// <param name="option">An option for the server, which comes after the user's own.</param>
    public string ConnectionString(int connections, string? option = null)
    {
        var pool = new NpgsqlConnectionStringBuilder(settings.ConnectionString) { PersistSecurityInfo = false };
        pool.ApplicationName ??= "chaosopt";
        if (option is not null)
        {
            pool.Options = $"{pool.Options ?? Environment.GetEnvironmentVariable("PGOPTIONS")} {option}".Trim();
        }

        if (connections == 0)
        {
            pool.Pooling = false;
        }
        else if (!settings.ShouldSerialize("Maximum Pool Size"))
        {
            pool.MaxPoolSize = Math.Max(connections, pool.MinPoolSize);
        }

        // Npgsql would try Kerberos first, and complain on every machine that lacks its library.
        if (!settings.ShouldSerialize("GSS Encryption Mode"))
        {
            pool.GssEncryptionMode = GssEncryptionMode.Disable;
        }

        return pool.ConnectionString;
    }

    /// <summary>The server and the database, which are safe to show.</summary>
    public override string ToString()
    {
        bool hasPort = settings.Host!.Contains(':') && !settings.Host.EndsWith(']');
        string port = hasPort ? "" : ":" + settings.Port.ToString(CultureInfo.InvariantCulture);
        return $"{settings.Host}{port}/{settings.Database ?? settings.Username}";
    }

    private static StudyException Unreadable() => new(
        "--database",
        "This is neither 'Host=...;Port=...;Database=...;Username=...;Password=...', with keys that Npgsql knows, "
        + "nor 'postgres://user:password@host:port/database'. It is not repeated here, since it may hold a password.");

    private static void SetMode(NpgsqlConnectionStringBuilder settings, string key, string mode, string variable)
    {
        try
        {
            settings[key] = mode.Replace("-", "", StringComparison.Ordinal);
        }
        catch (ArgumentException)
        {
            throw new StudyException(variable, "PostgreSQL has no such mode.");
        }
    }

    private static bool IsHost(string host) =>
        host.StartsWith('/') || Path.IsPathRooted(host)
        || Uri.CheckHostName(host.Trim()) != UriHostNameType.Unknown
        || (host.LastIndexOf(':') is > 0 and int colon
            && Uri.CheckHostName(host[..colon].Trim()) != UriHostNameType.Unknown
            && ushort.TryParse(host.AsSpan(colon + 1), CultureInfo.InvariantCulture, out _));

    private static NpgsqlConnectionStringBuilder FromWords(string text)
    {
        NpgsqlConnectionStringBuilder settings = [];
        foreach (string word in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            Set(settings, word, value => value.Trim('\''));
        }

        return settings;
    }

    /// <summary>
    /// Not <see cref="Uri"/>, which refuses the unescaped '@', '#' and '/' that people leave in passwords.
    /// </summary>
    private static NpgsqlConnectionStringBuilder FromUrl(string rest)
    {
        NpgsqlConnectionStringBuilder settings = [];
        int query = rest.IndexOf('/') is >= 0 and int slash ? rest.IndexOf('?', slash) : -1;
        int at = rest.LastIndexOf('@', query >= 0 && rest.IndexOf('=', query) >= 0 ? query : rest.Length - 1);
        if (at >= 0)
        {
            string[] user = rest[..at].Split(':', 2);
            settings.Username = Uri.UnescapeDataString(user[0]);
            settings.Password = user is [_, var password] ? Uri.UnescapeDataString(password) : null;
        }

        string[] parts = rest[(at + 1)..].Split('?', 2);
        string[] place = parts[0].Split('/', 2);
        string host = Uri.UnescapeDataString(place[0]);
        if (!host.Contains(',') && host.LastIndexOf(':') is int colon && colon > host.LastIndexOf(']'))
        {
            settings.Port = ushort.Parse(host.AsSpan(colon + 1), CultureInfo.InvariantCulture);
            host = host[..colon];
        }

        settings.Host = host;
        settings.Database = place is [_, [_, ..] name] ? Uri.UnescapeDataString(name) : null;
        foreach (string pair in parts.Skip(1).SelectMany(all => all.Split('&', StringSplitOptions.RemoveEmptyEntries)))
        {
            Set(settings, pair, Uri.UnescapeDataString);
        }

        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string pair, Func<string, string> decode)
    {
        if (pair.Split('=', 2) is not [var name, var value])
        {
            throw Unreadable();
        }

        string key = LibpqNames.GetValueOrDefault(name, decode(name));
        settings[key] = key.Equals("sslmode", StringComparison.OrdinalIgnoreCase)
            ? value.Replace("-", "", StringComparison.Ordinal)
            : decode(value);
    }
}
