using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Cli.Commands;

/// <summary>A command that reads a study on a cluster, or the latest run of a study file.</summary>
internal abstract class ReadCommand : ClientCommand
{
    private readonly Argument<string> study = new("STUDY")
    {
        Description = "A study file for its latest run, a run's folder, or the id that 'submit' printed.",
    };

    private readonly Option<string> store = StoreArguments.Store();

    protected ReadCommand(string name, string description, bool waits)
        : base(name, description)
    {
        Add(study);
        Add(store);
        SetAction((parsed, _) =>
        {
            Check(parsed);
            string named = parsed.GetRequiredValue(study);
            return FindRun(named, parsed) is { } run
                ? OpenAsync(run, parsed)
                : UseClientAsync(parsed, waits, (client, stop) => ReadAsync(client, named, parsed, stop));
        });
    }

    /// <exception cref="StudyException">An option cannot be used.</exception>
    protected virtual void Check(ParseResult parsed)
    {
    }

    protected abstract Task<int> ReadAsync(
        ChaosOptClient client, string id, ParseResult parsed, CancellationToken interruption);

    protected abstract Task<int> ReadAsync(StoredRun run, RunReader reader, ParseResult parsed);

    /// <summary>A word such as <c>sim</c> stays an id where a program or a redirected output has that name.</summary>
    private static bool IsPath(string word) => !Rounds.StudyId.IsValid(word)
        ? word.AsSpan().ContainsAny('.', '/', '\\') || File.Exists(word)
        : Path.GetExtension(word).ToUpperInvariant() is var ending
            && (ending is ".TOML" || (ending is ".JSON" && File.Exists(word)) || StoredRun.In(word) is not null);

    /// <summary>Null where the word is an id: it is no path, or the options name a cluster.</summary>
    private StoredRun? FindRun(string named, ParseResult parsed)
    {
        if (parsed.GetResult(store) is null && (NamesCluster(parsed) || !IsPath(named)))
        {
            return null;
        }

        RefuseStrayWords(parsed);
        string folder = parsed.GetValue(store) ?? new EmbeddedRunOptions().Store;
        return StoredRun.In(named) ?? StoredRun.Latest(folder, named, () => StudyFile.Load(named).Name)
            ?? throw new StudyException(
                null, $"The store {folder} holds no run of this file. If it was run with --store, add that.", named);
    }

    private async Task<int> OpenAsync(StoredRun run, ParseResult parsed)
    {
        try
        {
            await using RunReader reader = await RunReader.OpenAsync(run);
            return await ReadAsync(run, reader, parsed);
        }
        catch (Exception error) when (error is StoreException or StudyNotFoundException or ClusterException)
        {
            Terminal.Error(error.Message);
            return ExitCode.Failure;
        }
    }
}
