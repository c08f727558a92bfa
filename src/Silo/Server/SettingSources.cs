using System.Text.Json;
using ChaosOpt.Files;
using ChaosOpt.Text;
using Microsoft.Extensions.Configuration;

namespace ChaosOpt.Silo.Server;

/// <summary>
/// Finds a setting by its flag's name: <c>--silo-port</c>, else <c>CHAOSOPT_SILO_PORT</c>, else <c>SiloPort</c> in
/// the settings file's section <c>ChaosOpt</c>. An error names the one that held the value.
/// </summary>
internal sealed class SettingSources
{
    private const string Section = "ChaosOpt";
    private const string UsualFile = "appsettings.json";

    private readonly IReadOnlyDictionary<string, string> flags;
    private readonly Func<string, string?> environment;
    private readonly string? path;
    private readonly List<string> known = [];

    /// <param name="flags">The flags that were given, by their names with the dashes.</param>
    /// <param name="environment">Reads an environment variable.</param>
    /// <exception cref="StudyException">The settings file cannot be read.</exception>
    public SettingSources(IReadOnlyDictionary<string, string> flags, Func<string, string?> environment)
    {
        (this.flags, this.environment) = (flags, environment);
        string? named = flags.GetValueOrDefault("--config") ?? Variable("CHAOSOPT_CONFIG");
        path = named ?? (System.IO.File.Exists(UsualFile) ? UsualFile : null);
        File = Parse(path is null ? "{}" : InputFile.ReadText(path, FileLimits.Size));

        // A file that was only found may be another application's. One that was named must not go unheeded.
        string[] sections = [.. File.GetChildren().Select(each => each.Key)];
        if (named is not null && !sections.Contains(Section, StringComparer.OrdinalIgnoreCase)
            && sections.Except(["Logging"], StringComparer.OrdinalIgnoreCase).Any())
        {
            throw new StudyException(
                null, $"The settings belong in a section of their own: {{ \"{Section}\": {{ ... }} }}.", path);
        }
    }

    /// <summary>The whole settings file; empty where there is none.</summary>
    public IConfiguration File { get; }

    /// <summary>What <paramref name="read"/> makes of the setting, or else the usual value.</summary>
    /// <exception cref="StudyException">The value cannot be used.</exception>
    public T Read<T>(string flag, T usual, Func<Node, T> read)
    {
        string[] words = flag.Split('-', StringSplitOptions.RemoveEmptyEntries);
        string variable = $"CHAOSOPT_{string.Join('_', words).ToUpperInvariant()}";
        string key = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        known.Add(key);
        (string? text, string name, string? location) =
            flags.TryGetValue(flag, out string? given) ? (given, flag, null)
            : Variable(variable) is { } set ? (set, variable, null)
            : (File[$"{Section}:{key}"] is [_, ..] written ? written : null, $"{Section}.{key}", path);
        try
        {
            // An empty flag is usually a script's unset variable, and --database "" must not start a lone silo.
            return text is null ? usual
                : text.Length == 0 ? throw new StudyException(null, "The value is empty.")
                : read(new Node(NodeKind.Text, 0) { Text = text });
        }
        catch (StudyException error)
        {
            throw new StudyException(name, error.Cause, location);
        }
    }

    /// <summary>Refuses a key in the file that no one has read, or that holds more than one value.</summary>
    /// <exception cref="StudyException">There is one.</exception>
    public void RefuseUnread()
    {
        foreach (IConfigurationSection entry in File.GetSection(Section).GetChildren())
        {
            string? cause = !known.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)
                ? $"There is no such setting.{Suggestion.For(entry.Key, known)}"
                : entry.GetChildren().Any() ? "Expected a single value." : null;
            if (cause is not null)
            {
                throw new StudyException($"{Section}.{entry.Key}", cause, path);
            }
        }
    }

    private string? Variable(string name) => environment(name) is [_, ..] value ? value : null;

    private IConfiguration Parse(string json)
    {
        try
        {
            using var stream = new MemoryStream(System.Text.Encoding.UTF8.GetBytes(json));
            return new ConfigurationBuilder().AddJsonStream(stream).Build();
        }
        catch (JsonException error)
        {
            // The parser's own message may quote the file, and with it a password.
            throw new StudyException(
                null, "This is not valid JSON.", Wording.Location(path, error.LineNumber + 1 ?? 0));
        }
        catch (FormatException error)
        {
            throw new StudyException(null, error.Message, path);
        }
    }
}
