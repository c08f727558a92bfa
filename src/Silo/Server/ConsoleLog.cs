using System.Globalization;
using ChaosOpt.Grains.Health;
using ChaosOpt.Silo.Storage;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace ChaosOpt.Silo.Server;

/// <summary>
/// A silo's log on standard error: one line for each event, with an exception's cause and not its stack, since a peer
/// that dies or a database that restarts is routine here.
/// </summary>
internal sealed class ConsoleLog() : ConsoleFormatter(FormatName)
{
    private const string FormatName = "line";

    /// <summary>The usual levels give way to the settings file, that to the environment, and all to the flag.</summary>
    public static void AddTo(ILoggingBuilder logging, SiloSettings settings)
    {
        Dictionary<string, string?> usual = new()
        {
            ["Console:FormatterName"] = FormatName,
            ["Console:LogToStandardErrorThreshold"] = nameof(LogLevel.Trace),
            ["LogLevel:Default"] = nameof(LogLevel.Warning),
            ["LogLevel:ChaosOpt"] = nameof(LogLevel.Information),

            // Orleans warns of each message to a silo that has died, and the host repeats a failed start's error.
            ["LogLevel:Orleans"] = nameof(LogLevel.Error),
            ["LogLevel:Orleans.Runtime.GrainDirectory.ClientDirectory"] = nameof(LogLevel.Critical),
            ["LogLevel:Orleans.Runtime.GrainCallCancellationManager"] = nameof(LogLevel.Critical),
            ["LogLevel:Polly"] = nameof(LogLevel.Critical),
            ["LogLevel:Microsoft.Extensions.Hosting"] = nameof(LogLevel.Critical),

            // Under these names Orleans tells of its ring, and it and ASP.NET Core repeat each failure of the store.
            [$"LogLevel:{typeof(PeerService)}"] = nameof(LogLevel.Error),
            [$"LogLevel:{typeof(WatchedStorage)}"] = nameof(LogLevel.Critical),
            ["LogLevel:Microsoft.Extensions.Diagnostics.HealthChecks"] = nameof(LogLevel.Critical),
        };
        IConfiguration configuration = new ConfigurationBuilder()
            .AddInMemoryCollection(usual)
            .AddConfiguration(settings.Logging)
            .AddEnvironmentVariables("Logging__")
            .Build();
        foreach (IConfigurationSection source in configuration.GetSection("LogLevel").GetChildren())
        {
            source.Value = settings.LogLevel?.ToString() ?? source.Value;
            if (!Enum.TryParse(source.Value, ignoreCase: true, out LogLevel _))
            {
                string levels = string.Join(", ", Enum.GetNames<LogLevel>());
                throw new StudyException($"Logging.LogLevel.{source.Key}", $"Expected one of {levels}.");
            }
        }

        logging.AddConfiguration(configuration).AddConsole().AddConsoleFormatter<ConsoleLog, ConsoleFormatterOptions>();
    }

    /// <summary>Logs nothing but the errors of one category, for a command whose terminal shows other things.</summary>
    public static void AddErrorsTo(ILoggingBuilder logging, string category) => logging
        .SetMinimumLevel(LogLevel.None)
        .AddFilter(category, LogLevel.Error)
        .AddConsole(console =>
            (console.FormatterName, console.LogToStandardErrorThreshold) = (FormatName, LogLevel.Trace))
        .AddConsoleFormatter<ConsoleLog, ConsoleFormatterOptions>();

    public override void Write<TState>(
        in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        string cause = logEntry.Exception is { } error ? $" ({WithoutStack(error.GetBaseException().Message)})" : "";
        string text = WithoutStack(logEntry.Formatter(logEntry.State, logEntry.Exception)) + cause;
        string time = DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

        // A study's name must not forge a line, or steer the terminal.
        string line = string.Concat(text.Select(each => char.IsControl(each) ? ' ' : each));
        textWriter.WriteLine($"{time} {logEntry.LogLevel.ToString().ToLowerInvariant()} {logEntry.Category}: {line}");
    }

    /// <summary>Orleans puts whole exceptions into the messages of others.</summary>
    private static string WithoutStack(string text) =>
        text.ReplaceLineEndings("\n").Split(["\n ---> ", "\n   at "], 2, StringSplitOptions.None)[0];
}
