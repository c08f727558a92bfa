using System.CommandLine;
using ChaosOpt.Cli.Output;
using ChaosOpt.Client;
using ChaosOpt.Client.Operations;
using ChaosOpt.Silo.Embedded;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Cli.Commands;

/// <summary>A command that reads a study on a cluster, or the latest run of a study file. It evaluates nothing.</summary>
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
                : UseClientAsync(parsed, waits, (client, interruption) => ReadAsync(client, named, parsed, interruption));
        });
    }

    /// <exception cref="StudyException">An option cannot be used.</exception>
    protected virtual void Check(ParseResult parsed)
    {
    }

    protected abstract Task<int> ReadAsync(
        ChaosOptClient client, string id, ParseResult parsed, CancellationToken interruption);

    protected abstract Task<int> ReadAsync(StoredRun run, StudyOperations studies, string id, ParseResult parsed);

    /// <summary>Null where the word is an id: it names no file, or the options name a cluster.</summary>
    private StoredRun? FindRun(string named, ParseResult parsed)
    {
        bool hasStore = parsed.GetResult(store) is not null;
        bool looksLikeFile = Path.GetExtension(named) is ".toml" || !Rounds.StudyId.IsValid(named);
        if (!hasStore && (NamesCluster(parsed) || !(File.Exists(named) || StoredRun.In(named) is not null
            || (looksLikeFile && named.AsSpan().ContainsAny('.', '/', '\\')))))
        {
            return null;
        }

        RefuseStrayWords(parsed);
        string folder = parsed.GetValue(store) ?? new EmbeddedRunOptions().Store;
        return StoredRun.In(named) ?? StoredRun.Latest(folder, named, StudyFile.Load(named).Name)
            ?? throw new StudyException(
                null, $"The store {folder} holds no run of this file. If it was run with --store, give that here too.", named);
    }

    private async Task<int> OpenAsync(StoredRun run, ParseResult parsed)
    {
        try
        {
            await using RunReader reader = await RunReader.OpenAsync(run);
            return await ReadAsync(run, reader.Studies, reader.Id, parsed);
        }
        catch (Exception error) when (error is StoreException or StudyNotFoundException or ClusterException)
        {
            Terminal.Error(error.Message);
            return ExitCode.Failure;
        }
    }
}
