using ChaosOpt.Grains;
using ChaosOpt.Rounds;
using ChaosOpt.Silo.Storage;

namespace ChaosOpt.Silo.Embedded;

/// <summary>An embedded silo on the folder of one experiment, which keeps its runs, finished or not.</summary>
internal sealed class EmbeddedExperiment : IAsyncDisposable
{
    /// <summary>Names the build that computed the runs. Another one's algorithms may give other results.</summary>
    private static readonly string Build = $$"""{"build":"{{typeof(Study).Module.ModuleVersionId}}"}""";

    private readonly RunFolder folder;
    private SqliteStore? store;
    private EmbeddedSilo? silo;

    private EmbeddedExperiment(RunFolder folder) => this.folder = folder;

    public IGrainFactory Grains => silo!.Grains;

    /// <summary>The folders of unfinished experiments of the same name that differ from this one.</summary>
    public IEnumerable<string> Namesakes => folder.UnfinishedNamesakes();

    /// <param name="name">The experiment's name.</param>
    /// <param name="definition">Its text, whose hash names the folder.</param>
    /// <param name="options">Where and how it runs.</param>
    /// <exception cref="StudyException">The same experiment is running already.</exception>
    /// <exception cref="StoreException">The store cannot be used.</exception>
    public static async Task<EmbeddedExperiment> StartAsync(string name, string definition, EmbeddedRunOptions options)
    {
        var host = new EmbeddedExperiment(new RunFolder(options.Store, name, StudyId.Hash(definition), "experiment"));
        try
        {
            if (options.Fresh || (host.folder.IsFinished && host.folder.Result != Build))
            {
                host.folder.Clear();
            }

            host.store = new SqliteStore(host.folder.Database);
            host.silo = await EmbeddedSilo.StartAsync(
                host.store,
                new StudyHostOptions { Threads = options.Threads, Recoveries = 3, WakesStudies = false });
            return host;
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    /// <summary>Notes that the report has been shown, so that another build computes the runs anew.</summary>
    public void Finish() => folder.Finish(Build);

    public async ValueTask DisposeAsync()
    {
        await (silo?.DisposeAsync() ?? default);
        store?.Dispose();
        folder.Dispose();
    }
}
