using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace ChaosOpt.Silo.Tests.Simulation;

/// <summary>What has happened in one run of a schedule, with the silos' warnings, for a failure's report.</summary>
internal sealed class History
{
    private const int LinesShown = 80;

    private readonly ConcurrentQueue<string> lines = [];
    private readonly Stopwatch watch = Stopwatch.StartNew();

    public void Add(string line) =>
        lines.Enqueue(FormattableString.Invariant($"{watch.Elapsed.TotalSeconds,7:F2} s  {line}"));

    public override string ToString() => string.Join('\n', lines.Take(LinesShown));
}

/// <summary>Passes on what a silo logs while it is alive.</summary>
internal sealed class SiloLog(SimulatedSilo silo, Action<string> add) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => silo.IsAlive;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        if (silo.IsAlive)
        {
            add($"{silo} logs: {formatter(state, exception)}");
        }
    }

    public void Dispose()
    {
    }
}
